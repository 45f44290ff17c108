// D. Goldfarb and A. Idnani's dual method (1983). x always minimizes the Lagrangian, with multipliers within their
// intervals; each iteration raises the multiplier of a violated constraint until it holds, dropping others on the way.
import { transposeTimes } from "../matrix";
import { isWorking, Place } from "../model/place";
import { lagrangianGradient } from "../model/problem";
import { addScaled, clamp, clear, copy, larger, maxAbs, project } from "../vector";
import {
  admitEntering,
  applyInverse,
  backwardDual,
  DualSet,
  forwardDual,
  loadEntering,
  loadLagrangianGradient,
  moveMultiplier,
  normalDot,
  projectEntering,
  removeMember,
} from "./working";

export enum DualEnding {
  Solved,
  /** The quota is used up; call again. */
  Unfinished,
  /** A violated constraint depends on the working set, and no multiplier can give way. */
  Conflict,
}

/** A violation below this share of the size of x is rounding… */
const FEASIBLE: f64 = 1e-13;
/** …and so is one below this share, in a constraint that cannot be enforced. */
const DEPENDENT_ROUNDING: f64 = 1e-9;

function sideOf(W: DualSet, k: i32, place: i32): f64 {
  return place < 0 ? W.problem.lower(k) : W.problem.upper(k);
}

/** The end of the interval of constraint k's multiplier on this side: the upper end if `rising`. */
function multiplierEnd(W: DualSet, k: i32, place: i32, rising: bool): f64 {
  const problem = W.problem,
    outward = rising == place > 0;
  return outward || problem.lower(k) == problem.upper(k) ? (rising ? problem.weight(k) : -problem.weight(k)) : 0;
}

/** The place of a constraint whose multiplier is at an end of its interval. */
function settle(W: DualSet, k: i32, end: f64): void {
  W.lambda[k] = end;
  W.places[k] = end == 0 ? Place.Inside : end > 0 ? Place.Above : Place.Below;
}

/** The constraint whose value is furthest from where its place says, by more than `least`; or −1. */
function mostViolated(W: DualSet, least: f64): i32 {
  const problem = W.problem,
    n = problem.n,
    value = W.value,
    places = W.places;
  let worst = -1;
  for (let k = 0, count = n + problem.m; k < count; k++) {
    const place = places[k],
      below = problem.lower(k) - value[k],
      above = value[k] - problem.upper(k);
    const violation = place == Place.Inside ? larger(below, above) : isWorking(place) ? 0 : place < 0 ? -below : -above;
    if (!(violation > least) || problem.weight(k) == 0) continue;
    least = violation;
    worst = k;
  }
  return worst;
}

/** Moves constraint k's multiplier until k is on its side, or the multiplier at an end. False means that it cannot. */
function enforce(W: DualSet, k: i32): bool {
  const place = W.places[k],
    value = W.value[k];
  const side = place != Place.Inside ? place / 2 : value < W.problem.lower(k) ? Place.AtLower : Place.AtUpper;
  const rising = value > sideOf(W, k, side),
    sign: f64 = rising ? 1 : -1,
    end = multiplierEnd(W, k, side, rising);
  let violation = abs(value - sideOf(W, k, side));
  loadEntering(W, k);
  while (true) {
    const rest = projectEntering(W),
      full = rest > 0 ? violation / rest : Infinity,
      own = abs(end - W.lambda[k]);
    const noise = 1e-11 * maxAbs(W.count, W.r);
    let t = min(full, own),
      blocker = -1,
      blockedAt: f64 = 0;
    for (let c = 0; c < W.count; c++) {
      const member = W.members[c],
        rate = -sign * W.r[c],
        limit = multiplierEnd(W, member, W.places[member], rate > 0);
      if (abs(rate) <= noise || !((limit - W.lambda[member]) / rate < t)) continue;
      t = larger(0, (limit - W.lambda[member]) / rate);
      blocker = c;
      blockedAt = limit;
    }
    if (!(t < Infinity)) return false;
    moveMultiplier(W, k, sign * t);
    if (blocker < 0) {
      if (own <= full) settle(W, k, end);
      else {
        W.places[k] = side;
        admitEntering(W, k, rest);
      }
      return true;
    }
    violation -= t * rest;
    settle(W, W.members[blocker], blockedAt);
    removeMember(W, blocker);
  }
}

/** Runs at most `quota` iterations, and counts them in `iterations`. */
export function iterateDual(W: DualSet, quota: i32): DualEnding {
  const problem = W.problem,
    n = problem.n;
  for (W.iterations = 0; ;) {
    transposeTimes(problem.At, W.value, W.value.from(n));
    const length = larger(maxAbs(n, W.value), W.length),
      k = mostViolated(W, (W.lenient ? DEPENDENT_ROUNDING : FEASIBLE) * length);
    if (k < 0) break;
    if (W.iterations == quota) return DualEnding.Unfinished;
    W.iterations++;
    if (enforce(W, k)) continue;
    if (W.lenient) return DualEnding.Conflict;
    W.lenient = true;
  }
  return DualEnding.Solved;
}

/** Drops the members whose multipliers are outside their intervals, the worst first. */
function restoreIntervals(W: DualSet): void {
  while (true) {
    let worst = -1,
      excess: f64 = 0,
      end: f64 = 0;
    for (let c = 0; c < W.count; c++) {
      const k = W.members[c],
        place = W.places[k];
      const nearest = clamp(W.lambda[k], multiplierEnd(W, k, place, false), multiplierEnd(W, k, place, true));
      if (!(abs(nearest - W.lambda[k]) > excess)) continue;
      excess = abs(nearest - W.lambda[k]);
      end = nearest;
      worst = c;
    }
    if (worst < 0) return;
    const k = W.members[worst];
    removeMember(W, worst);
    loadEntering(W, k);
    projectEntering(W);
    moveMultiplier(W, k, end - W.lambda[k]);
    settle(W, k, end);
  }
}

/**
 * Makes x the minimizer on the working set, by one Newton step on the true residuals. So it serves as the first step,
 * as iterative refinement, as a proximal step from x, and as the warm start after the vectors have changed.
 */
export function solveWorkingSet(W: DualSet): void {
  const problem = W.problem,
    n = problem.n,
    step = W.work,
    r = W.r;
  W.lenient = false;
  loadLagrangianGradient(W);
  applyInverse(W, step);
  addScaled(n, -1, step, W.value);
  for (let c = 0; c < W.count; c++) {
    const k = W.members[c];
    r[c] = normalDot(problem, k, W.value) - sideOf(W, k, W.places[k]);
  }
  forwardDual(W, r);
  backwardDual(W, r);
  for (let c = 0; c < W.count; c++) {
    W.lambda[W.members[c]] += r[c];
    addScaled(n, -r[c], W.image(c), W.value);
  }
  restoreIntervals(W);
}

/** Empties the working set, and starts from the point's x. */
export function resetDual(W: DualSet): void {
  const count = W.problem.n + W.problem.m;
  copy(W.problem.n, W.point.x, W.value);
  clear(count, W.lambda);
  W.places.fill(count, Place.Inside);
  W.count = 0;
}

/** Guesses constraint k's place from the point: a row by its multiplier, a variable by lying on a bound. */
export function seedDual(W: DualSet, k: i32): void {
  const problem = W.problem,
    n = problem.n,
    x = W.point.x;
  const push = k >= n ? W.point.y[k - n] : <f64>(x[k] == problem.ub[k]) - <f64>(x[k] == problem.lb[k]);
  const side = push > 0 ? Place.AtUpper : Place.AtLower;
  if (push == 0 || abs(sideOf(W, k, side)) == Infinity) return;
  if (abs(push) >= problem.weight(k)) {
    settle(W, k, side * problem.weight(k));
    return;
  }
  loadEntering(W, k);
  const rest = projectEntering(W);
  if (rest == 0) return;
  W.places[k] = side;
  admitEntering(W, k, rest);
}

/** Keeps the working set for new vectors: drops what has lost its side, and takes the new penalties. */
export function resumeDual(W: DualSet): void {
  const problem = W.problem;
  for (let c = W.count - 1; c >= 0; c--) {
    const k = W.members[c];
    if (abs(sideOf(W, k, W.places[k])) < Infinity) continue;
    settle(W, k, 0);
    removeMember(W, c);
  }
  for (let k = problem.n; k < problem.n + problem.m; k++) {
    const place = W.places[k];
    if (isWorking(place)) continue;
    const lost = place == Place.Inside || abs(sideOf(W, k, place)) == Infinity || problem.weight(k) == Infinity;
    settle(W, k, lost ? 0 : 0.5 * place * problem.weight(k));
  }
  copy(problem.n, W.point.x, W.value);
}

/** Writes the iterate as a point, with the working variables exactly on their bounds. */
export function publishDual(W: DualSet): void {
  const problem = W.problem,
    n = problem.n,
    point = W.point,
    movable = W.factor.system.scale;
  let anyFixed = false;
  for (let j = 0; j < n; j++) {
    point.x[j] = isWorking(W.places[j]) ? sideOf(W, j, W.places[j]) : W.value[j];
    anyFixed = anyFixed || movable[j] == 0;
  }
  project(n, problem.lb, problem.ub, point.x);
  copy(n, W.lambda, point.z);
  copy(problem.m, W.lambda.from(n), point.y);
  if (!anyFixed) return;
  lagrangianGradient(problem, point.x, point.y, W.work);
  for (let j = 0; j < n; j++) if (movable[j] == 0) point.z[j] = 0 - W.work[j];
}
