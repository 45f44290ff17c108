// The first-order measures of a point, from the caller's data. Every sum carries its rounding error in a second
// number (Knuth's two-sum), since the residuals and the gap are small differences of long, large sums.
import { Matrix } from "../matrix";
import { distance, Point, Problem } from "../model/problem";
import { Units } from "../model/units";
import { Vector } from "../pointer";
import { clamp, fill, larger } from "../vector";

@unmanaged
export class Measures {
  /** Px, Ax and A'y as plain sums, each with what rounding lost. */
  readonly Px: Vector;
  readonly PxLost: Vector;
  readonly Ax: Vector;
  readonly AxLost: Vector;
  readonly Aty: Vector;
  readonly AtyLost: Vector;
  /** The point that was last multiplied. */
  readonly last: Point;
  objective: f64;
  primal: f64;
  dual: f64;
  gap: f64;
  gapLost: f64;
  primalSize: f64;
  dualSize: f64;
  gapSize: f64;
  /** The same in the equilibrated units. */
  scaledPrimal: f64;
  scaledDual: f64;
  scaledPrimalSize: f64;
  scaledDualSize: f64;
  /** Whether q is part of that size. If not, it may be nothing but rounding. */
  hasSlope: bool;
}

/** What `sum`, the rounded a + b, lost. */
function lostInSum(a: f64, b: f64, sum: f64): f64 {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** LANES dense columns at a time, each summed in the order of its rows. Returns how many columns it did. */
function denseTimesCompensated(M: Matrix, x: Vector, sums: Vector, losses: Vector): i32 {
  const n = M.rows;
  let j = 0;
  for (; j + LANES <= M.cols; j += LANES) {
    const values = M.valuesOf(j);
    let sum = lanes.splat(0),
      lost = sum;
    for (let i = 0; i < n; i++) {
      const term = lanes.mul(lanes.gather(values.address(i), values.address(i + n)), lanes.splat(x[i]));
      const next = lanes.add(sum, term),
        part = lanes.sub(next, sum);
      lost = lanes.add(lost, lanes.add(lanes.sub(sum, lanes.sub(next, part)), lanes.sub(term, part)));
      sum = next;
    }
    lanes.store(sums.address(j), sum);
    lanes.store(losses.address(j), lost);
  }
  return j;
}

function transposeTimesCompensated(M: Matrix, x: Vector, sums: Vector, losses: Vector): void {
  for (let j = M.dense ? denseTimesCompensated(M, x, sums, losses) : 0; j < M.cols; j++) {
    const rows = M.rowsOf(j),
      values = M.valuesOf(j);
    let sum: f64 = 0,
      lost: f64 = 0;
    for (let p = 0, length = M.length(j); p < length; p++) {
      const term = values[p] * x[rows[p]],
        next = sum + term;
      lost += lostInSum(sum, term, next);
      sum = next;
    }
    sums[j] = sum;
    losses[j] = lost;
  }
}

function timesCompensated(M: Matrix, x: Vector, sums: Vector, losses: Vector): void {
  fill(M.rows, 0, sums);
  fill(M.rows, 0, losses);
  for (let j = 0; j < M.cols; j++) {
    if (x[j] == 0) continue;
    const rows = M.rowsOf(j),
      values = M.valuesOf(j);
    for (let p = 0, length = M.length(j); p < length; p++) {
      const i = rows[p],
        term = values[p] * x[j],
        next = sums[i] + term;
      losses[i] += lostInSum(sums[i], term, next);
      sums[i] = next;
    }
  }
}

/** Copies a vector, and returns whether that changed anything. */
function update(n: i32, source: Vector, target: Vector): bool {
  let changed = false;
  for (let i = 0; i < n; i++) {
    changed = changed || source[i] != target[i];
    target[i] = source[i];
  }
  return changed;
}

/** Remembers the point, and returns whether it differs from the one before. */
export function rememberPoint(problem: Problem, point: Point, out: Measures): bool {
  const x = update(problem.n, point.x, out.last.x),
    y = update(problem.m, point.y, out.last.y);
  return update(problem.n, point.z, out.last.z) || x || y;
}

export function multiplyPoint(problem: Problem, point: Point, out: Measures): void {
  transposeTimesCompensated(problem.P, point.x, out.Px, out.PxLost);
  transposeTimesCompensated(problem.At, point.x, out.Ax, out.AxLost);
  timesCompensated(problem.At, point.y, out.Aty, out.AtyLost);
}

function addToGap(out: Measures, term: f64): void {
  const next = out.gap + term;
  out.gapLost += lostInSum(out.gap, term, next);
  out.gap = next;
}

function notePrimal(out: Measures, residual: f64, size: f64, unit: f64): void {
  out.primal = larger(out.primal, residual);
  out.primalSize = larger(out.primalSize, size);
  out.scaledPrimal = larger(out.scaledPrimal, residual * unit);
  out.scaledPrimalSize = larger(out.scaledPrimalSize, size * unit);
}

function noteDual(out: Measures, residual: f64, unit: f64): void {
  out.dual = larger(out.dual, residual);
  out.scaledDual = larger(out.scaledDual, residual * unit);
}

/** A multiplier adds its side to the dual objective; against a missing side it is a dual residual. */
function noteMultiplier(out: Measures, multiplier: f64, lower: f64, upper: f64, unit: f64): void {
  if (multiplier == 0) return;
  const side = multiplier > 0 ? upper : lower;
  if (abs(side) < Infinity) addToGap(out, side * multiplier);
  else noteDual(out, abs(multiplier), unit);
}

/**
 * After `multiplyPoint`: the objective without its offset, the residuals and their sizes. If not `compensated`, they
 * are what a caller would find with plain sums. A NaN or an infinity in the point makes the gap NaN.
 */
export function measurePoint(problem: Problem, point: Point, units: Units, compensated: bool, out: Measures): void {
  const kept = <f64>compensated,
    cost = units.cost;
  let quadratic: f64 = 0,
    linear: f64 = 0,
    penalties: f64 = 0;
  out.primal = out.dual = out.gap = out.gapLost = out.primalSize = out.dualSize = 0;
  out.scaledPrimal = out.scaledDual = out.scaledPrimalSize = out.scaledDualSize = 0;
  out.hasSlope = false;
  for (let j = 0; j < problem.n; j++) {
    const x = point.x[j],
      z = point.z[j],
      q = problem.q[j],
      d = units.variables[j];
    const first = out.Px[j] + q,
      second = first + out.Aty[j],
      third = second + z;
    const lost = out.PxLost[j] + out.AtyLost[j] + lostInSum(out.Px[j], q, first) + lostInSum(first, out.Aty[j], second);
    const Px = out.Px[j] + kept * out.PxLost[j],
      size = larger(abs(Px), abs(q));
    noteDual(out, abs(third + kept * lost), cost * d);
    out.dualSize = larger(out.dualSize, size);
    out.primalSize = larger(out.primalSize, abs(x));
    // A variable in neither P nor A has a unit of its own, which must not set the size for the others.
    const coupled = units.columnSizes[j] > 0;
    if (coupled) out.scaledDualSize = larger(out.scaledDualSize, size * cost * d);
    if (coupled && q != 0) out.hasSlope = true;
    notePrimal(out, distance(x, problem.lb[j], problem.ub[j]), coupled ? abs(x) : 0, 1 / d);
    noteMultiplier(out, z, problem.lb[j], problem.ub[j], cost * d);
    addToGap(out, x * Px + 0 * third);
    addToGap(out, x * q);
    quadratic += x * Px;
    linear += x * q;
  }
  for (let i = 0; i < problem.m; i++) {
    const Ax = out.Ax[i],
      lost = kept * out.AxLost[i],
      y = point.y[i],
      e = units.rows[i],
      penalty = problem.penalty[i];
    const violation = larger(0, larger(problem.l[i] - Ax - lost, Ax - problem.u[i] + lost));
    notePrimal(out, penalty < Infinity ? 0 : violation, abs(Ax), e);
    noteMultiplier(out, y, problem.l[i], problem.u[i], cost / e);
    addToGap(out, 0 * y + 0 * Ax);
    if (penalty == Infinity) continue;
    noteDual(out, abs(y) - penalty, cost / e);
    out.scaledDualSize = larger(out.scaledDualSize, (abs(clamp(y, -penalty, penalty)) * cost) / e);
    addToGap(out, penalty * violation);
    penalties += penalty * violation;
  }
  out.gap = abs(out.gap + out.gapLost);
  out.gapSize = abs(quadratic) + abs(linear);
  out.objective = 0.5 * quadratic + linear + penalties;
}
