// The inverse of P, or of P + εI, on the variables that are not fixed. For a small P its entries are formed: a product
// with them takes a third of the time of two triangular solves, whose steps have to wait for each other.
import { Factor, solveFactored } from "../cholesky/factor";
import { Matrix, transposeTimes } from "../matrix";
import { Vector } from "../pointer";
import { at, fill, multiplyEntries, put, putPair } from "../vector";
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
    inverse = 1 / first[k],
    link = second[k] * inverse,
    pivot = second[k + 1] - second[k] * link,
    nextInverse = 1 / pivot;
  if (!(first[k] > floor && (pivot > floor || k + 1 == H.problem.n))) return false;
  // u and v become the two pivots' columns as the sweeps meet them. With 1 less in a pivot's own place, its row and
  // column need no pass of their own. A scaled P's pivots are too small to lose by it.
  for (let j = 0; j < stride; j += 2) {
    const row = values.from(j * stride + k),
      below = row.from(stride);
    if (j < k) {
      putPair(u, j, first[j], first[j + 1]);
      putPair(v, j, second[j] - link * first[j], second[j + 1] - link * first[j + 1]);
    } else if (j > k) {
      putPair(u, j, row[0], below[0]);
      putPair(v, j, row[1] - link * row[0], below[1] - link * below[0]);
    } else {
      putPair(u, j, row[0] - 1, below[0]);
      putPair(v, j, link, pivot - 1);
    }
  }
  for (let j = 0; j < stride; j += LANES) {
    put(s, j, lanes.mul(at(u, j), lanes.splat(inverse)));
    put(t, j, lanes.mul(at(v, j), lanes.splat(nextInverse)));
  }
  for (let i = 0; i < stride; i += 4) lessenFour(values, stride, i, min(i + 4, stride), u, v, s, t);
  first[k] = -inverse - link * link * nextInverse;
  putPair(second, k, link * nextInverse, -nextInverse);
  return true;
}

/**
 * Marks the variables, and tries to form the inverse. Returns whether all pivots were above `floor` and the result is
 * accurate. If not, the caller has to factor.
 */
export function formInverse(H: Inverse, epsilon: f64, floor: f64): bool {
  const n = H.problem.n,
    P = H.problem.P.values,
    values = H.entries.values,
    stride = H.entries.rows,
    movable = H.movable,
    shift = H.shift;
  markMovable(H.problem, epsilon, movable, shift);
  H.formed = false;
  if (H.entries.cols == 0) return false;
  for (let j = 0; j < n; j++) {
    const mark = movable[j],
      source = P.from(j * n),
      row = values.from(j * stride);
    inline.always(multiplyEntries(j + 1, mark, movable, source, row));
    row[j] += shift[j];
  }
  if (stride > n) {
    // The spare variable has a pivot of its own, and nothing else.
    fill(n, 0, values.from(n * stride));
    values[n * stride + n] = 1;
  }
  for (let k = 0; k < n; k += 2) if (!sweepPair(H, k, floor)) return false;
  for (let i = 0; i < stride; i += 2) {
    const first = values.from(i * stride),
      second = first.from(stride);
    first[i + 1] = second[i];
    for (let j = 0, column = values.from(i); j <= i; j += 2, column = column.from(2 * stride)) {
      const a = -first[j],
        b = -first[j + 1],
        c = -second[j],
        d = -second[j + 1];
      putPair(first, j, a, b);
      putPair(second, j, c, d);
      putPair(column, 0, a, c);
      putPair(column, stride, b, d);
    }
  }
  for (let j = 0; j < n; j++) if (!(values[j * stride + j] * (P[j * n + j] + shift[j]) < WORST_CONDITION)) return false;
  H.work[n] = 0;
  return (H.formed = true);
}

/** v ← H·v */
export function applyInverse(H: Inverse, v: Vector): void {
  const n = H.problem.n,
    movable = H.movable,
    work = H.work;
  inline.always(multiplyEntries(n, 1, movable, v, work));
  if (H.formed) transposeTimes(H.entries, work, v);
  else solveFactored(H.factor, work, v);
}
