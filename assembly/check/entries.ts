// The residuals entry by entry, so that a large part of a problem cannot hide a small one. An entry is allowed `share`
// of its own size, the rounding of its terms, and `rounding` besides. All is in the equilibrated units.
import { admissible, distance, Point, Problem } from "../model/problem";
import { Units } from "../model/units";
import { Matrix } from "../matrix";
import { Vector } from "../pointer";
import { clamp, larger, smaller } from "../vector";

/** Of a sum's terms: a few hundred roundings. */
const CANCELLATION: f64 = 1e-13;

function sumOfMagnitudes(M: Matrix, j: i32, x: Vector): f64 {
  const rows = M.rowsOf(j),
    values = M.valuesOf(j);
  let sum: f64 = 0;
  for (let p = 0, length = M.length(j); p < length; p++) sum += abs(values[p] * x[rows[p]]);
  return sum;
}

/** The worst hard row's violation over what it is allowed. Its size is its side, or the shortest length if that is zero. */
export function rowExcess(problem: Problem, units: Units, x: Vector, Ax: Vector, share: f64, rounding: f64): f64 {
  let worst: f64 = 0;
  for (let i = 0; i < problem.m; i++) {
    const e = units.rows[i],
      violation = distance(Ax[i], problem.l[i], problem.u[i]) * e;
    if (problem.penalty[i] < Infinity || violation <= rounding) continue;
    const side = abs(clamp(Ax[i], problem.l[i], problem.u[i])) * e;
    const allowed = share * (side > 0 ? side : units.shortest) + CANCELLATION * sumOfMagnitudes(problem.At, i, x) * e;
    worst = larger(worst, violation / (allowed + rounding));
  }
  return worst;
}

/**
 * The same for Px + q + A'y + z, without the multipliers that push on a missing side. An entry's size is that of Px
 * or q there, and at least q's least.
 * Workspace: Aty[n] and sizes[n], zeroed.
 */
export function slopeExcess(
  problem: Problem,
  units: Units,
  point: Point,
  Px: Vector,
  share: f64,
  rounding: f64,
  Aty: Vector,
  sizes: Vector,
): f64 {
  const At = problem.At;
  for (let i = 0; i < problem.m; i++) {
    const y = admissible(point.y[i], problem.l[i], problem.u[i], problem.penalty[i]),
      columns = At.rowsOf(i),
      values = At.valuesOf(i);
    for (let p = 0, length = y == 0 ? 0 : At.length(i); p < length; p++) {
      Aty[columns[p]] += values[p] * y;
      sizes[columns[p]] += abs(values[p] * y);
    }
  }
  let least: f64 = Infinity,
    worst: f64 = 0;
  for (let j = 0; j < problem.n; j++)
    if (problem.q[j] != 0) least = smaller(least, abs(problem.q[j]) * units.variables[j]);
  for (let j = 0; j < problem.n; j++) {
    const d = units.variables[j],
      q = problem.q[j];
    const residual = abs(Px[j] + q + Aty[j] + admissible(point.z[j], problem.lb[j], problem.ub[j], Infinity)) * d;
    if (units.cost * residual <= rounding) continue;
    const size = larger(larger(abs(Px[j]), abs(q)) * d, least),
      terms = (sumOfMagnitudes(problem.P, j, point.x) + sizes[j]) * d;
    worst = larger(worst, residual / (share * size + CANCELLATION * terms + rounding / units.cost));
  }
  return worst;
}
