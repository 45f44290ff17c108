// What the measures of a point say about how to improve it. None of this is part of a test.
import { Point } from "../model/problem";
import { unscalePoint } from "../model/scale";
import { Vector } from "../pointer";
import { clamp, larger, maxAbs } from "../vector";
import { COUNTED_REACH, measureScales, ROUNDING, TOLERANCE } from "./digits";
import { allowedExcess, checkPoint } from "./first-order";
import { Measures } from "./measures";
import { pushedSide } from "./residuals";

/** A cost this many times the force at work keeps its variable on a bound. */
const PRICED_OUT: f64 = 1e4;

/**
 * Bounds that leave out what seems to play no part: a variable that is priced out is fixed and, if x has drifted far
 * beyond the reach, the box shrinks. Returns whether any differs from the problem's.
 */
export function narrowBounds(m: Measures, lb: Vector, ub: Vector): bool {
  const problem = m.problem,
    units = m.units;
  measureScales(m, m.last);
  const box = m.extent > COUNTED_REACH * m.reach ? 0.1 * COUNTED_REACH * m.reach : Infinity;
  let changed = false;
  for (let j = 0; j < problem.n; j++) {
    const d = units.variables[j],
      q = problem.q[j],
      held = pushedSide(-q, problem.lb[j], problem.ub[j]);
    lb[j] = problem.lb[j];
    ub[j] = problem.ub[j];
    if (units.columnSizes[j] == 0) continue;
    if (abs(held) < Infinity && abs(q) * d > PRICED_OUT * m.force) lb[j] = ub[j] = held;
    else {
      lb[j] = clamp(-box * d, problem.lb[j], problem.ub[j]);
      ub[j] = clamp(box * d, problem.lb[j], problem.ub[j]);
    }
    changed = changed || lb[j] != problem.lb[j] || ub[j] != problem.ub[j];
  }
  return changed;
}

/** Whether the gap is within what rounding A'y can add to it. */
function gapIsOfRows(m: Measures, point: Point): bool {
  let terms: f64 = 0;
  for (let j = 0; j < m.problem.n; j++) terms += abs(point.x[j]) * m.AtyTerms[j];
  return abs(m.gap) <= ROUNDING * terms;
}

/** Whether the dual residual and the gap of the last point miss the tolerances by no more than the rounding of A'y. */
export function missesByRounding(m: Measures): bool {
  return (
    (m.dualExcess <= allowedExcess(m) || m.dual <= ROUNDING * maxAbs(m.problem.n, m.AtyTerms)) &&
    (m.gapExcess <= allowedExcess(m) || gapIsOfRows(m, m.last))
  );
}

/** Whether the point is as good as it can be, and yet a caller who sums the gap would find it open. */
function gapIsRounding(m: Measures, point: Point): bool {
  if (m.worst <= allowedExcess(m)) return abs(m.gap) > TOLERANCE * m.gapSize;
  return m.given && larger(m.primalExcess, m.dualExcess) <= 1 && gapIsOfRows(m, point);
}

/**
 * Far from zero, the rounding in a multiplier times its side can be most of the gap. This moves the multiplier with the
 * farthest side so as to close the gap, and returns whether it did. The point must then be checked again.
 */
export function closeGap(m: Measures, point: Point): bool {
  const problem = m.problem;
  if (!gapIsRounding(m, point)) return false;
  let farthest: f64 = 0,
    chosen = -1,
    chosenSide: f64 = 0;
  for (let k = 0; k < problem.n + problem.m; k++) {
    const multiplier = k < problem.n ? point.z[k] : point.y[k - problem.n],
      side = pushedSide(multiplier, problem.lower(k), problem.upper(k));
    const length = abs(side) * (k < problem.n ? 1 / m.units.variables[k] : m.units.rows[k - problem.n]);
    if (!(length > farthest && abs(side) < Infinity && abs(m.gap) < 0.5 * abs(side * multiplier))) continue;
    farthest = larger(farthest, length);
    chosen = k;
    chosenSide = side;
  }
  if (chosen < 0) return false;
  const holder = chosen < problem.n ? point.z.from(chosen) : point.y.from(chosen - problem.n);
  holder[0] -= m.gap / chosenSide;
  return true;
}

/** Writes a scaled point into `answer`, in the caller's units and with its gap closed if that helps. Returns its excess. */
export function measureScaled(m: Measures, point: Point, answer: Point): f64 {
  unscalePoint(m.problem, m.units, point, answer);
  const excess = checkPoint(m, answer);
  if (!closeGap(m, answer)) return excess;
  const mended = checkPoint(m, answer);
  // Closing the gap may use up the spare digit of another residual. A method has no cause to go on for that.
  if (mended <= max(allowedExcess(m), excess)) return min(mended, excess);
  unscalePoint(m.problem, m.units, point, answer);
  return checkPoint(m, answer);
}
