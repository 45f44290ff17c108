// LDL' one row at a time (up-looking), for a factor so sparse that panels would be mostly padding.
import { acceptPivot } from "../dense/pivots";
import { Indices, Vector } from "../pointer";
import { System } from "./system";

/** L below its diagonal, by columns, with its pattern by rows too. Everything is in pivot order. */
@unmanaged
export class Columns {
  readonly system: System;
  readonly colPtr: Indices;
  readonly rowIdx: Indices;
  readonly values: Vector;
  /** Where each column ends so far. */
  readonly ends: Indices;
  readonly rowPtr: Indices;
  readonly colIdx: Indices;
  /** For each pivot, the matrix's entries on and above the diagonal: their rows, and their places in its values. */
  readonly entryPtr: Indices;
  readonly entryRows: Indices;
  readonly entryPlaces: Indices;
  /** The scale, in pivot order. */
  readonly scale: Vector;
}

function listUpperEntries(L: Columns): void {
  const system = L.system,
    M = system.matrix;
  let count = 0;
  for (let k = 0; k < system.n; k++) {
    const j = system.pivots.permutation[k],
      rows = M.rowsOf(j);
    for (let p = 0; p < M.length(j); p++) {
      const i = system.position[rows[p]];
      if (i > k) continue;
      L.entryRows[count] = i;
      L.entryPlaces[count++] = M.colPtr[j] + p;
    }
    L.entryPtr[k + 1] = count;
  }
}

/** Finds the pattern of L from the elimination tree and column counts. Workspace: cursor[n]. */
export function analyseColumns(L: Columns, parent: Indices, counts: Indices, cursor: Indices): void {
  const n = L.system.n,
    colPtr = L.colPtr,
    rowIdx = L.rowIdx,
    ends = L.ends,
    colIdx = L.colIdx;
  listUpperEntries(L);
  for (let j = 0; j < n; j++) {
    ends[j] = colPtr[j];
    colPtr[j + 1] = colPtr[j] + counts[j] - 1;
  }
  // Row k of L is the union of the tree's paths from the entries of row k up to k.
  for (let k = 0, total = 0; k < n; k++) {
    cursor[k] = total;
    for (let p = L.entryPtr[k]; p < L.entryPtr[k + 1]; p++) {
      for (let j = L.entryRows[p]; j < k && (ends[j] == colPtr[j] || rowIdx[ends[j] - 1] != k); j = parent[j]) {
        rowIdx[ends[j]] = k;
        ends[j] += 1;
        total++;
      }
    }
    L.rowPtr[k + 1] = total;
  }
  for (let j = 0; j < n; j++) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      colIdx[cursor[rowIdx[p]]] = j;
      cursor[rowIdx[p]] += 1;
    }
  }
}

/** Computes rows from `start` on until about `flops` are spent. Returns the next row, or n if done or stopped. */
export function factorColumns(L: Columns, start: i32, flops: f64): i32 {
  const system = L.system,
    pivots = system.pivots,
    n = system.n,
    y = system.work,
    entries = system.matrix.values;
  const colPtr = L.colPtr,
    rowIdx = L.rowIdx,
    values = L.values,
    ends = L.ends,
    scale = L.scale;
  const colIdx = L.colIdx,
    entryRows = L.entryRows,
    entryPlaces = L.entryPlaces,
    inverses = pivots.inverses;
  let k = start;
  for (; k < n && flops > 0; k++) {
    const index = pivots.permutation[k],
      sk = system.scale[index];
    scale[k] = sk;
    ends[k] = colPtr[k];
    y[k] = 0; // The entries before it were left zero by the rows before.
    for (let p = L.entryPtr[k], end = L.entryPtr[k + 1]; p < end; p++) {
      const i = entryRows[p];
      y[i] = scale[i] * entries[entryPlaces[p]] * sk;
    }
    let d = y[k] + system.shift[index],
      spent = 1;
    y[k] = 0;
    for (let q = L.rowPtr[k], last = L.rowPtr[k + 1]; q < last; q++) {
      const j = colIdx[q],
        yj = y[j],
        begin = colPtr[j],
        end = ends[j],
        Lkj = yj * inverses[j];
      y[j] = 0;
      for (let p = begin; p < end; p++) y[rowIdx[p]] -= values[p] * yj;
      d -= Lkj * yj;
      values[end] = Lkj;
      ends[j] = end + 1;
      spent += end - begin + 1;
    }
    if (!acceptPivot(pivots, k, d)) return n;
    flops -= 2.0 * spent;
  }
  return k;
}

/** Solves LD·v = work, in place. */
export function forwardColumns(L: Columns): void {
  const n = L.system.n,
    x = L.system.work,
    inverses = L.system.pivots.inverses;
  const colPtr = L.colPtr,
    rowIdx = L.rowIdx,
    values = L.values;
  for (let j = 0, p = 0; j < n; j++) {
    const xj = x[j];
    for (const end = colPtr[j + 1]; p < end; p++) x[rowIdx[p]] -= values[p] * xj;
    x[j] = xj * inverses[j];
  }
}

/** Solves L'v = work in place, in the rows and columns up to `last`; work is zero after it. */
export function backwardColumns(L: Columns, last: i32): void {
  const x = L.system.work,
    colPtr = L.colPtr,
    ends = L.ends,
    rowIdx = L.rowIdx,
    values = L.values;
  for (let j = last - 1; j >= 0; j--) {
    let xj = x[j];
    for (let p = colPtr[j], end = ends[j]; p < end; p++) xj -= values[p] * x[rowIdx[p]];
    x[j] = xj;
  }
}
