import { Indices, Vector } from "./pointer";
import { addScaled, at, dot, fill, gather } from "./vector";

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
  /** Whether the entries came in single precision, and so carry its rounding. */
  single: bool;

  @inline length(j: i32): i32 {
    return this.colPtr[j + 1] - this.colPtr[j];
  }
  /** Those of the LANES columns from j on. */
  @inline lengths(j: i32): Lanes {
    return lanes.sub(lanes.loadIndices(this.colPtr.address(j + 1)), lanes.loadIndices(this.colPtr.address(j)));
  }
  @inline rowsOf(j: i32): Indices {
    return this.rowIdx.from(this.dense ? 0 : this.colPtr[j]);
  }
  @inline valuesOf(j: i32): Vector {
    return this.values.from(this.colPtr[j]);
  }

  @inline diagonal(j: i32): f64 {
    return this.dense ? this.values[j * (this.rows + 1)] : this.entry(j, j);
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

/** From this many entries on, a sparse column is worth a test for a run of rows, and partial sums. */
const LONG: i32 = 16;

function longDot(length: i32, rows: Indices, values: Vector, x: Vector): f64 {
  if (rows[length - 1] - rows[0] == length - 1) return dot(length, values, x.from(rows[0]));
  let even = lanes.splat(0),
    odd = even,
    p = 0;
  for (; p + 2 * LANES <= length; p += 2 * LANES) {
    even = lanes.addProduct(even, at(values, p), gather(x, rows, p));
    odd = lanes.addProduct(odd, at(values, p + LANES), gather(x, rows, p + LANES));
  }
  let sum = lanes.sum(lanes.add(even, odd));
  for (; p < length; p++) sum += values[p] * x[rows[p]];
  return sum;
}

function addLong(length: i32, rows: Indices, values: Vector, a: f64, y: Vector): void {
  if (rows[length - 1] - rows[0] == length - 1) return addScaled(length, a, values, y.from(rows[0]));
  let p = 0;
  for (; p + 4 <= length; p += 4) {
    const i = rows.from(p),
      v = values.from(p);
    y[i[0]] += a * v[0];
    y[i[1]] += a * v[1];
    y[i[2]] += a * v[2];
    y[i[3]] += a * v[3];
  }
  for (; p < length; p++) y[rows[p]] += a * values[p];
}

/** Column j of M times x. */
export function columnDot(M: Matrix, j: i32, x: Vector): f64 {
  const length = M.length(j),
    rows = M.rowsOf(j),
    values = M.valuesOf(j);
  if (M.dense) return dot(length, values, x);
  if (length >= LONG) return longDot(length, rows, values, x);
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
  else if (length >= LONG) addLong(length, rows, values, a, y);
  else for (let p = 0; p < length; p++) y[rows[p]] += a * values[p];
}

/** Four adjacent dense columns times x, which is loaded once for all. */
function fourDots(n: i32, a: Vector, x: Vector, out: Vector): void {
  const b = a.from(n),
    c = b.from(n),
    d = c.from(n);
  let s0 = lanes.splat(0),
    s1 = s0,
    s2 = s0,
    s3 = s0,
    i = 0;
  for (; i + LANES <= n; i += LANES) {
    const xi = lanes.load(x.address(i));
    s0 = lanes.addProduct(s0, lanes.load(a.address(i)), xi);
    s1 = lanes.addProduct(s1, lanes.load(b.address(i)), xi);
    s2 = lanes.addProduct(s2, lanes.load(c.address(i)), xi);
    s3 = lanes.addProduct(s3, lanes.load(d.address(i)), xi);
  }
  if (i < n) {
    const last = lanes.only(x.address(i));
    s0 = lanes.addProduct(s0, lanes.only(a.address(i)), last);
    s1 = lanes.addProduct(s1, lanes.only(b.address(i)), last);
    s2 = lanes.addProduct(s2, lanes.only(c.address(i)), last);
    s3 = lanes.addProduct(s3, lanes.only(d.address(i)), last);
  }
  lanes.storeSums(out.address(0), s0, s1);
  lanes.storeSums(out.address(2), s2, s3);
}

/** y ← M'x, which is Mx for a symmetric M. */
export function transposeTimes(M: Matrix, x: Vector, y: Vector): void {
  const cols = M.cols,
    colPtr = M.colPtr,
    rowIdx = M.rowIdx,
    values = M.values;
  if (M.dense) {
    let j = 0;
    for (; j + 4 <= cols; j += 4) fourDots(M.rows, M.valuesOf(j), x, y.from(j));
    for (let height = M.rows, column = values.from(j * height); j < cols; j++, column = column.from(height))
      y[j] = inline.always(dot(height, column, x));
    return;
  }
  // A call inside the loop would make it keep its variables in memory, so the long columns have a pass of their own.
  let anyLong = false;
  for (let j = 0, p = 0; j < cols; j++) {
    const end = colPtr.from(j)[1];
    let sum: f64 = 0;
    if (end - p >= LONG) anyLong = true;
    else {
      for (; p + 1 < end; p += 2) {
        const i = rowIdx.from(p),
          v = values.from(p);
        sum = sum + v[0] * x[i[0]] + v[1] * x[i[1]];
      }
      if (p < end) sum += values[p] * x[rowIdx[p]];
    }
    p = end;
    y[j] = sum;
  }
  for (let j = 0; anyLong && j < cols; j++) {
    const p = colPtr[j],
      length = colPtr.from(j)[1] - p;
    if (length >= LONG) y[j] = longDot(length, rowIdx.from(p), values.from(p), x);
  }
}

/** y ← y + Mx */
export function addTimes(M: Matrix, x: Vector, y: Vector): void {
  const colPtr = M.colPtr,
    rowIdx = M.rowIdx,
    values = M.values;
  for (let j = 0, cols = M.cols, dense = M.dense; j < cols; j++) {
    const xj = x[j];
    const start = colPtr[j],
      end = colPtr[j + 1];
    if (xj == 0) continue;
    if (dense) addScaled(M.rows, xj, M.valuesOf(j), y);
    else if (end - start >= LONG) addLong(end - start, rowIdx.from(start), values.from(start), xj, y);
    else for (let p = start; p < end; p++) y[rowIdx[p]] += xj * values[p];
  }
}

/** Mtx ← M'x and sum ← sum + My. A short sparse column is read once for both. */
export function multiplyBothWays(M: Matrix, x: Vector, Mtx: Vector, y: Vector, sum: Vector): void {
  const cols = M.cols,
    colPtr = M.colPtr,
    rowIdx = M.rowIdx,
    values = M.values;
  if (M.dense) {
    transposeTimes(M, x, Mtx);
    return addTimes(M, y, sum);
  }
  for (let j = 0, p = 0; j < cols;) {
    // The inner loops make no call, which would keep their variables in memory.
    for (let end = colPtr.from(j)[1]; end - p < LONG; end = colPtr.from(j)[1]) {
      const yj = y[j];
      let product: f64 = 0;
      for (; p < end; p++) {
        const i = rowIdx[p],
          value = values[p];
        product += value * x[i];
        sum[i] += yj * value;
      }
      Mtx[j] = product;
      if (++j == cols) return;
    }
    const length = M.length(j);
    Mtx[j] = longDot(length, rowIdx.from(p), values.from(p), x);
    if (y[j] != 0) addLong(length, rowIdx.from(p), values.from(p), y[j], sum);
    p += length;
    j++;
  }
}

/** y ← Mx */
export function times(M: Matrix, x: Vector, y: Vector): void {
  fill(M.rows, 0, y);
  addTimes(M, x, y);
}

/** y ← Mx, for a symmetric M. A dense one is read only where x is not zero, if that is much less. */
export function symmetricTimes(M: Matrix, x: Vector, y: Vector): void {
  let used = 0;
  for (let j = 0, n = M.dense ? M.cols : 0; j < n; j++) used += <i32>(x[j] != 0);
  if (M.dense && 2 * used < M.cols) times(M, x, y);
  else transposeTimes(M, x, y);
}

export function haveSamePattern(a: Matrix, b: Matrix): bool {
  if (a.dense || b.dense) return a.dense == b.dense;
  for (let j = 1; j <= a.cols; j++) if (a.colPtr[j] != b.colPtr[j]) return false;
  for (let p = 0; p < a.colPtr[a.cols]; p++) if (a.rowIdx[p] != b.rowIdx[p]) return false;
  return true;
}
