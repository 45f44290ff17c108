// Making P symmetric from the entries that count, and finding where it is not.
import { Matrix } from "../matrix";
import { Indices, Vector } from "../pointer";
import { larger, maxAbs } from "../vector";

/** Which entries of P count. */
export enum Triangle {
  Both,
  Upper,
  Lower,
}

/** What is asked of P and, if it is not symmetric, a pair P[row][col] and P[col][row] that shows it. */
@unmanaged
export class Symmetry {
  triangle: Triangle;
  /** How far the halves may differ, relative to the diagonal. */
  tolerance: f64;
  /** P's largest entry, or 0 until that is needed. */
  largest: f64;
  row: i32;
  col: i32;
  entry: f64;
  mirror: f64;
}

/** Beside a zero diagonal, cancellation can still leave this share of the tolerance, times the largest entry. */
const SHARE_OF_LARGEST: f64 = 1e-5;
/** A dense P is compared in blocks of this many rows, so that the mirrored ones stay in the cache. */
const BLOCK_ROWS: i32 = 8;
/** Up to this many rows, all of it does. */
const CACHED: i32 = 40;

function withinRounding(S: Symmetry, P: Matrix, i: i32, j: i32, entry: f64, mirror: f64): bool {
  const difference = abs(entry - mirror),
    size = larger(larger(abs(entry), abs(mirror)), sqrt(abs(P.entry(i, i))) * sqrt(abs(P.entry(j, j))));
  if (difference <= S.tolerance * size) return true;
  if (S.largest == 0) S.largest = maxAbs(P.colPtr[P.cols], P.values);
  S.row = i;
  S.col = j;
  S.entry = entry;
  S.mirror = mirror;
  return difference <= S.tolerance * (size + SHARE_OF_LARGEST * S.largest);
}

function mayAverage(S: Symmetry, P: Matrix, i: i32, j: i32, entry: f64, mirror: f64): bool {
  return abs(entry - mirror) <= S.tolerance * abs(entry) || withinRounding(S, P, i, j, entry, mirror);
}

function differingBits(row: Vector, column: Vector, n: i32, k: i32): u64 {
  return load<u64>(row.address(k)) ^ load<u64>(column.address(k * n));
}

/** Whether `BLOCK_ROWS` entries of a row and of a column, which are n apart, are the same. */
function areMirrored(row: Vector, column: Vector, n: i32): bool {
  const first = differingBits(row, column, n, 0) | differingBits(row, column, n, 1),
    second = differingBits(row, column, n, 2) | differingBits(row, column, n, 3),
    third = differingBits(row, column, n, 4) | differingBits(row, column, n, 5),
    fourth = differingBits(row, column, n, 6) | differingBits(row, column, n, 7);
  return (first | second | third | fourth) == 0;
}

/** Whether a dense P has the very bits of its transpose. */
function isMirrored(n: i32, values: Vector): bool {
  let differing: u64 = 0;
  for (let j = 1, row = values.from(n); j < n; j++, row = row.from(n)) {
    // The diagonal is its own mirror, so an odd row may run onto it.
    for (let i = 0, column = values.from(j); i < j; i += 2, column = column.from(2 * n))
      differing |= differingBits(row.from(i), column, n, 0) | differingBits(row.from(i), column, n, 1);
  }
  return differing == 0;
}

/** Makes columns `first` to `end` of a dense P, which is stored by rows, equal to its rows. False means that it cannot. */
export function symmetrizeRows(S: Symmetry, P: Matrix, first: i32, end: i32): bool {
  const n = P.cols,
    values = P.values,
    triangle = S.triangle;
  if (n <= CACHED && triangle == Triangle.Both && isMirrored(n, values)) return true;
  for (let top = first; top < n; top += BLOCK_ROWS) {
    const bottom = min(top + BLOCK_ROWS, n);
    for (let j = first, last = min(end, bottom); j < last; j++) {
      const row = values.from(j * n);
      if (top + BLOCK_ROWS <= n && areMirrored(row.from(top), values.from(top * n + j), n)) continue;
      for (let i = max(top, j + 1), column = values.from(i * n + j); i < bottom; i++, column = column.from(n)) {
        const below = column[0],
          above = row[i];
        if (below == above) continue;
        if (triangle == Triangle.Upper) column[0] = above;
        else if (triangle == Triangle.Lower) row[i] = below;
        else if (mayAverage(S, P, i, j, below, above)) {
          column[0] = 0.5 * below + 0.5 * above;
          row[i] = column[0];
        } else return false;
      }
    }
  }
  return true;
}

/** Whether a sparse P, whose columns are sorted, equals its transpose. Workspace: met[n], which starts as zeros. */
export function isSymmetric(P: Matrix, met: Indices): bool {
  const colPtr = P.colPtr,
    rowIdx = P.rowIdx,
    values = P.values;
  // The entries above the diagonal are met in order, as mirrors of those below it.
  for (let j = 0, n = P.cols; j < n; j++) {
    for (let p = colPtr[j] + met[j], end = colPtr[j + 1]; p < end; p++) {
      const i = rowIdx[p],
        mirror = colPtr[i] + met[i];
      if (i == j) continue;
      if (i < j || mirror == colPtr[i + 1] || rowIdx[mirror] != j || values[mirror] != values[p]) return false;
      met[i] += 1;
    }
  }
  return true;
}

/**
 * Makes the symmetric matrix from a sparse P and its transpose T. An `out` without arrays for its entries only gets its
 * column starts. False means that P is not symmetric.
 */
export function symmetrize(S: Symmetry, P: Matrix, T: Matrix, out: Matrix): bool {
  const triangle = S.triangle;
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
        if (!mayAverage(S, T, i, j, entry, mirror)) return false;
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
