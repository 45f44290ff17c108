// The working set of Goldfarb and Idnani's method, in range-space form. Constraint k is variable k, or row k − n, with
// the normal aₖ. H is the inverse of P, or of P + εI in a proximal step, and LL' = A_W·H·A_W'.
import { Factor, solveFactored } from "../cholesky/factor";
import { addColumn, columnDot } from "../matrix";
import { lagrangianGradient, Point, Problem } from "../model/problem";
import { Indices, Vector } from "../pointer";
import { addScaled, clear, copy, dot, hypotenuse } from "../vector";

@unmanaged
export class DualSet {
  readonly problem: Problem;
  readonly point: Point;
  /** n + m entries each: x and Ax; the multipliers; and the `Place` of each constraint. */
  readonly value: Vector;
  readonly lambda: Vector;
  readonly places: Indices;
  /** The working constraints, and H·aₖ for each, with room for the one that is entering. */
  readonly members: Indices;
  readonly images: Vector;
  /** By rows of n + 1 entries, with reciprocals on the diagonal. */
  readonly L: Vector;
  /** How the working multipliers fall as the entering one rises. */
  readonly r: Vector;
  readonly work: Vector;
  factor: Factor;
  /** Stands in for the size of x when that is smaller. */
  length: f64;
  /** Whether a constraint that could not be enforced has loosened the test of feasibility, until the next Newton step. */
  lenient: bool;
  count: i32;
  /** a'Ha for the entering constraint. */
  size: f64;
  iterations: i32;

  @inline image(c: i32): Vector {
    return this.images.from(c * this.problem.n);
  }
  @inline row(c: i32): Vector {
    return this.L.from(c * (this.problem.n + 1));
  }
}

export function normalDot(problem: Problem, k: i32, v: Vector): f64 {
  return k < problem.n ? v[k] : columnDot(problem.At, k - problem.n, v);
}

/** work ← Px + q + A'y + z */
export function loadLagrangianGradient(W: DualSet): void {
  lagrangianGradient(W.problem, W.value, W.lambda.from(W.problem.n), W.work);
  addScaled(W.problem.n, 1, W.lambda, W.work);
}

/** v ← H·v. The factor leaves fixed variables out. */
export function applyInverse(W: DualSet, v: Vector): void {
  const movable = W.factor.system.scale;
  for (let j = 0, n = W.problem.n; j < n; j++) v[j] *= movable[j];
  solveFactored(W.factor, v, v);
}

export function forwardDual(W: DualSet, v: Vector): void {
  for (let c = 0, count = W.count; c < count; c++) v[c] = (v[c] - dot(c, W.row(c), v)) * W.row(c)[c];
}

export function backwardDual(W: DualSet, v: Vector): void {
  for (let c = W.count - 1; c >= 0; c--) {
    v[c] *= W.row(c)[c];
    addScaled(c, -v[c], W.row(c), v);
  }
}

/** Makes k the entering constraint. */
export function loadEntering(W: DualSet, k: i32): void {
  const problem = W.problem,
    image = W.image(W.count);
  clear(problem.n, image);
  if (k < problem.n) image[k] = 1;
  else addColumn(problem.At, k - problem.n, 1, image);
  applyInverse(W, image);
  W.size = normalDot(problem, k, image);
}

/** A constraint depends on the working set if less than this share of a'Ha lies outside it. */
const DEPENDENT: f64 = 1e-11;

/** Sets r and the next row of L. Returns how fast the entering value falls as its multiplier rises: 0 if dependent. */
export function projectEntering(W: DualSet): f64 {
  const count = W.count,
    row = W.row(count),
    image = W.image(count);
  for (let c = 0; c < count; c++) row[c] = normalDot(W.problem, W.members[c], image);
  forwardDual(W, row);
  copy(count, row, W.r);
  backwardDual(W, W.r);
  const rest = W.size - dot(count, row, row);
  return rest > DEPENDENT * W.size && count < W.problem.n ? rest : 0;
}

/** Raises the multiplier of the entering constraint k by t, keeping the working constraints on their sides. */
export function moveMultiplier(W: DualSet, k: i32, t: f64): void {
  const n = W.problem.n;
  W.lambda[k] += t;
  addScaled(n, -t, W.image(W.count), W.value);
  for (let c = 0, count = W.count; c < count; c++) {
    W.lambda[W.members[c]] -= t * W.r[c];
    addScaled(n, t * W.r[c], W.image(c), W.value);
  }
}

export function admitEntering(W: DualSet, k: i32, rest: f64): void {
  W.row(W.count)[W.count] = 1 / sqrt(rest);
  W.members[W.count++] = k;
}

/** Removes member p. The image after the members moves down with them. */
export function removeMember(W: DualSet, p: i32): void {
  const n = W.problem.n,
    last = --W.count,
    cosines = W.work,
    sines = W.r;
  W.members.from(p).copy(last - p, W.members.from(p + 1));
  copy((last + 1 - p) * n, W.image(p + 1), W.image(p));
  for (let c = p; c < last; c++) {
    const from = W.row(c + 1),
      to = W.row(c),
      below = 1 / from[c + 1];
    let left = from[p];
    copy(p, from, to);
    for (let i = p; i < c; i++) {
      to[i] = cosines[i] * left + sines[i] * from[i + 1];
      left = cosines[i] * from[i + 1] - sines[i] * left;
    }
    to[c] = 1 / hypotenuse(left, below);
    cosines[c] = left * to[c];
    sines[c] = below * to[c];
  }
}
