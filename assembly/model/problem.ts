import { addTimes, Matrix, multiplyBothWays, symmetricTimes } from "../matrix";
import { Vector } from "../pointer";
import { addScaled, at, clamp, copy, put } from "../vector";

/**
 * minimise ½x'Px + q'x + Σ penalty[i]·distance((Ax)[i], [l[i], u[i]]) over lb ≤ x ≤ ub.
 * A hard row has an infinite penalty. Missing sides are infinite.
 */
@unmanaged
export class Problem {
  readonly n: i32;
  readonly m: i32;
  readonly P: Matrix;
  readonly q: Vector;
  /** The transpose of A: each column is one row of the problem. */
  readonly At: Matrix;
  readonly l: Vector;
  readonly u: Vector;
  readonly penalty: Vector;
  readonly lb: Vector;
  readonly ub: Vector;

  // Constraint k is variable k, or row k − n.
  @inline lower(k: i32): f64 {
    return k < this.n ? this.lb[k] : this.l[k - this.n];
  }
  @inline upper(k: i32): f64 {
    return k < this.n ? this.ub[k] : this.u[k - this.n];
  }
  /** What a unit of violation costs. */
  @inline weight(k: i32): f64 {
    return k < this.n ? Infinity : this.penalty[k - this.n];
  }
}

/** Variables and multipliers; at a solution, Px + q + A'y + z = 0. */
@unmanaged
export class Point {
  readonly x: Vector;
  readonly y: Vector;
  readonly z: Vector;
}

export function copyPoint(n: i32, m: i32, source: Point, target: Point): void {
  copy(n, source.x, target.x);
  copy(m, source.y, target.y);
  copy(n, source.z, target.z);
}

export function distance(value: f64, lower: f64, upper: f64): f64 {
  return abs(value - clamp(value, lower, upper));
}

/** As `distance`, but 0 for NaN. */
export function distances(values: Lanes, lower: Lanes, upper: Lanes): Lanes {
  return lanes.larger(lanes.splat(0), lanes.larger(lanes.sub(lower, values), lanes.sub(values, upper)));
}

/** g ← Px + q + A'y, the gradient of the Lagrangian without the bounds. */
export function lagrangianGradient(problem: Problem, x: Vector, y: Vector, g: Vector): void {
  symmetricTimes(problem.P, x, g);
  addScaled(problem.n, 1, problem.q, g);
  addTimes(problem.At, y, g);
}

/** As `lagrangianGradient`, and Ax too. */
export function gradientAndRows(problem: Problem, x: Vector, y: Vector, g: Vector, Ax: Vector): void {
  symmetricTimes(problem.P, x, g);
  addScaled(problem.n, 1, problem.q, g);
  multiplyBothWays(problem.At, x, Ax, y, g);
}

/** z ← −g where that pushes x against a bound that it is on, and 0 elsewhere. */
export function boundMultipliers(problem: Problem, x: Vector, g: Vector, z: Vector): void {
  for (let j = 0; j < problem.n; j++) z[j] = x[j] == (g[j] > 0 ? problem.lb[j] : problem.ub[j]) ? 0 - g[j] : 0;
}

/** The first constraint whose sides cross or whose penalty is negative, or −1. */
export function firstInvalidConstraint(problem: Problem): i32 {
  const n = problem.n;
  for (let j = 0, lb = problem.lb, ub = problem.ub; j < n; j++) if (lb[j] > ub[j]) return j;
  for (let i = 0, m = problem.m, l = problem.l, u = problem.u, penalty = problem.penalty; i < m; i++)
    if (l[i] > u[i] || penalty[i] < 0) return n + i;
  return -1;
}

export function fixTheSame(a: Problem, b: Problem): bool {
  for (let j = 0; j < a.n; j++) if ((a.lb[j] == a.ub[j]) != (b.lb[j] == b.ub[j])) return false;
  return true;
}

/** movable ← 0 for a fixed variable and 1 for another; shift ← 1 for a fixed one and ε for another. */
export function markMovable(problem: Problem, epsilon: f64, movable: Vector, shift: Vector): void {
  const one = lanes.splat(1);
  for (let j = 0, n = problem.n, lb = problem.lb, ub = problem.ub; j < n; j += LANES) {
    const moves = lanes.greater(at(ub, j), at(lb, j));
    put(movable, j, lanes.keep(moves, one));
    put(shift, j, lanes.choose(moves, lanes.splat(epsilon), one));
  }
}

function copyIfOther(n: i32, source: Vector, target: Vector): void {
  if (source != target) copy(n, source, target);
}

/** Copies the values of a problem into one with the same patterns. The two may share arrays. */
export function copyProblem(source: Problem, target: Problem): void {
  const n = source.n,
    m = source.m;
  copyIfOther(source.P.colPtr[n], source.P.values, target.P.values);
  target.P.single = source.P.single;
  copyIfOther(source.At.colPtr[m], source.At.values, target.At.values);
  copyIfOther(n, source.q, target.q);
  copyIfOther(n, source.lb, target.lb);
  copyIfOther(n, source.ub, target.ub);
  copyIfOther(m, source.l, target.l);
  copyIfOther(m, source.u, target.u);
  copyIfOther(m, source.penalty, target.penalty);
}

/** The nearest multiplier that neither pushes on a missing side nor exceeds the penalty. */
export function admissible(multiplier: f64, lower: f64, upper: f64, penalty: f64): f64 {
  return clamp(multiplier, lower > -Infinity ? -penalty : 0, upper < Infinity ? penalty : 0);
}
