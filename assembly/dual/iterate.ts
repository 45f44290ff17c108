// D. Goldfarb and A. Idnani's dual method (1983). x always minimizes the Lagrangian, with multipliers within their
// intervals; each iteration raises the multiplier of a violated constraint until it holds, dropping others on the way.
import { transposeTimes } from "../matrix";
import { applyInverse } from "../model/inverse";
import { isWorking, Place } from "../model/place";
import { lagrangianGradient } from "../model/problem";
import {
  addScaled,
  at,
  clamp,
  clampEach,
  copy,
  fill,
  isBounded,
  isPositive,
  isZero,
  larger,
  lessened,
  maxAbs,
  put,
  smaller,
} from "../vector";
import {
  addImages,
  admitEntering,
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

/** What `advanceDual` does before its iterations. All but the first end with a Newton step on the working set. */
export enum DualOpening {
  Nothing,
  NewtonStep,
  /** Empty the working set. */
  Reset,
  /** Keep the working set for new vectors. */
  Resume,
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

/** Puts constraint k in a place, and notes what that allows. */
function setPlace(W: DualSet, k: i32, place: i32): void {
  const problem = W.problem,
    lower = problem.lower(k),
    upper = problem.upper(k),
    weight = problem.weight(k),
    free = isWorking(place) || weight == 0;
  W.places[k] = place;
  W.floors[k] = free || place == Place.Below ? -Infinity : place == Place.Above ? upper : lower;
  W.ceilings[k] = free || place == Place.Above ? Infinity : place == Place.Below ? lower : upper;
  W.lowestMultipliers[k] = place < 0 || lower == upper ? -weight : 0;
  W.highestMultipliers[k] = place > 0 || lower == upper ? weight : 0;
}

/** The place of a constraint whose multiplier is at an end of its interval. */
function settle(W: DualSet, k: i32, end: f64): void {
  W.lambda[k] = end;
  setPlace(W, k, end == 0 ? Place.Inside : end > 0 ? Place.Above : Place.Below);
}

/** The constraint whose value is furthest from where its place says, by more than `share` of the size of x; or −1. */
function mostViolated(W: DualSet, share: f64): i32 {
  const n = W.problem.n,
    value = W.value,
    floors = W.floors,
    ceilings = W.ceilings,
    step = lanes.splat(LANES);
  // Each lane keeps its worst violation and, counted from 1, its place. The arrays have an entry to spare.
  let worst = lanes.splat(0),
    where = worst,
    here = lanes.add(lanes.count(), lanes.splat(W.firstSided + 1));
  for (let k = W.firstSided, count = n + W.problem.m; k < count; k += LANES) {
    const v = at(value, k),
      violation = lanes.larger(lanes.sub(at(floors, k), v), lanes.sub(v, at(ceilings, k)));
    where = lanes.larger(where, lanes.ifGreater(violation, worst, here));
    worst = lanes.larger(worst, violation);
    here = lanes.add(here, step);
  }
  const most = lanes.largest(worst);
  if (most == 0) return -1;
  let size = lanes.splat(W.length);
  for (let j = 0; j < n; j += LANES) size = lanes.larger(size, lanes.keep(lanes.within(j, n), lanes.abs(at(value, j))));
  if (!(most > share * lanes.largest(size))) return -1;
  return <i32>lanes.largest(lanes.sub(where, lanes.ifGreater(lanes.splat(most), worst, where))) - 1;
}

/** How many constraints are not where their places say. */
export function countViolated(W: DualSet): i32 {
  let count = 0;
  for (let k = 0, size = W.problem.n + W.problem.m; k < size; k++)
    count += (<i32>(W.value[k] < W.floors[k])) | (<i32>(W.value[k] > W.ceilings[k]));
  return count;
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
    let t = smaller(full, own),
      blocker = -1,
      noise: f64 = 0;
    for (let c = 0, count = W.count; c < count; c++) {
      const member = W.members[c],
        lambda = W.lambda[member],
        slowness = -sign / W.r[c];
      const room = larger(
        (W.lowestMultipliers[member] - lambda) * slowness,
        (W.highestMultipliers[member] - lambda) * slowness,
      );
      if (!(room < t)) continue;
      if (noise == 0) noise = 1e-11 * maxAbs(count, W.r);
      if (abs(W.r[c]) <= noise) continue;
      t = larger(0, room);
      blocker = c;
    }
    if (!(t < Infinity)) return false;
    moveMultiplier(W, k, sign * t);
    if (blocker < 0) {
      if (own <= full) settle(W, k, end);
      else {
        setPlace(W, k, side);
        admitEntering(W, k, rest);
      }
      return true;
    }
    violation -= t * rest;
    const member = W.members[blocker];
    settle(W, member, sign * W.r[blocker] < 0 ? W.highestMultipliers[member] : W.lowestMultipliers[member]);
    removeMember(W, blocker);
  }
}

/** Runs at most `quota` iterations, and counts them in `iterations`. */
function iterateDual(W: DualSet, quota: i32): DualEnding {
  const problem = W.problem,
    n = problem.n;
  for (W.iterations = 0; ;) {
    if (W.iterations == 0 || W.span == n) transposeTimes(problem.At, W.value, W.value.from(n));
    const k = mostViolated(W, W.lenient ? DEPENDENT_ROUNDING : FEASIBLE);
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
        nearest = clamp(W.lambda[k], W.lowestMultipliers[k], W.highestMultipliers[k]);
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
function solveWorkingSet(W: DualSet, isReset: bool): void {
  const problem = W.problem,
    n = problem.n,
    step = W.work,
    r = W.r;
  W.lenient = false;
  // A solve from nothing mostly starts at zero, where the gradient is q.
  const isAtZero = isReset && maxAbs(n, W.value) == 0;
  if (!isAtZero) loadLagrangianGradient(W);
  applyInverse(W.inverse, isAtZero ? problem.q : step, step);
  addScaled(n, -1, step, W.value);
  if (W.count == 0) return;
  for (let c = 0; c < W.count; c++) {
    const k = W.members[c];
    r[c] = normalDot(problem, k, W.value) - sideOf(W, k, W.places[k]);
  }
  forwardDual(W, r);
  backwardDual(W, r);
  for (let c = 0; c < W.count; c++) W.lambda[W.members[c]] += r[c];
  addImages(W, W.count, -1);
  restoreIntervals(W);
}

/** Empties the working set, and starts from the point's x. */
export function resetDual(W: DualSet): void {
  const problem = W.problem,
    n = problem.n,
    m = problem.m,
    floors = W.floors,
    ceilings = W.ceilings,
    lambda = W.lambda,
    places = W.places;
  let bounded = lanes.none();
  for (let j = 0, value = W.value, x = W.point.x, lb = problem.lb, ub = problem.ub; j < n; j += LANES) {
    const real = lanes.within(j, n);
    put(value, j, lanes.keep(real, at(x, j)));
    put(floors, j, lanes.keep(real, at(lb, j)));
    put(ceilings, j, lanes.keep(real, at(ub, j)));
    bounded = lanes.either(bounded, lanes.both(real, lanes.either(isBounded(at(lb, j)), isBounded(at(ub, j)))));
  }
  W.firstSided = lanes.any(bounded) ? 0 : n & -LANES;
  copy(m, problem.l, floors.from(n));
  copy(m, problem.u, ceilings.from(n));
  fill(n + m, 0, lambda);
  places.fill(n + m, Place.Inside);
  for (let i = 0, penalty = problem.penalty; i < m; i++) if (penalty[i] == 0) setPlace(W, n + i, Place.Inside);
  if (!W.knownSizes.present) for (let c = 0; c <= n; c++) W.images[c] = <i32>W.store.address(c * W.span);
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
  setPlace(W, k, side);
  admitEntering(W, k, rest);
}

/** Keeps the working set for new vectors: drops what has lost its side, and takes the new penalties. */
function resumeDual(W: DualSet): void {
  const problem = W.problem;
  W.firstSided = 0;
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
  for (let k = 0; k < problem.n + problem.m; k++) setPlace(W, k, W.places[k]);
  copy(problem.n, W.point.x, W.value);
}

/** Writes the iterate as a point, with the working variables exactly on their bounds. */
function publishDual(W: DualSet): void {
  const problem = W.problem,
    n = problem.n,
    point = W.point,
    movable = W.inverse.movable;
  let moving = lanes.splat(1);
  for (let j = 0; j < n; j += LANES) {
    const lb = at(problem.lb, j),
      ub = at(problem.ub, j),
      place = lanes.loadIndices(W.places.address(j)),
      inside = clampEach(at(W.value, j), lb, ub);
    put(point.x, j, lanes.choose(isZero(place), inside, lanes.choose(isPositive(place), ub, lb)));
    put(point.z, j, at(W.lambda, j));
    moving = lessened(moving, lanes.within(j, n), at(movable, j));
  }
  copy(problem.m, W.lambda.from(n), point.y);
  if (lanes.smallest(moving) > 0) return;
  lagrangianGradient(problem, point.x, point.y, W.work);
  for (let j = 0; j < n; j++) if (movable[j] == 0) point.z[j] = 0 - W.work[j];
}

/** Opens, runs at most `quota` iterations, and writes the point. For most small problems, one call is the whole solve. */
export function advanceDual(W: DualSet, opening: DualOpening, quota: i32): DualEnding {
  if (opening == DualOpening.Reset) resetDual(W);
  if (opening == DualOpening.Resume) resumeDual(W);
  if (opening != DualOpening.Nothing) solveWorkingSet(W, opening == DualOpening.Reset);
  const ending = iterateDual(W, quota);
  publishDual(W);
  return ending;
}
