// From the caller's matrix forms to the canonical one. Outputs start as zeros and have room for every entry.
import { Matrix } from "../matrix";
import { Indices, Vector } from "../pointer";
import { larger, maxAbs } from "../vector";

/** Which entries of P count. */
export enum Triangle {
  Both,
  Upper,
  Lower,
}

/** Gives a dense matrix its column starts and its shared list of rows. */
export function indexDense(M: Matrix): void {
  for (let j = 0; j <= M.cols; j++) M.colPtr[j] = j * M.rows;
  for (let i = 0; i < M.rows; i++) M.rowIdx[i] = i;
}

export function countNonzeros(n: i32, values: Vector): i32 {
  let count = 0;
  for (let p = 0; p < n; p++) count += <i32>(values[p] != 0);
  return count;
}

/** Whether each is from 0 to `limit` − 1. */
export function areIndices(n: i32, indices: Indices, limit: i32): bool {
  for (let p = 0; p < n; p++) if (<u32>indices[p] >= <u32>limit) return false;
  return true;
}

/** Sides from `huge` on become `missing`, the infinity of their sign. False means that one is NaN, or of the other sign. */
export function markMissing(n: i32, side: Vector, huge: f64, missing: f64): bool {
  for (let i = 0; i < n; i++) {
    if (abs(side[i]) < huge) continue;
    if (!(side[i] * missing > 0)) return false;
    side[i] = missing;
  }
  return true;
}

/** Turns the column lengths held in colPtr[j + 1] into starts. Filling through colPtr[j + 1] then completes colPtr. */
function lengthsToStarts(M: Matrix): void {
  for (let j = 1, start = 0; j <= M.cols; j++) {
    const length = M.colPtr[j];
    M.colPtr[j] = start;
    start += length;
  }
}

function append(M: Matrix, i: i32, j: i32, value: f64): void {
  const at = M.colPtr[j + 1];
  M.rowIdx[at] = i;
  M.values[at] = value;
  M.colPtr[j + 1] = at + 1;
}

/** Groups triplets by column. Rows stay unsorted and duplicates stay apart. */
export function groupTriplets(count: i32, rows: Indices, cols: Indices, values: Vector, out: Matrix): void {
  for (let p = 0; p < count; p++) out.colPtr[cols[p] + 1] += 1;
  lengthsToStarts(out);
  for (let p = 0; p < count; p++) append(out, rows[p], cols[p], values[p]);
}

/** Returns whether the rows of each column of M ascend, so that none is there twice. */
function transposeSparse(M: Matrix, out: Matrix): bool {
  const colPtr = M.colPtr,
    rowIdx = M.rowIdx,
    values = M.values,
    ends = out.colPtr.from(1),
    outRows = out.rowIdx,
    outValues = out.values;
  let ascending = true;
  for (let p = 0, count = colPtr[M.cols]; p < count; p++) ends[rowIdx[p]] += 1;
  lengthsToStarts(out);
  for (let j = 0, p = 0, cols = M.cols; j < cols; j++) {
    for (let last = -1, end = colPtr[j + 1]; p < end; p++) {
      const i = rowIdx[p],
        at = ends[i];
      if (i <= last) ascending = false;
      last = i;
      outRows[at] = j;
      outValues[at] = values[p];
      ends[i] = at + 1;
    }
  }
  return ascending;
}

/** Leaves out the zeros. */
function transposeDenseToSparse(M: Matrix, out: Matrix): void {
  for (let j = 0; j < M.cols; j++) {
    const values = M.valuesOf(j);
    for (let i = 0; i < M.rows; i++) out.colPtr[i + 1] += i32(values[i] != 0);
  }
  lengthsToStarts(out);
  for (let j = 0; j < M.cols; j++) {
    const values = M.valuesOf(j);
    for (let i = 0; i < M.rows; i++) if (values[i] != 0) append(out, j, i, values[i]);
  }
}

/** out ← M', of either kind. M may be unsorted and hold duplicates; a sparse `out` is sorted, with duplicates added. */
export function transpose(M: Matrix, out: Matrix): void {
  if (!out.dense) {
    if (M.dense) transposeDenseToSparse(M, out);
    else if (!transposeSparse(M, out)) addDuplicates(out);
    return;
  }
  for (let j = 0, height = out.rows; j < M.cols; j++) {
    const rows = M.rowsOf(j),
      values = M.valuesOf(j),
      row = out.values.from(j);
    for (let p = 0, length = M.length(j); p < length; p++) row[rows[p] * height] += values[p];
  }
}

function addDuplicates(M: Matrix): void {
  const rowIdx = M.rowIdx,
    values = M.values;
  for (let j = 0, p = 0, kept = 0; j < M.cols; j++) {
    for (const start = kept, end = M.colPtr[j + 1]; p < end; p++) {
      if (kept > start && rowIdx[kept - 1] == rowIdx[p]) values[kept - 1] += values[p];
      else {
        rowIdx[kept] = rowIdx[p];
        values[kept++] = values[p];
      }
    }
    M.colPtr[j + 1] = kept;
  }
}

/** Beside a zero diagonal, cancellation can still leave this share of the tolerance, times the largest entry. */
const SHARE_OF_LARGEST: f64 = 1e-5;

/** The first pair P[row][col] and P[col][row] that differ by more than rounding. */
@unmanaged
export class Asymmetry {
  row: i32;
  col: i32;
  entry: f64;
  mirror: f64;
}

/** Whether P[i][j] and P[j][i] differ only by `tolerance` times their diagonal. If not, they go into any `fault`. */
function withinRounding(
  P: Matrix,
  i: i32,
  j: i32,
  entry: f64,
  mirror: f64,
  largest: f64,
  tolerance: f64,
  fault: Asymmetry,
): bool {
  const size = larger(abs(entry), sqrt(abs(P.entry(i, i))) * sqrt(abs(P.entry(j, j))));
  if (abs(entry - mirror) <= tolerance * (size + SHARE_OF_LARGEST * largest)) return true;
  if (changetype<usize>(fault) == 0) return false;
  fault.row = i;
  fault.col = j;
  fault.entry = entry;
  fault.mirror = mirror;
  return false;
}

/** Makes a dense P that is stored by rows symmetric, in place. False means that it is not. */
export function symmetrizeRows(P: Matrix, triangle: Triangle, tolerance: f64, fault: Asymmetry): bool {
  const n = P.cols,
    values = P.values;
  let largest: f64 = -1;
  for (let j = 0; j < n; j++) {
    for (let i = j + 1; i < n; i++) {
      const below = values[i * n + j],
        above = values[j * n + i];
      if (below == above) continue;
      if (triangle == Triangle.Both) {
        if (largest < 0) largest = maxAbs(n * n, values);
        if (!withinRounding(P, i, j, below, above, largest, tolerance, fault)) return false;
      }
      const value = triangle == Triangle.Both ? 0.5 * below + 0.5 * above : triangle == Triangle.Upper ? above : below;
      values[i * n + j] = value;
      values[j * n + i] = value;
    }
  }
  return true;
}

/**
 * Makes the symmetric matrix from a sparse P and its transpose T. An `out` without arrays for its entries only gets its
 * column starts. False means that P is not symmetric.
 */
export function symmetrize(
  P: Matrix,
  T: Matrix,
  triangle: Triangle,
  tolerance: f64,
  out: Matrix,
  fault: Asymmetry,
): bool {
  let largest: f64 = -1;
  for (let j = 0, kept = 0; j < P.cols; j++) {
    const rows = P.rowsOf(j),
      mirrorRows = T.rowsOf(j),
      length = P.length(j),
      mirrorLength = T.length(j);
    for (let p = 0, t = 0; p < length || t < mirrorLength;) {
      const i = min(p < length ? rows[p] : P.rows, t < mirrorLength ? mirrorRows[t] : P.rows);
      const hasEntry = p < length && rows[p] == i,
        hasMirror = t < mirrorLength && mirrorRows[t] == i;
      const entry = hasEntry ? P.valuesOf(j)[p++] : 0,
        mirror = hasMirror ? T.valuesOf(j)[t++] : 0;
      let value = entry;
      if (triangle != Triangle.Both) {
        const own = triangle == Triangle.Upper ? i <= j : i >= j;
        if (!(own ? hasEntry : hasMirror)) continue;
        if (!own) value = mirror;
      } else if (entry != mirror) {
        if (largest < 0) largest = maxAbs(T.colPtr[T.cols], T.values);
        if (!withinRounding(T, i, j, entry, mirror, largest, tolerance, fault)) return false;
        value = 0.5 * entry + 0.5 * mirror;
      }
      if (out.values.present) {
        out.values[kept] = value;
        out.rowIdx[kept] = i;
      }
      kept++;
    }
    out.colPtr[j + 1] = kept;
  }
  return true;
}
