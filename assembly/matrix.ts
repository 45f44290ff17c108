import { Indices, Vector } from "./pointer";
import { addScaled, dot, fill } from "./vector";

/**
 * A matrix by columns, with each column's rows ascending and distinct. A symmetric one holds both triangles.
 * A dense one stores every entry, and all its columns share one list of rows: 0, 1, 2 and so on. A kernel that
 * reads through `length`, `rowsOf` and `valuesOf` therefore serves both kinds.
 */
@unmanaged
export class Matrix {
  readonly rows: i32;
  readonly cols: i32;
  readonly dense: bool;
  readonly colPtr: Indices;
  readonly rowIdx: Indices;
  readonly values: Vector;

  @inline length(j: i32): i32 {
    return this.colPtr[j + 1] - this.colPtr[j];
  }
  @inline rowsOf(j: i32): Indices {
    return this.rowIdx.from(this.dense ? 0 : this.colPtr[j]);
  }
  @inline valuesOf(j: i32): Vector {
    return this.values.from(this.colPtr[j]);
  }

  /** M[i][j], by bisection. */
  entry(i: i32, j: i32): f64 {
    const rows = this.rowsOf(j);
    if (this.dense) return this.valuesOf(j)[i];
    for (let low = 0, high = this.length(j); low < high;) {
      const middle = (low + high) >> 1;
      if (rows[middle] == i) return this.valuesOf(j)[middle];
      if (rows[middle] < i) low = middle + 1;
      else high = middle;
    }
    return 0;
  }
}

/** Column j of M times x. */
export function columnDot(M: Matrix, j: i32, x: Vector): f64 {
  const length = M.length(j),
    rows = M.rowsOf(j),
    values = M.valuesOf(j);
  if (M.dense) return dot(length, values, x);
  let sum: f64 = 0;
  for (let p = 0; p < length; p++) sum += values[p] * x[rows[p]];
  return sum;
}

/** y ← y + a · column j of M. */
export function addColumn(M: Matrix, j: i32, a: f64, y: Vector): void {
  const length = M.length(j),
    rows = M.rowsOf(j),
    values = M.valuesOf(j);
  if (M.dense) addScaled(length, a, values, y);
  else for (let p = 0; p < length; p++) y[rows[p]] += a * values[p];
}

/** y ← M'x, which is Mx for a symmetric M. */
export function transposeTimes(M: Matrix, x: Vector, y: Vector): void {
  const cols = M.cols,
    colPtr = M.colPtr,
    rowIdx = M.rowIdx,
    values = M.values;
  if (M.dense) {
    for (let j = 0; j < cols; j++) y[j] = dot(M.rows, M.valuesOf(j), x);
    return;
  }
  for (let j = 0, p = 0; j < cols; j++) {
    let sum: f64 = 0;
    for (const end = colPtr[j + 1]; p < end; p++) sum += values[p] * x[rowIdx[p]];
    y[j] = sum;
  }
}

/** y ← Mx */
export function times(M: Matrix, x: Vector, y: Vector): void {
  fill(M.rows, 0, y);
  for (let j = 0; j < M.cols; j++) if (x[j] != 0) addColumn(M, j, x[j], y);
}
