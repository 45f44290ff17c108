// From the caller's matrix forms to the canonical one. Outputs start as zeros and have room for every entry.
import { Matrix } from "../matrix";
import { entryAt, Indices, Vector } from "../pointer";
import { at } from "../vector";

/** Gives a dense matrix its column starts and its shared list of rows. */
export function indexDense(M: Matrix): void {
  for (let j = 0; j <= M.cols; j++) M.colPtr[j] = j * M.rows;
  for (let i = 0; i < M.rows; i++) M.rowIdx[i] = i;
}

function isNonzero(values: Vector, p: i32): i32 {
  return <i32>(load<u64>(values.address(p)) << 1 != 0);
}

export function countNonzeros(n: i32, values: Vector): i32 {
  let count = 0,
    p = 0;
  for (; p + 4 <= n; p += 4)
    count += isNonzero(values, p) + isNonzero(values, p + 1) + isNonzero(values, p + 2) + isNonzero(values, p + 3);
  for (; p < n; p++) count += isNonzero(values, p);
  return count;
}

/** Whether each is from 0 to `limit` − 1. */
export function areIndices(n: i32, indices: Indices, limit: i32): bool {
  for (let p = 0; p < n; p++) if (<u32>indices[p] >= <u32>limit) return false;
  return true;
}

/** How many of the pointers are in order: the first is 0, and none is less than the one before. */
export function countAscending(n: i32, pointers: Indices): i32 {
  let j = <i32>(pointers[0] == 0);
  while (j > 0 && j < n && pointers[j] >= pointers[j - 1]) j++;
  return j;
}

/** Whether the indices are first, first + step and so on. They are compared in pairs. */
export function isProgression(n: i32, indices: Indices, first: i32, step: i32): bool {
  const stride = <u64>(2 * step) * 0x100000001;
  let expected = (<u64>first) | ((<u64>(first + step)) << 32),
    differing: u64 = 0;
  for (let p = 0; p + 1 < n; p += 2, expected += stride) differing |= load<u64>(indices.address(p)) ^ expected;
  return differing == 0 && (n == 0 || indices[n - 1] == first + step * (n - 1));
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
  const to = M.colPtr[j + 1];
  M.rowIdx[to] = i;
  M.values[to] = value;
  M.colPtr[j + 1] = to + 1;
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
        to = ends[i];
      if (i <= last) ascending = false;
      last = i;
      outRows[to] = j;
      outValues[to] = values[p];
      ends[i] = to + 1;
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

/** Whether the rows of each column of a sparse M ascend, so that none is there twice. */
export function isSorted(M: Matrix): bool {
  const colPtr = M.colPtr,
    rowIdx = M.rowIdx;
  for (let j = 0, cols = M.cols; j < cols; j++) {
    for (let p = colPtr[j] + 1, end = colPtr[j + 1]; p < end; p++) if (rowIdx[p] <= rowIdx[p - 1]) return false;
  }
  return true;
}

/** A sparse `out` gets the nonzeros of a dense M. */
export function compress(M: Matrix, out: Matrix): void {
  const outRows = out.rowIdx,
    outValues = out.values;
  for (let j = 0, kept = 0; j < M.cols; j++) {
    const values = M.valuesOf(j);
    for (let i = 0, rows = M.rows; i < rows; i++) {
      if (values[i] == 0) continue;
      outRows[kept] = i;
      outValues[kept++] = values[i];
    }
    out.colPtr[j + 1] = kept;
  }
}

/** Lists the column of each compressed entry from `first` to `first + count`. `out` has three entries to spare. */
export function listColumns(starts: Indices, first: i32, count: i32, out: Indices): void {
  for (let p = 0, column = 0; p < count; column++) {
    const end = min(starts[column + 1] - first, count);
    if (ASC_FEATURE_SIMD) for (let to = p; to < end; to += 4) v128.store(out.address(to), i32x4.splat(column));
    else for (let to = p; to < end; to++) out[to] = column;
    p = max(p, end);
  }
}

/** Adds triplets to a dense matrix. Returns the sum of their magnitudes, or NaN if one lies outside the matrix. */
export function addTriplets(count: i32, rows: Indices, cols: Indices, values: Vector, out: Matrix): f64 {
  const height = out.rows,
    width = out.cols,
    sums = out.values;
  let p = 0,
    total = lanes.splat(0);
  if (ASC_FEATURE_SIMD) {
    const heights = i32x4.splat(height),
      widths = i32x4.splat(width),
      steps = i32x4.splat(8 * height),
      base = i32x4.splat(<i32>sums.address(0));
    for (; p + 4 <= count; p += 4) {
      const i = v128.load(rows.address(p)),
        j = v128.load(cols.address(p)),
        v = values.from(p);
      if (v128.any_true(v128.or(i32x4.ge_u(i, heights), i32x4.ge_u(j, widths)))) return NaN;
      const places = i32x4.add(i32x4.add(base, i32x4.shl(i, 3)), i32x4.mul(j, steps));
      total = lanes.add(total, lanes.add(lanes.abs(at(v, 0)), lanes.abs(at(v, 2))));
      entryAt(i32x4.extract_lane(places, 0))[0] += v[0];
      entryAt(i32x4.extract_lane(places, 1))[0] += v[1];
      entryAt(i32x4.extract_lane(places, 2))[0] += v[2];
      entryAt(i32x4.extract_lane(places, 3))[0] += v[3];
    }
  }
  let size = lanes.sum(total);
  for (; p < count; p++) {
    const i = rows[p],
      j = cols[p];
    if (<u32>i >= <u32>height || <u32>j >= <u32>width) return NaN;
    sums[j * height + i] += values[p];
    size += abs(values[p]);
  }
  return size;
}
