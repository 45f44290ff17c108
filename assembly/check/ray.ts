import { columnDot, Matrix } from "../matrix";
import { distance, Problem } from "../model/problem";
import { Vector } from "../pointer";
import { larger } from "../vector";

/** What the objective and the constraints do far along x + t·d. Each measure has the sum of its terms' sizes. */
@unmanaged
export class RayMeasures {
  /** The largest rate at which a hard row or a bound is left, as a share of the size of its terms. */
  escape: f64;
  /** d'Pd */
  curvature: f64;
  curvatureSize: f64;
  /** |d|'|P||d| */
  curvatureTerms: f64;
  /** (Px + q)'d and the penalties. */
  slope: f64;
  slopeSize: f64;
  /** ‖Pd‖₁, by which the slope depends on x, and how far x is from its hard rows. */
  dependence: f64;
  offset: f64;
  /** Scratch: the size of the terms of the last column summed. */
  terms: f64;
}

/** How fast a value that changes at `rate` leaves [lower, upper] in the end. */
function leavingRate(rate: f64, lower: f64, upper: f64): f64 {
  return (rate > 0 ? upper : -lower) < Infinity ? abs(rate) : 0;
}

function sumColumn(M: Matrix, j: i32, d: Vector, out: RayMeasures): f64 {
  const rows = M.rowsOf(j),
    values = M.valuesOf(j);
  let sum: f64 = 0,
    terms: f64 = 0;
  for (let p = 0, length = M.length(j); p < length; p++) {
    sum += values[p] * d[rows[p]];
    terms += abs(values[p] * d[rows[p]]);
  }
  out.terms = terms;
  return sum;
}

/** How far x must move, in the ∞-norm, to meet row i. No move mends an empty row. */
function offsetFromRow(problem: Problem, i: i32, x: Vector): f64 {
  const values = problem.At.valuesOf(i);
  let norm: f64 = 0;
  for (let p = 0, length = problem.At.length(i); p < length; p++) norm += abs(values[p]);
  return norm > 0 ? distance(columnDot(problem.At, i, x), problem.l[i], problem.u[i]) / norm : 0;
}

/** An entry of Pd within the share `zero` of its terms counts as zero. */
export function measureRay(problem: Problem, x: Vector, d: Vector, zero: f64, out: RayMeasures): void {
  const P = problem.P,
    At = problem.At;
  for (let j = 0; j < problem.n; j++) {
    const Pd = sumColumn(P, j, d, out);
    if (leavingRate(d[j], problem.lb[j], problem.ub[j]) > 0) out.escape = 1;
    out.slope += problem.q[j] * d[j];
    out.slopeSize += abs(problem.q[j] * d[j]);
    out.curvatureTerms += abs(d[j]) * out.terms;
    if (abs(Pd) <= zero * out.terms) continue;
    out.curvature += d[j] * Pd;
    out.curvatureSize += abs(d[j] * Pd);
    out.dependence += abs(Pd);
    out.slope += x[j] * Pd;
    out.slopeSize += abs(x[j]) * out.terms;
  }
  for (let i = 0; i < problem.m; i++) {
    if (out.dependence > 0 && problem.penalty[i] == Infinity)
      out.offset = larger(out.offset, offsetFromRow(problem, i, x));
    const Ad = sumColumn(At, i, d, out),
      size = out.terms;
    const leaving = leavingRate(Ad, problem.l[i], problem.u[i]),
      penalty = problem.penalty[i];
    if (leaving == 0) continue;
    if (penalty == Infinity) out.escape = larger(out.escape, leaving / size);
    else {
      out.slope += penalty * leaving;
      out.slopeSize += penalty * size;
    }
  }
}

/** out ← d without the entries that head for a bound or are no larger than `negligible`. */
export function trimRay(problem: Problem, d: Vector, negligible: f64, out: Vector): void {
  for (let j = 0; j < problem.n; j++) {
    out[j] = abs(d[j]) <= negligible || leavingRate(d[j], problem.lb[j], problem.ub[j]) > 0 ? 0 : d[j];
  }
}

/** Marks the face that a near ray lies in: the variables that move, and the rows that it does not clearly leave. */
export function rayFace(problem: Problem, d: Vector, Ad: Vector, negligible: f64, scale: Vector): void {
  for (let j = 0; j < problem.n; j++) scale[j] = <f64>(d[j] != 0);
  for (let i = 0; i < problem.m; i++) {
    const l = problem.l[i],
      u = problem.u[i],
      blocked = problem.penalty[i] == Infinity && leavingRate(Ad[i], l, u) > 0;
    scale[problem.n + i] = <f64>((l > -Infinity || u < Infinity) && (blocked || abs(Ad[i]) <= negligible));
  }
}
