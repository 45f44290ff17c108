// The step length: (2.29), (2.30) and (3.9) for what is hard, and the search across kinks of section 3.3.
import { makeHeap, popHeap } from "../heap";
import { columnDot } from "../matrix";
import { isWorking, Place } from "../model/place";
import { timesHessian } from "../nullspace/reduced";
import { Indices, Vector } from "../pointer";
import { addScaled, dot, larger, maxAbs, project, scale, smaller } from "../vector";
import { ON_SIDE, WorkingSet } from "./state";

/** A constraint that changes by less than this share of ‖d‖ is parallel to the working set. */
const PARALLEL: f64 = 1e-11;

@unmanaged
export class Step {
  readonly working: WorkingSet;
  /** n + m entries: the direction d, then Ad. */
  readonly d: Vector;
  readonly Pd: Vector;
  /** A heap of up to 2m kinks. Item 2k is the lower side of constraint k, and 2k + 1 the upper. */
  readonly times: Vector;
  readonly items: Indices;
  /** The kinks that the step passes. */
  readonly passed: Indices;
  passedCount: i32;
  slope: f64;
  curvature: f64;
  size: f64;
  /** The side that ends the step, numbered as in `items`, or −1. */
  blocker: i32;
}

/** Computes Ad, Pd, the slope, the curvature and the size for the direction in `d`. */
export function measureDirection(step: Step): void {
  const W = step.working,
    problem = W.problem,
    n = problem.n;
  // The working rows do not move, and near the end they are most of A.
  for (let i = 0; i < problem.m; i++) step.d[n + i] = isWorking(W.places[n + i]) ? 0 : columnDot(problem.At, i, step.d);
  if (!W.firstPhase) timesHessian(W.space, step.d, step.Pd);
  step.slope = dot(n, W.g, step.d);
  step.curvature = W.firstPhase ? 0 : dot(n, step.d, step.Pd);
  step.size = maxAbs(n, step.d);
}

export function reverseDirection(step: Step): void {
  const problem = step.working.problem;
  scale(problem.n + problem.m, -1, step.d, step.d);
  scale(problem.n, -1, step.Pd, step.Pd);
  step.slope = -step.slope;
}

function rateOf(step: Step, k: i32): f64 {
  const rate = step.d[k];
  return isWorking(step.working.places[k]) || abs(rate) <= PARALLEL * step.size ? 0 : rate;
}

/** How far constraint k is from a side, measured the way it moves. Rounding counts as 0, so that ties are exact. */
function slackTo(step: Step, k: i32, upper: bool): f64 {
  const W = step.working,
    n = W.problem.n,
    value = k < n ? W.point.x[k] : W.Ax[k - n];
  const gap = (upper ? W.problem.upper(k) : W.problem.lower(k)) - value,
    slack = step.d[k] > 0 ? gap : -gap;
  return slack > 0.1 * ON_SIDE * W.length ? slack : 0;
}

/** Of the hard constraints that block at nearly the least length, takes the steepest, or under Bland's rule the first. */
function nearestWall(step: Step, bland: bool): f64 {
  const W = step.working,
    count = W.problem.n + W.problem.m,
    give = bland ? 0 : ON_SIDE * W.length;
  let limit = Infinity,
    length = Infinity,
    steepest: f64 = 0;
  step.blocker = -1;
  for (let k = 0; k < count; k++) {
    const rate = rateOf(step, k);
    if (rate != 0 && W.weight(k) == Infinity) limit = smaller(limit, (slackTo(step, k, rate > 0) + give) / abs(rate));
  }
  for (let k = 0; k < count && limit < Infinity; k++) {
    const rate = rateOf(step, k);
    if (abs(rate) <= steepest || W.weight(k) < Infinity || slackTo(step, k, rate > 0) / abs(rate) > limit) continue;
    length = slackTo(step, k, rate > 0) / abs(rate);
    step.blocker = 2 * k + <i32>(rate > 0);
    steepest = bland ? Infinity : abs(rate);
  }
  return length;
}

/** The sides ahead of the soft rows, V₁ and V₂ of section 3.3, up to `limit`. */
function listKinks(step: Step, limit: f64): i32 {
  const W = step.working,
    n = W.problem.n;
  let count = 0;
  for (let k = n; k < n + W.problem.m; k++) {
    const rate = rateOf(step, k),
      weight = W.weight(k);
    if (rate == 0 || weight == 0 || weight == Infinity) continue;
    for (let side = Place.AtLower; side <= Place.AtUpper; side += 2) {
      const time = slackTo(step, k, side > 0) / abs(rate);
      if ((side - W.places[k]) * rate < 0 || !(time < limit)) continue;
      step.times[count] = time;
      step.items[count++] = 2 * k + <i32>(side > 0);
    }
  }
  makeHeap(count, step.times, step.items);
  return count;
}

/** Under Bland's rule no kink is passed, and of those at the least time the one with the least index blocks. */
function firstKink(step: Step, count: i32): i32 {
  let item = step.items[0];
  for (let p = 1; p < count; p++) if (step.times[p] == step.times[0]) item = min(item, step.items[p]);
  return item;
}

/** Returns the length to the first minimum along d, or Infinity. A slope above −`level` counts as zero. */
export function findStepLength(step: Step, level: f64, bland: bool): f64 {
  const wall = nearestWall(step, bland),
    curvature = step.curvature;
  let slope = step.slope,
    t: f64 = 0;
  step.passedCount = 0;
  for (let count = listKinks(step, wall); ; count--) {
    const next = count > 0 ? step.times[0] : wall;
    if (curvature > 0 && t - slope / curvature < next) {
      step.blocker = -1;
      return larger(t, t - slope / curvature);
    }
    if (count == 0) break;
    const item = bland ? firstKink(step, count) : step.items[0],
      k = item >> 1;
    slope += (next - t) * curvature + step.working.weight(k) * abs(step.d[k]);
    t = next;
    if (bland || slope >= -level) {
      step.blocker = item;
      return t;
    }
    step.passed[step.passedCount++] = k;
    popHeap(count, step.times, step.items);
  }
  return wall;
}

export function takeActiveStep(step: Step, length: f64): void {
  const W = step.working,
    problem = W.problem,
    n = problem.n;
  addScaled(n, length, step.d, W.point.x);
  project(n, problem.lb, problem.ub, W.point.x);
  if (!W.firstPhase) addScaled(n, length, step.Pd, W.Px);
  addScaled(problem.m, length, step.d.from(n), W.Ax);
  for (let p = 0; p < step.passedCount; p++) W.places[step.passed[p]] += step.d[step.passed[p]] > 0 ? 2 : -2;
}
