import { Vector } from "../pointer";
import { uniform } from "../random";
import { clamp } from "../vector";
import { Problem } from "./problem";

/**
 * Redraws about the share `share` of x. Local minima of a nonconvex problem mostly lie on its boundary, so a variable
 * goes to one of its bounds; one that has none goes within `reach` of zero.
 */
export function redrawStart(problem: Problem, seed: i32, share: f64, reach: f64, x: Vector): void {
  for (let j = 0; j < problem.n; j++) {
    if (uniform(seed, 2 * j) >= share) continue;
    const lb = problem.lb[j],
      ub = problem.ub[j],
      draw = 2 * uniform(seed, 2 * j + 1) - 1;
    const bound = lb == -Infinity || (draw > 0 && ub < Infinity) ? ub : lb;
    // Without rows to push it off, a variable with one bound would start there every time.
    const roams = abs(bound) == Infinity || (problem.m == 0 && ub - lb == Infinity);
    x[j] = roams ? clamp(clamp(0, lb, ub) + reach * draw, lb, ub) : bound;
  }
}
