// The first columns of L, so short that panels would be mostly padding. They are eliminated one at a time
// (right-looking), and the analysis has listed the address of every entry that each of them updates.
import { PivotRule } from "../dense/pivots";
import { entryAt, Indices, Vector } from "../pointer";
import { System } from "./system";

/** The first `count` columns of L, below the diagonal, in pivot order. Their diagonal is kept with the pivots. */
@unmanaged
export class Columns {
  readonly system: System;
  readonly count: i32;
  readonly colPtr: Indices;
  /** The rows: their numbers during the analysis, and then the addresses of their entries in the system's `work`. */
  readonly rowIdx: Indices;
  readonly values: Vector;
  /** A column with the rows r₀, r₁, … updates the entries (r₀, r₀), (r₁, r₀), (r₁, r₁), (r₂, r₀), … in this order. */
  readonly targetPtr: Indices;
  readonly targets: Indices;
}

/** Finds the columns' rows from the elimination tree and the column counts. Workspace: ends[count]. */
export function listColumnRows(L: Columns, parent: Indices, counts: Indices, ends: Indices): void {
  const M = L.system.matrix,
    permutation = L.system.pivots.permutation,
    position = L.system.position,
    count = L.count,
    colPtr = L.colPtr,
    rowIdx = L.rowIdx;
  for (let j = 0; j < count; j++) {
    ends[j] = colPtr[j];
    colPtr[j + 1] = colPtr[j] + counts[j] - 1;
    L.targetPtr[j + 1] = L.targetPtr[j] + ((counts[j] * (counts[j] - 1)) >> 1);
  }
  // Row k of L is the union of the tree's paths from the entries of row k up to k.
  for (let k = 0, n = L.system.n; k < n; k++) {
    const rows = M.rowsOf(permutation[k]),
      limit = min(k, count);
    for (let p = 0, length = M.length(permutation[k]); p < length; p++) {
      for (let j = position[rows[p]]; j < limit; j = parent[j]) {
        const end = ends[j];
        if (end > colPtr[j] && rowIdx[end - 1] == k) break;
        rowIdx[end] = k;
        ends[j] = end + 1;
      }
    }
  }
}

/** Turns the rows into addresses, once the analysis has no more need of their numbers. */
export function addressRows(L: Columns): void {
  const rowIdx = L.rowIdx,
    work = L.system.work;
  for (let p = 0, end = L.colPtr[L.count]; p < end; p++) rowIdx[p] = <i32>work.address(rowIdx[p]);
}

function lessen(address: i32, amount: f64): void {
  entryAt(address)[0] -= amount;
}

/** Eliminates the columns from `start` up to `end`. False means that a pivot stopped it. */
export function factorColumns(L: Columns, start: i32, end: i32): bool {
  const pivots = L.system.pivots,
    scale = L.system.scale,
    permutation = pivots.permutation,
    diagonal = pivots.values,
    inverses = pivots.inverses,
    positive = pivots.positive,
    floor = pivots.rule == PivotRule.Keep ? Infinity : pivots.floor,
    colPtr = L.colPtr;
  let target = L.targets.from(L.targetPtr[start]),
    column = L.values.from(colPtr[start]);
  for (let j = start; j < end; j++) {
    const index = permutation[j],
      length = colPtr[j + 1] - colPtr[j],
      a = column;
    column = column.from(length);
    if (<f64>(2 * i32(index < positive) - 1) * diagonal[j] > floor) inverses[j] = 1 / diagonal[j];
    else if (!pivots.accept(j, diagonal[j])) return false;
    if (length == 0) continue;
    const t = target,
      inverse = inverses[j];
    target = target.from((length * (length + 1)) >> 1);
    if (scale[index] == 0) continue;
    // Most columns have only a few entries, and a loop over so few costs more than its arithmetic.
    const l0 = a[0] * inverse;
    lessen(t[0], a[0] * l0);
    a[0] = l0;
    if (length == 1) continue;
    const u1 = a[1],
      l1 = u1 * inverse;
    lessen(t[1], u1 * l0);
    lessen(t[2], u1 * l1);
    a[1] = l1;
    if (length == 2) continue;
    const u2 = a[2],
      l2 = u2 * inverse;
    lessen(t[3], u2 * l0);
    lessen(t[4], u2 * l1);
    lessen(t[5], u2 * l2);
    a[2] = l2;
    for (let i = 3, next = t.from(6); i < length; next = next.from(++i)) {
      const u = a[i];
      a[i] = u * inverse;
      lessen(next[0], u * l0);
      lessen(next[1], u * l1);
      lessen(next[2], u * l2);
      let k = 3;
      for (; k < i; k += 2) {
        const pair = next.from(k),
          values = a.from(k);
        lessen(pair[0], u * values[0]);
        lessen(pair[1], u * values[1]);
      }
      if (k == i) lessen(next[k], u * a[k]);
    }
  }
  return true;
}

/** These columns' part of solving LD·v = work, in place. */
export function forwardColumns(L: Columns): void {
  const x = L.system.work,
    inverses = L.system.pivots.inverses,
    colPtr = L.colPtr;
  let rows = L.rowIdx,
    values = L.values;
  for (let j = 0, count = L.count; j < count; j++) {
    const xj = x[j];
    let length = colPtr[j + 1] - colPtr[j];
    x[j] = xj * inverses[j];
    for (; length > 3; length -= 4, rows = rows.from(4), values = values.from(4)) {
      lessen(rows[0], values[0] * xj);
      lessen(rows[1], values[1] * xj);
      lessen(rows[2], values[2] * xj);
      lessen(rows[3], values[3] * xj);
    }
    if (length > 0) lessen(rows[0], values[0] * xj);
    if (length > 1) lessen(rows[1], values[1] * xj);
    if (length > 2) lessen(rows[2], values[2] * xj);
    rows = rows.from(length);
    values = values.from(length);
  }
}

function term(values: Vector, rows: Indices, p: i32): f64 {
  return values[p] * entryAt(rows[p])[0];
}

/** Solves L'v = work in place, in the columns before `end`. */
export function backwardColumns(L: Columns, end: i32): void {
  const x = L.system.work,
    colPtr = L.colPtr;
  let rows = L.rowIdx.from(colPtr[end]),
    values = L.values.from(colPtr[end]);
  // The first row of a column is the one solved last, so its term comes last.
  for (let j = end - 1; j >= 0; j--) {
    let xj = x[j],
      length = colPtr[j + 1] - colPtr[j];
    for (; length > 3; length -= 4) {
      rows = rows.from(-4);
      values = values.from(-4);
      xj = xj - (term(values, rows, 3) + term(values, rows, 2) + term(values, rows, 1)) - term(values, rows, 0);
    }
    rows = rows.from(-length);
    values = values.from(-length);
    if (length > 2) xj -= term(values, rows, 2);
    if (length > 1) xj -= term(values, rows, 1);
    if (length > 0) xj -= term(values, rows, 0);
    x[j] = xj;
  }
}
