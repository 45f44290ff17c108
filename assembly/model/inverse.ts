// The inverse of P, or of P + εI, on the variables that are not fixed. For a small P its entries are formed: a product
// with them takes a third of the time of two triangular solves, whose steps have to wait for each other.
import { Factor, solveFactored } from "../cholesky/factor";
import { addColumn, Matrix, transposeTimes } from "../matrix";
import { Vector } from "../pointer";
import { at, clear, fill, put, putPair, scale, timesEach } from "../vector";
import { markMovable, Problem } from "./problem";

@unmanaged
export class Inverse {
  readonly problem: Problem;
  /** As `markMovable` leaves them. */
  readonly movable: Vector;
  readonly shift: Vector;
  /** Dense, with no columns unless P is small and dense. Its height is even, and it has room for three more columns. */
  readonly entries: Matrix;
  /** n entries or, with `entries`, 4n + 4. */
  readonly work: Vector;
  /** Whether `entries` holds the inverse. If not, `factor` stands for it. */
  formed: bool;
  factor: Factor;
}

export enum Inversion {
  Formed,
  /** A pivot, or already an entry of the diagonal, is not above the floor. */
  Singular,
  /** P is too large or too ill-conditioned for its inverse to be formed, so the caller has to factor it. */
  Open,
}

/** Formed entries lose this factor in accuracy against a factor, at most. It bounds each H[j][j]·P[j][j]. */
const WORST_CONDITION: f64 = 1e4;

/** Takes u·s' + v·t' from four adjacent rows, from row i on, up to column `end`. u and v are two columns, s and t rows. */
function lessenFour(rows: Vector, stride: i32, i: i32, end: i32, u: Vector, v: Vector, s: Vector, t: Vector): void {
  const a = rows.from(i * stride),
    b = a.from(stride),
    c = b.from(stride),
    d = c.from(stride),
    us = u.from(i),
    vs = v.from(i);
  const ua = lanes.splat(us[0]),
    ub = lanes.splat(us[1]),
    uc = lanes.splat(us[2]),
    ud = lanes.splat(us[3]),
    va = lanes.splat(vs[0]),
    vb = lanes.splat(vs[1]),
    vc = lanes.splat(vs[2]),
    vd = lanes.splat(vs[3]);
  for (let j = 0; j < end; j += LANES) {
    const first = at(s, j),
      second = at(t, j);
    put(a, j, lanes.sub(lanes.sub(at(a, j), lanes.mul(ua, first)), lanes.mul(va, second)));
    put(b, j, lanes.sub(lanes.sub(at(b, j), lanes.mul(ub, first)), lanes.mul(vb, second)));
    put(c, j, lanes.sub(lanes.sub(at(c, j), lanes.mul(uc, first)), lanes.mul(vc, second)));
    put(d, j, lanes.sub(lanes.sub(at(d, j), lanes.mul(ud, first)), lanes.mul(vd, second)));
  }
}

/**
 * Sweeps the symmetric matrix on the pivots k and k + 1, in its lower triangle alone. Sweeping all pivots leaves minus
 * the inverse. Returns whether both, which are pivots of LDL', were above `floor`.
 */
function sweepPair(H: Inverse, k: i32, floor: f64): bool {
  const values = H.entries.values,
    stride = H.entries.rows,
    u = H.work,
    v = u.from(stride),
    s = v.from(stride),
    t = s.from(stride),
    first = values.from(k * stride),
    second = first.from(stride),
    a = first[k],
    b = second[k],
    c = second[k + 1],
    // By way of the determinant, neither division waits for the other.
    determinant = a * c - b * b,
    inverse = 1 / a,
    nextInverse = a / determinant,
    link = b * inverse;
  if (!(a > floor && (determinant > floor * a || k + 1 == H.problem.n))) return false;
  // u and v become the two pivots' columns as the sweeps meet them. With 1 less in a pivot's own place, its row and
  // column need no pass of their own. A scaled P's pivots are too small to lose by it.
  putPair(first, k, a - 1, b);
  putPair(second, k, b, c - 1);
  for (let j = 0; j < stride; j += LANES) {
    const row = values.from(j * stride + k),
      below = row.from(stride),
      left = j < k + 2 ? at(first, j) : lanes.gather(row.address(0), below.address(0)),
      right = j < k + 2 ? at(second, j) : lanes.gather(row.address(1), below.address(1)),
      swept = lanes.sub(right, timesEach(link, left));
    put(u, j, left);
    put(v, j, swept);
    put(s, j, timesEach(inverse, left));
    put(t, j, timesEach(nextInverse, swept));
  }
  for (let i = 0; i < stride; i += 4) lessenFour(values, stride, i, min(i + 4, stride), u, v, s, t);
  putPair(first, k, -inverse - link * link * nextInverse, link * nextInverse);
  putPair(second, k, link * nextInverse, -nextInverse);
  return true;
}

function hasDiagonalAbove(H: Inverse, floor: f64): bool {
  for (let j = 0, P = H.problem.P; j < P.cols; j++)
    if (!(H.movable[j] * P.diagonal(j) + H.shift[j] > floor)) return false;
  return true;
}

/** Marks the variables, and tries to form the inverse. */
export function formInverse(H: Inverse, epsilon: f64, floor: f64): Inversion {
  const n = H.problem.n,
    P = H.problem.P.values,
    values = H.entries.values,
    stride = H.entries.rows,
    movable = H.movable,
    shift = H.shift;
  markMovable(H.problem, epsilon, movable, shift);
  H.formed = false;
  if (H.entries.cols == 0) return hasDiagonalAbove(H, floor) ? Inversion.Open : Inversion.Singular;
  for (let j = 0; j < n; j++) {
    const mark = lanes.splat(movable[j]),
      source = P.from(j * n),
      row = values.from(j * stride);
    for (let i = 0; i <= j; i += LANES) put(row, i, lanes.mul(lanes.mul(mark, at(movable, i)), at(source, i)));
    if (shift[j] != 0) row[j] += shift[j];
  }
  if (stride > n) {
    // The spare variable has a pivot of its own, and nothing else.
    fill(n - 1, 0, values.from(n * stride));
    putPair(values.from(n * stride), n - 1, 0, 1);
  }
  for (let k = 0; k < n; k += 2) if (!sweepPair(H, k, floor)) return Inversion.Singular;
  for (let i = 0; i < stride; i += 2) {
    const first = values.from(i * stride),
      second = first.from(stride);
    for (let j = 0, column = values.from(i); j <= i; j += 2, column = column.from(2 * stride)) {
      const a = -first[j],
        c = -second[j],
        b = j < i ? -first[j + 1] : c,
        d = -second[j + 1];
      putPair(first, j, a, b);
      putPair(second, j, c, d);
      putPair(column, 0, a, c);
      putPair(column, stride, b, d);
    }
  }
  for (let j = 0; j < n; j++)
    if (!(values[j * stride + j] * (P[j * n + j] + shift[j]) < WORST_CONDITION)) return Inversion.Open;
  H.work[n] = 0;
  H.formed = true;
  return Inversion.Formed;
}

/** out ← H·v. The two may be the same. */
export function applyInverse(H: Inverse, v: Vector, out: Vector): void {
  const n = H.problem.n,
    movable = H.movable,
    work = H.work;
  for (let j = 0; j < n; j += LANES) put(work, j, lanes.keep(lanes.within(j, n), lanes.mul(at(movable, j), at(v, j))));
  if (H.formed) transposeTimes(H.entries, work, out);
  else solveFactored(H.factor, work, out);
}

/** out ← H·a, where a is the normal of constraint k: variable k, or row k − n. */
export function applyToNormal(H: Inverse, k: i32, out: Vector): void {
  const At = H.problem.At,
    n = At.rows;
  if (k < n && H.formed) return scale(n, H.movable[k], H.entries.valuesOf(k), out);
  if (k >= n && At.dense) return applyInverse(H, At.valuesOf(k - n), out);
  clear(n, out);
  if (k < n) out[k] = 1;
  else addColumn(At, k - n, 1, out);
  applyInverse(H, out, out);
}
