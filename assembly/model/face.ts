// The equations of one face: some variables on their bounds and some rows on their sides. Vectors of n + m entries
// hold the variables first. In `scale`, 1 marks an unknown (a free x or the y of a held row) and 0 a known value.
import { columnDot } from "../matrix";
import { Vector } from "../pointer";
import { clamp, larger } from "../vector";
import { admissible, lagrangianGradient, Point, Problem } from "./problem";

/**
 * Guesses the face from a point: a constraint is held if its multiplier exceeds its slack. Moves held variables onto
 * their bounds, sets the known multipliers and each held row's side, and returns how many marks changed.
 */
export function guessFace(problem: Problem, point: Point, scale: Vector, sides: Vector): i32 {
  const n = problem.n,
    x = point.x,
    y = point.y;
  let changes = 0;
  for (let i = 0; i < problem.m; i++) {
    const pushed = columnDot(problem.At, i, x) + y[i],
      side = clamp(pushed, problem.l[i], problem.u[i]);
    const force = pushed - side,
      penalty = problem.penalty[i];
    const held = (force != 0 || problem.l[i] == problem.u[i]) && abs(force) < penalty;
    if (!held) y[i] = clamp(force, -penalty, penalty);
    changes += <i32>(scale[n + i] != <f64>held || (held && sides[i] != side));
    scale[n + i] = <f64>held;
    sides[i] = side;
  }
  for (let j = 0; j < n; j++) {
    const pushed = x[j] + point.z[j],
      free = x[j] - problem.lb[j] > -point.z[j] && problem.ub[j] - x[j] > point.z[j];
    const place = free ? x[j] : clamp(pushed, problem.lb[j], problem.ub[j]);
    changes += <i32>(scale[j] != <f64>free || place != x[j]);
    scale[j] = <f64>free;
    x[j] = place;
  }
  return changes;
}

/** The diagonal that makes a face's matrix quasi-definite: ±regularization on unknowns and ±1 on the rest. */
export function faceShift(problem: Problem, scale: Vector, primal: f64, dual: f64, shift: Vector): void {
  const n = problem.n;
  for (let j = 0; j < n; j++) shift[j] = scale[j] == 0 ? 1 : primal;
  for (let k = n; k < n + problem.m; k++) shift[k] = scale[k] == 0 ? -1 : -dual;
}

/** The right side of the Newton step on the face, and g = Px + q + A'y. Returns the right side's ∞-norm. */
export function faceResidual(
  problem: Problem,
  point: Point,
  scale: Vector,
  sides: Vector,
  g: Vector,
  residual: Vector,
): f64 {
  const n = problem.n;
  let norm: f64 = 0;
  lagrangianGradient(problem, point.x, point.y, g);
  for (let j = 0; j < n; j++) residual[j] = -scale[j] * g[j];
  for (let i = 0; i < problem.m; i++)
    residual[n + i] = scale[n + i] == 0 ? 0 : sides[i] - columnDot(problem.At, i, point.x);
  for (let k = 0; k < n + problem.m; k++) norm = larger(norm, abs(residual[k]));
  return norm;
}

export function clampRowMultipliers(problem: Problem, y: Vector): void {
  for (let i = 0; i < problem.m; i++) y[i] = admissible(y[i], problem.l[i], problem.u[i], problem.penalty[i]);
}
