// At a bound with no multiplier, a variable that curves down can still descend. The test of curvature along the active
// constraints does not see that, so it is tested apart. All is in the equilibrated units.
import { columnDot, transposeTimes } from "../matrix";
import { Problem } from "../model/problem";
import { Vector } from "../pointer";
import { addScaled, copy, larger, smaller } from "../vector";

/** A slope within this share of its terms is none, and a curvature within this share of P's size. */
const LEVEL: f64 = 1e-10;
const FLAT: f64 = 1e-9;

/** The penalty's rate as a row's value moves at `rate` from a distance beyond the side ahead and the side behind. */
function penaltyRate(penalty: f64, rate: f64, beyondAhead: f64, beyondBehind: f64, near: f64): f64 {
  if (beyondAhead >= -near) return penalty * rate;
  return beyondBehind > near && penalty < Infinity ? -penalty * rate : 0;
}

/** How far variable j can go in the direction `sign` before it meets a bound or a row meets a side. */
function loneRoom(problem: Problem, x: Vector, j: i32, sign: f64, near: f64): f64 {
  let room = sign > 0 ? problem.ub[j] - x[j] : x[j] - problem.lb[j];
  for (let i = 0; i < problem.m; i++) {
    const rate = sign * problem.At.entry(j, i);
    if (rate == 0 || problem.penalty[i] == 0) continue;
    const Ax = columnDot(problem.At, i, x),
      toLower = (problem.l[i] - Ax) / rate,
      toUpper = (problem.u[i] - Ax) / rate;
    if (toLower * abs(rate) > near) room = smaller(room, toLower);
    if (toUpper * abs(rate) > near) room = smaller(room, toUpper);
  }
  return room;
}

/**
 * Looks for one variable that can move with no slope and negative curvature. A value within `near` of a side is on it.
 * Returns how far it can go, or 0 if there is none; `move`, which starts as zeros, then has ±1 in its place.
 * Workspace: up[n] and down[n].
 */
export function findLoneMove(
  problem: Problem,
  x: Vector,
  curvature: f64,
  near: f64,
  up: Vector,
  down: Vector,
  move: Vector,
): f64 {
  const n = problem.n;
  transposeTimes(problem.P, x, up);
  addScaled(n, 1, problem.q, up);
  copy(n, up, down);
  for (let j = 0; j < n; j++) down[j] = -down[j];
  for (let i = 0; i < problem.m; i++) {
    const Ax = columnDot(problem.At, i, x),
      above = Ax - problem.u[i],
      below = problem.l[i] - Ax,
      penalty = problem.penalty[i],
      columns = problem.At.rowsOf(i),
      values = problem.At.valuesOf(i);
    for (let p = 0, length = larger(above, below) < -near ? 0 : problem.At.length(i); p < length; p++) {
      const a = values[p];
      if (a == 0) continue;
      (a > 0 ? up : down)[columns[p]] += penaltyRate(penalty, abs(a), above, below, near);
      (a > 0 ? down : up)[columns[p]] += penaltyRate(penalty, abs(a), below, above, near);
    }
  }
  for (let j = 0; j < n; j++) {
    const diagonal = problem.P.entry(j, j);
    if (!(diagonal < -FLAT * curvature)) continue;
    const level = LEVEL * abs(problem.q[j]) + near * curvature;
    for (let sign: f64 = 1; sign >= -1; sign -= 2) {
      const slope = sign > 0 ? up[j] : down[j];
      if (!(slope <= level)) continue;
      const room = loneRoom(problem, x, j, sign, near);
      if (!(room > near && slope + 0.5 * diagonal * room < 0)) continue;
      move[j] = sign;
      return room;
    }
  }
  return 0;
}
