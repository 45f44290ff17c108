// The smallest shift as a quadratic program: minimise ½‖s‖² subject to l ≤ Ax + s ≤ u on the hard rows and lb ≤ x ≤ ub.
import { columnDot, Matrix } from "../matrix";
import { Vector } from "../pointer";
import { appendColumn } from "./kkt";
import { Problem } from "./problem";

export function countHardRows(problem: Problem): i32 {
  let count = 0;
  for (let i = 0; i < problem.m; i++) count += <i32>(problem.penalty[i] == Infinity);
  return count;
}

function appendUnit(M: Matrix, row: i32, at: i32): i32 {
  M.rowIdx[at] = row;
  M.values[at] = 1;
  return at + 1;
}

/** Fills `out`, which is sparse and starts as zeros. Its variables are x, then s. */
export function buildShiftProblem(problem: Problem, out: Problem): void {
  const n = problem.n;
  out.lb.copy(n, problem.lb);
  out.ub.copy(n, problem.ub);
  for (let i = 0, k = 0; i < problem.m; i++) {
    if (problem.penalty[i] < Infinity) continue;
    out.P.colPtr[n + k + 1] = appendUnit(out.P, n + k, k);
    out.At.colPtr[k + 1] = appendUnit(out.At, n + k, appendColumn(problem.At, i, 0, out.At, out.At.colPtr[k]));
    out.l[k] = problem.l[i];
    out.u[k] = problem.u[i];
    out.penalty[k] = out.ub[n + k] = Infinity;
    out.lb[n + k++] = -Infinity;
  }
}

/**
 * Fills `out`, which is sparse and starts as zeros, with the penalty form: the objective plus `weight`·½‖s‖². It has
 * every row of `problem`, and an s for each. That of a soft row is fixed at zero.
 */
export function buildPenaltyProblem(problem: Problem, weight: f64, out: Problem): void {
  const n = problem.n,
    P = out.P;
  out.lb.copy(n, problem.lb);
  out.ub.copy(n, problem.ub);
  out.q.copy(n, problem.q);
  for (let j = 0; j < n; j++) P.colPtr[j + 1] = appendColumn(problem.P, j, 0, P, P.colPtr[j]);
  for (let i = 0, k = n; i < problem.m; i++, k++) {
    P.colPtr[k + 1] = appendUnit(P, k, P.colPtr[k]);
    P.values[P.colPtr[k]] = weight;
    out.At.colPtr[i + 1] = appendUnit(out.At, k, appendColumn(problem.At, i, 0, out.At, out.At.colPtr[i]));
    out.l[i] = problem.l[i];
    out.u[i] = problem.u[i];
    out.penalty[i] = problem.penalty[i];
    if (problem.penalty[i] < Infinity) continue;
    out.lb[k] = -Infinity;
    out.ub[k] = Infinity;
  }
}

/** shift ← −y, the multipliers of that program, spread over all rows. They are exactly zero on slack rows. */
export function shiftFromMultipliers(problem: Problem, y: Vector, negligible: f64, shift: Vector): void {
  for (let i = 0, k = 0; i < problem.m; i++) {
    const s = problem.penalty[i] == Infinity ? -y[k++] : 0;
    shift[i] = abs(s) > negligible ? s : 0;
  }
}

/** out ← what brings each row that `shift` moves exactly to its side at x. */
export function shiftToPoint(problem: Problem, x: Vector, shift: Vector, out: Vector): void {
  for (let i = 0; i < problem.m; i++) {
    const s = shift[i];
    out[i] = s == 0 ? 0 : (s > 0 ? problem.l[i] : problem.u[i]) - columnDot(problem.At, i, x);
  }
}
