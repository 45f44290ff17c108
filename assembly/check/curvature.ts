import { columnDot, Matrix } from "../matrix";
import { Problem } from "../model/problem";
import { Units } from "../model/units";
import { Vector } from "../pointer";
import { larger } from "../vector";

/** Beside a zero diagonal, an entry this large makes a 2 × 2 minor negative far beyond any rounding. */
const BEYOND_ROUNDING: f64 = 1e-4;

/** The largest entry of P in the caller's units of the variables. */
function largestUnscaled(P: Matrix, d: Vector): f64 {
  let largest: f64 = 0;
  for (let j = 0; j < P.cols; j++) {
    const rows = P.rowsOf(j),
      values = P.valuesOf(j);
    for (let p = 0, length = P.length(j); p < length; p++)
      largest = larger(largest, abs(values[p]) / (d[rows[p]] * d[j]));
  }
  return largest;
}

/**
 * Prepares a test of the scaled P on the variables that can move: those strictly inside their bounds at x or, without
 * an x, those not fixed. scale ← the factors that give P a unit diagonal there, and 0 elsewhere. A zero diagonal entry
 * has no size of its own, and is measured against the caller's largest entry. Returns the largest absolute column sum
 * after that scaling, or Infinity if a 1 × 1 or 2 × 2 minor shows at once that P is not semidefinite.
 */
export function unitDiagonalScale(problem: Problem, units: Units, x: Vector, scale: Vector): f64 {
  const P = problem.P,
    lb = problem.lb,
    ub = problem.ub;
  let norm: f64 = 0,
    largest: f64 = -1;
  for (let j = 0; j < problem.n; j++) {
    const moves = P.length(j) > 0 && (x.present ? lb[j] < x[j] && x[j] < ub[j] : lb[j] < ub[j]),
      diagonal = P.entry(j, j);
    if (moves && diagonal < 0) return Infinity;
    if (moves && diagonal == 0 && largest < 0) largest = largestUnscaled(P, units.variables);
    scale[j] = !moves
      ? 0
      : diagonal > 0
        ? 1 / sqrt(diagonal)
        : largest > 0
          ? 1 / (units.variables[j] * sqrt(largest))
          : 0;
  }
  for (let j = 0; j < problem.n; j++) {
    const rows = P.rowsOf(j),
      values = P.valuesOf(j);
    let sum: f64 = 0;
    for (let p = 0, length = P.length(j); p < length; p++) sum += abs(values[p]) * scale[rows[p]] * scale[j];
    if (sum > BEYOND_ROUNDING * P.length(j) && P.entry(j, j) == 0) return Infinity;
    norm = larger(norm, sum);
  }
  return norm;
}

/**
 * Whether P is diagonally dominant, and so semidefinite, once rows and columns are multiplied by `weights`. It looks
 * only at the variables where `scale` is not zero, and allows the diagonal a relative `margin`.
 */
export function isDominant(problem: Problem, scale: Vector, weights: Vector, margin: f64): bool {
  const P = problem.P;
  for (let j = 0; j < problem.n; j++) {
    if (scale[j] == 0) continue;
    const rows = P.rowsOf(j),
      values = P.valuesOf(j);
    let surplus: f64 = 0;
    for (let p = 0, length = P.length(j); p < length; p++) {
      const i = rows[p];
      if (scale[i] != 0) surplus += (i == j ? (1 + margin) * values[p] : -abs(values[p])) * weights[i];
    }
    if (surplus < 0) return false;
  }
  return true;
}

/** face ← 1 for each variable strictly inside its bounds, and for each row within `near` of a side. */
export function markActive(problem: Problem, x: Vector, near: f64, face: Vector): void {
  const n = problem.n;
  for (let j = 0; j < n; j++) face[j] = <f64>(problem.lb[j] < x[j] && x[j] < problem.ub[j]);
  for (let i = 0; i < problem.m; i++) {
    const Ax = columnDot(problem.At, i, x),
      l = problem.l[i],
      u = problem.u[i],
      penalty = problem.penalty[i];
    const onSide = min(abs(Ax - l), abs(Ax - u)) <= near;
    // The first-order test has already bounded the violation of a hard row.
    face[n + i] = <f64>((onSide && penalty > 0) || (penalty == Infinity && (Ax < l || Ax > u)));
  }
}
