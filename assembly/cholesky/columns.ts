// The first columns of L, so short that panels would be mostly padding. They are eliminated one at a time
// (right-looking), and the analysis has listed the address of every entry that each of them updates.
import { entryAt, Indices, Vector } from "../pointer";
import { System } from "./system";

/** The first `count` columns of L, below the diagonal, in pivot order. Their diagonal is kept with the pivots. */
@unmanaged
export class Columns {
  readonly system: System;
  readonly count: i32;
  readonly colPtr: Indices;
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

/** Eliminates the columns from `start` up to `end`. False means that a pivot stopped it. */
export function factorColumns(L: Columns, start: i32, end: i32): bool {
  const pivots = L.system.pivots,
    scale = L.system.scale,
    colPtr = L.colPtr,
    values = L.values;
  let target = L.targets.from(L.targetPtr[start]);
  for (let j = start; j < end; j++) {
    if (!pivots.accept(j, pivots.values[j])) return false;
    const inverse = pivots.inverses[j],
      first = values.from(colPtr[j]),
      last = values.from(colPtr[j + 1]);
    if (scale[pivots.permutation[j]] == 0) {
      target = L.targets.from(L.targetPtr[j + 1]);
      continue;
    }
    for (let a = first; a != last; a = a.from(1)) {
      const u = a[0],
        l = u * inverse;
      for (let b = first; b != a; b = b.from(1), target = target.from(1)) entryAt(target[0])[0] -= u * b[0];
      entryAt(target[0])[0] -= u * l;
      target = target.from(1);
      a[0] = l;
    }
  }
  return true;
}

/** These columns' part of solving LD·v = work, in place. */
export function forwardColumns(L: Columns): void {
  const x = L.system.work,
    inverses = L.system.pivots.inverses;
  const colPtr = L.colPtr,
    rowIdx = L.rowIdx,
    values = L.values;
  for (let j = 0, p = 0, count = L.count; j < count; j++) {
    const xj = x[j];
    for (const end = colPtr[j + 1]; p < end; p++) x[rowIdx[p]] -= values[p] * xj;
    x[j] = xj * inverses[j];
  }
}

/** Solves L'v = work in place, in the columns before `end`. */
export function backwardColumns(L: Columns, end: i32): void {
  const x = L.system.work,
    colPtr = L.colPtr,
    rowIdx = L.rowIdx,
    values = L.values;
  // The first row of a column is the one solved last, so its term comes last.
  for (let j = end - 1, p = colPtr[end] - 1; j >= 0; j--) {
    let xj = x[j];
    for (const begin = colPtr[j]; p >= begin; p--) xj -= values[p] * x[rowIdx[p]];
    x[j] = xj;
  }
}
