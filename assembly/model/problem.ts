import { columnDot, Matrix, times } from "../matrix";
import { Vector } from "../pointer";
import { clamp } from "../vector";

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
}

/** Variables and multipliers; at a solution, Px + q + A'y + z = 0. */
@unmanaged
export class Point {
  readonly x: Vector;
  readonly y: Vector;
  readonly z: Vector;
}

export function distance(value: f64, lower: f64, upper: f64): f64 {
  return abs(value - clamp(value, lower, upper));
}

/** g ← Px + q + A'y, the gradient of the Lagrangian without the bounds. */
export function lagrangianGradient(problem: Problem, x: Vector, y: Vector, g: Vector): void {
  times(problem.At, y, g);
  for (let j = 0; j < problem.n; j++) g[j] += columnDot(problem.P, j, x) + problem.q[j];
}

/** z ← −g where that pushes x against a bound that it is on, and 0 elsewhere. */
export function boundMultipliers(problem: Problem, x: Vector, g: Vector, z: Vector): void {
  for (let j = 0; j < problem.n; j++) z[j] = x[j] == (g[j] > 0 ? problem.lb[j] : problem.ub[j]) ? 0 - g[j] : 0;
}
