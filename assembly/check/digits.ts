// The default test: each residual against the terms that make it up at this answer. See docs/reference/statuses.md.
// Lengths and forces are compared across variables in the equilibrated units, where x = d∘x̂ and rows are times e.
import { admissible, distance, Point } from "../model/problem";
import { Vector } from "../pointer";
import {
  at,
  clamp,
  isBounded,
  isPositive,
  isZero,
  larger,
  lessened,
  put,
  reciprocal,
  smaller,
  timesEach,
} from "../vector";
import { Measures } from "./measures";
import { sumRowCarefully } from "./products";
import { pushedSide, pushedSides } from "./residuals";

/** A digit beyond the eight promised… */
export const TOLERANCE: f64 = 1e-9;
/** …which a method that can get no further may give up. */
export const SPARE_DIGIT: f64 = 10;
/** Of a sum's terms: some tens of roundings. */
export const ROUNDING: f64 = 4e-15;
/** Of the largest length or force: what a solve leaves in an entry that should be zero. */
const NOISE: f64 = 1e-13;
/** The noise of larger parts may hide at most this share of a cost that is not itself rounding. */
const NOISE_OF_COST: f64 = 1e-2;
/** x counts up to this many times the reach, so that a drift along a flat direction gives no room… */
export const COUNTED_REACH: f64 = 100;
/** …and up to this many in the rounding of Px, which an ill-conditioned P needs. */
const ROUNDED_REACH: f64 = 1e6;
/** The rounding of A'y counts up to this many times the force, so that multipliers cannot run away. */
const ROUNDED_FORCE: f64 = 5e6;
/** In the gap it counts up to this many, or else as far as it leaves the objective its first six digits. */
const GAP_ROUNDED_FORCE: f64 = 1e5;
const GAP_ROUNDED_SHARE: f64 = 8e-8;
/** A constraint this near its side, relatively, is on it. */
const ON_SIDE: f64 = 1e-6;

/** A residual this many times below its room is rounding, and how far below no longer matters. */
const AMPLE: f64 = 1e6;

/** Infinity is kept for a point that is not finite. */
const HOPELESS: f64 = 1e30;

export function ratio(residual: f64, allowed: f64): f64 {
  return residual == 0 ? 0 : smaller(HOPELESS, residual / allowed);
}

/** The length that a constraint forces on x: its distance from zero, or the side on which a true force holds it. */
function forcedLengths(values: Lanes, lower: Lanes, upper: Lanes, push: Lanes, noise: Lanes): Lanes {
  const side = lanes.add(lanes.ifGreater(push, noise, upper), lanes.ifGreater(lanes.negate(noise), push, lower)),
    held = lanes.ifGreater(timesEach(ON_SIDE, lanes.abs(values)), lanes.abs(lanes.sub(values, side)), lanes.abs(side));
  return lanes.larger(held, lanes.larger(lower, lanes.negate(upper)));
}

/** The force of the objective on a variable, as far as P and the rows carry it. What a bound carries is left out. */
function carriedForces(Px: Lanes, q: Lanes, AtyTerms: Lanes): Lanes {
  return lanes.add(lanes.abs(Px), lanes.smaller(lanes.abs(q), lanes.add(lanes.abs(Px), AtyTerms)));
}

/** Sets `extent`, `reach` and `force`. */
export function measureScales(m: Measures, point: Point): void {
  const problem = m.problem,
    units = m.units,
    n = problem.n,
    zero = lanes.splat(0);
  // A fixed variable, or one in neither P nor A, says nothing of the others.
  let extent = zero,
    reach = zero,
    force = zero,
    least = lanes.splat(Infinity);
  for (let j = 0; j < n; j += LANES) {
    const size = lanes.div(lanes.abs(at(point.x, j)), at(units.variables, j));
    extent = lanes.larger(extent, lanes.keep(isPositive(at(units.columnSizes, j)), size));
  }
  m.extent = lanes.largest(extent);
  const blur = 10 * ROUNDING * m.extent,
    curvature = units.curvature / units.cost;
  for (let j = 0; j < n; j += LANES) {
    const coupled = isPositive(at(units.columnSizes, j)),
      d = at(units.variables, j),
      own = at(units.hessianSizes, j),
      q = at(problem.q, j),
      cost = lanes.mul(lanes.abs(q), d),
      carried = lanes.mul(carriedForces(at(m.Px, j), q, at(m.AtyTerms, j)), d),
      push = lanes.mul(at(point.z, j), d),
      forced = forcedLengths(at(point.x, j), at(problem.lb, j), at(problem.ub, j), push, timesEach(blur, own)),
      pulled = lanes.keep(isPositive(own), lanes.div(lanes.smaller(cost, carried), own));
    reach = lanes.larger(reach, lanes.keep(coupled, lanes.larger(pulled, lanes.div(forced, d))));
    force = lanes.larger(force, lanes.keep(coupled, carried));
    least = lessened(least, lanes.both(coupled, lanes.differ(q, zero)), cost);
  }
  for (let i = 0, rows = problem.m; i < rows; i += LANES) {
    const coupled = isPositive(at(units.rowSizes, i)),
      e = at(units.rows, i),
      y = at(point.y, i),
      penalty = at(problem.penalty, i),
      soft = lanes.both(coupled, lanes.both(isPositive(penalty), isBounded(penalty))),
      fixed = units.anyFixed ? at(units.fixedParts, i) : zero,
      l = lanes.sub(at(problem.l, i), fixed),
      u = lanes.sub(at(problem.u, i), fixed),
      forced = forcedLengths(lanes.sub(at(m.Ax, i), fixed), l, u, lanes.div(y, e), lanes.splat(blur * curvature));
    reach = lanes.larger(reach, lanes.keep(coupled, lanes.mul(forced, e)));
    if (!lanes.any(soft)) continue;
    const cost = lanes.div(penalty, e);
    least = lessened(least, soft, cost);
    force = lanes.larger(force, lanes.keep(soft, lanes.ifGreater(lanes.abs(y), timesEach(0.5, penalty), cost)));
  }
  m.reach = lanes.largest(reach);
  // Where no force is at work, the least that the data name stands in.
  const named = smaller(lanes.smallest(least), curvature > 0 ? curvature * units.shortest : Infinity);
  m.force = larger(lanes.largest(force), named < Infinity ? named : 1 / units.cost);
}

/** The share of x that counts, if it may be so many times the reach. */
function countedShare(m: Measures, reaches: f64): f64 {
  const most = reaches * larger(m.reach, m.units.shortest);
  return m.extent > most ? most / m.extent : 1;
}

/** The size of x, as far as it counts. */
function countedLength(m: Measures): f64 {
  return larger(m.extent * countedShare(m, COUNTED_REACH), m.units.shortest);
}

/**
 * What row i may be violated by, summed no further than is `ample`. A variable has digits to lose only in its distance
 * from zero or from a bound.
 */
function rowRoom(m: Measures, i: i32, x: Vector, share: f64, noise: f64, ample: f64): f64 {
  const problem = m.problem,
    columns = problem.At.rowsOf(i),
    values = problem.At.valuesOf(i);
  let room: f64 = 0;
  for (let p = 0, length = problem.At.length(i); p < length && room < ample; p++) {
    const j = columns[p],
      size = abs(x[j]);
    if (size == 0) continue;
    const travel = smaller(size, smaller(abs(x[j] - problem.lb[j]), abs(problem.ub[j] - x[j])));
    room += abs(values[p]) * (share * travel + ROUNDING * size + smaller(noise * m.units.variables[j], 2 * travel));
  }
  return room;
}

/** The size of x in the rows that bind. Only they can pass one variable's rounding on to another. */
function bindingLength(m: Measures, point: Point): f64 {
  const problem = m.problem,
    units = m.units;
  let length: f64 = 0;
  for (let i = 0; i < problem.m; i++) {
    if (point.y[i] == 0 && m.Ax[i] > problem.l[i] && m.Ax[i] < problem.u[i]) continue;
    const columns = problem.At.rowsOf(i),
      values = problem.At.valuesOf(i);
    for (let p = 0, count = problem.At.length(i); p < count; p++) {
      const j = columns[p];
      if (values[p] != 0) length = larger(length, abs(point.x[j]) / units.variables[j]);
    }
  }
  return larger(smaller(length, countedLength(m)), units.shortest);
}

function primalExcess(m: Measures, point: Point): f64 {
  if (m.primal == 0) return 0;
  if (m.outside) return Infinity;
  const problem = m.problem,
    x = point.x,
    share = TOLERANCE * countedShare(m, COUNTED_REACH);
  let worst: f64 = 0,
    noise: f64 = 0;
  for (let i = 0, rows = problem.m, Ax = m.Ax, lower = problem.l, upper = problem.u; i < rows; i++) {
    const l = lower[i],
      u = upper[i];
    if ((Ax[i] >= l && Ax[i] <= u) || problem.penalty[i] < Infinity) continue;
    let violation = distance(Ax[i], l, u),
      room = rowRoom(m, i, x, share, noise, AMPLE * violation);
    if (violation > room && noise == 0)
      room = rowRoom(m, i, x, share, (noise = NOISE * bindingLength(m, point)), Infinity);
    // A side that is itself no more than what rounding makes of a zero need not be met.
    const side = abs(m.Ax[i] < l ? l : u);
    if (side * m.units.rows[i] <= 0.1 * noise) room += side;
    if (violation > room && violation < 1e4 * room) {
      sumRowCarefully(m, i, x);
      violation = distance(m.AxLost[i], l - m.Ax[i], u - m.Ax[i]);
    }
    worst = larger(worst, ratio(violation, room));
  }
  return worst;
}

/** A multiplier that pushes on a missing side, or beyond its penalty, is a residual in each variable of its row. */
function strayExcess(m: Measures, y: Vector): f64 {
  const problem = m.problem;
  let worst: f64 = 0;
  for (let i = 0; i < problem.m; i++) {
    const stray = abs(y[i] - admissible(y[i], problem.l[i], problem.u[i], problem.penalty[i]));
    if (stray == 0) continue;
    const columns = problem.At.rowsOf(i),
      values = problem.At.valuesOf(i);
    worst = larger(worst, stray / (TOLERANCE * m.force * m.units.rows[i]));
    for (let p = 0; p < problem.At.length(i); p++)
      worst = larger(worst, abs(values[p] * stray) / m.slopeRoom[columns[p]]);
  }
  return worst;
}

/** The residual of each variable from j on: its slope, or a multiplier that pushes on a missing bound. */
function dualResiduals(m: Measures, point: Point, j: i32): Lanes {
  const z = at(point.z, j),
    stray = lanes.drop(isBounded(pushedSides(z, at(m.problem.lb, j), at(m.problem.ub, j))), lanes.abs(z));
  return lanes.keep(lanes.within(j, m.problem.n), lanes.larger(lanes.abs(at(m.slope, j)), stray));
}

/** Whether a variable misses its room by more than careful products could make up. */
function clearlyFails(m: Measures, point: Point): bool {
  const units = m.units,
    blur = 100 * ROUNDING * m.extent;
  for (let j = 0; j < m.problem.n; j += LANES) {
    const own = at(units.hessianSizes, j),
      miss = lanes.sub(dualResiduals(m, point, j), timesEach(SPARE_DIGIT, at(m.slopeRoom, j))),
      rounding = lanes.mul(timesEach(blur, own), m.problem.P.lengths(j));
    if (lanes.any(lanes.both(isPositive(own), lanes.greater(lanes.mul(miss, at(units.variables, j)), rounding))))
      return true;
  }
  return false;
}

function dualExcess(m: Measures, point: Point): f64 {
  const problem = m.problem,
    units = m.units,
    force = lanes.splat(m.force),
    ofLength = ROUNDING * countedLength(m),
    rounded = m.careful ? countedShare(m, ROUNDED_REACH) : 0;
  let worst = lanes.splat(0);
  for (let j = 0, n = problem.n; j < n; j += LANES) {
    const d = at(units.variables, j),
      q = lanes.abs(at(problem.q, j)),
      cost = lanes.mul(q, d),
      AtyTerms = at(m.AtyTerms, j),
      PxTerms = at(m.PxTerms, j),
      terms = lanes.add(lanes.add(lanes.abs(at(m.Px, j)), q), AtyTerms),
      digits = timesEach(TOLERANCE, terms);
    // A coupled variable's room has three parts, which are summed in the equilibrated units.
    const ofForce = lanes.smaller(lanes.mul(digits, d), timesEach(TOLERANCE, force)),
      ofRows = lanes.smaller(lanes.mul(AtyTerms, d), timesEach(ROUNDED_FORCE, force)),
      rounding = timesEach(ROUNDING, lanes.addProduct(ofRows, lanes.add(q, timesEach(rounded, PxTerms)), d)),
      allNoise = lanes.add(timesEach(NOISE, force), timesEach(ofLength, at(units.hessianSizes, j))),
      noise = lessened(allNoise, lanes.greater(cost, timesEach(ROUNDING, force)), timesEach(NOISE_OF_COST, cost));
    let room = lanes.div(lanes.add(lanes.add(ofForce, noise), rounding), d);
    const alone = lanes.both(lanes.within(j, n), isZero(at(units.columnSizes, j)));
    if (lanes.any(alone)) {
      const idle = lanes.keep(isZero(terms), lanes.div(timesEach(NOISE, force), d)),
        extra = m.careful ? lanes.add(idle, timesEach(ROUNDING, PxTerms)) : idle;
      room = lanes.choose(alone, lanes.add(digits, extra), room);
    }
    room = lanes.keep(isBounded(room), room);
    put(m.slopeRoom, j, room);
    // No residual in no room gives NaN, which the maximum passes over.
    worst = lanes.larger(worst, lanes.div(dualResiduals(m, point, j), room));
  }
  const excess = smaller(lanes.largest(worst), HOPELESS);
  m.doubtful = !(excess > SPARE_DIGIT && clearlyFails(m, point));
  return m.stray ? larger(excess, strayExcess(m, point.y)) : excess;
}

/** Of a row with only fixed variables, which no x can change: whether it meets this side but for the rounding of its sum. */
function isOnSideByRounding(m: Measures, i: i32, x: Vector, side: f64): bool {
  return abs(m.Ax[i] - side) <= rowRoom(m, i, x, 0, 0, Infinity);
}

/**
 * The gap is summed as x'(Px + q + A'y + z) plus each multiplier times its slack, so that a large cost on a variable
 * at its bound neither adds rounding nor gives room.
 */
function gapExcess(m: Measures, point: Point): f64 {
  const problem = m.problem,
    units = m.units,
    share = countedShare(m, 0.1 * COUNTED_REACH),
    rounded = m.careful ? share : 0;
  const zero = lanes.splat(0),
    mostForce = lanes.splat(GAP_ROUNDED_FORCE * m.force);
  let gaps = zero,
    quadratic = zero,
    linear = zero,
    carried = zero,
    terms = zero,
    ofMultipliers = zero,
    blurs = zero;
  for (let j = 0, n = problem.n; j < n; j += LANES) {
    const real = lanes.within(j, n),
      lb = at(problem.lb, j),
      ub = at(problem.ub, j),
      z = at(point.z, j),
      side = pushedSides(z, lb, ub),
      slack = lanes.keep(lanes.both(real, isBounded(side)), lanes.mul(z, lanes.sub(side, at(point.x, j)))),
      // A fixed variable adds nothing more.
      x = lanes.keep(lanes.both(real, lanes.differ(lb, ub)), at(point.x, j)),
      size = lanes.abs(x),
      slope = at(m.slope, j),
      Px = at(m.Px, j),
      q = lanes.keep(real, at(problem.q, j)),
      AtyTerms = at(m.AtyTerms, j),
      inverse = lanes.keep(real, reciprocal(at(units.variables, j))),
      scaled = lanes.mul(x, inverse),
      counted = lanes.add(timesEach(rounded, at(m.PxTerms, j)), lanes.smaller(AtyTerms, lanes.mul(mostForce, inverse))),
      curved = lanes.mul(lanes.mul(scaled, scaled), at(units.hessianSizes, j)),
      sloped = lanes.ifGreater(lanes.abs(slope), timesEach(ROUNDING, lanes.abs(z)), lanes.mul(x, slope));
    gaps = lanes.add(gaps, lanes.add(slack, sloped));
    quadratic = lanes.addProduct(quadratic, x, Px);
    linear = lanes.addProduct(linear, x, q);
    carried = lanes.addProduct(carried, size, carriedForces(Px, q, AtyTerms));
    terms = lanes.addProduct(terms, size, counted);
    ofMultipliers = lanes.addProduct(ofMultipliers, size, AtyTerms);
    blurs = lanes.addProduct(blurs, curved, problem.P.lengths(j));
  }
  const rowTerms = lanes.sum(ofMultipliers),
    blur = lanes.sum(blurs);
  let gap = lanes.sum(gaps),
    penalties: f64 = 0,
    fixedTerms: f64 = 0;
  for (let i = 0, rows = problem.m, ys = point.y, weights = problem.penalty; i < rows; i++) {
    const y = ys[i];
    if (y == 0 && weights[i] == Infinity) continue;
    const side = pushedSide(y, problem.l[i], problem.u[i]);
    if (
      units.rowSizes[i] == 0 &&
      isOnSideByRounding(m, i, point.x, y == 0 ? clamp(m.Ax[i], problem.l[i], problem.u[i]) : side)
    )
      continue;
    if (abs(side) < Infinity) gap += y * (side - m.Ax[i]);
    if (units.anyFixed) fixedTerms += abs(y * units.fixedParts[i]);
    if (weights[i] < Infinity) penalties += weights[i] * distance(m.Ax[i], problem.l[i], problem.u[i]);
  }
  const value = smaller(abs(lanes.sum(quadratic)) + abs(lanes.sum(linear)), lanes.sum(carried)) + penalties;
  m.value = smaller(value, larger(share * value, abs(m.objective)));
  const ofRows = smaller(ROUNDING * share * rowTerms, GAP_ROUNDED_SHARE * smaller(m.value, abs(m.objective))),
    rounding =
      larger(ROUNDING * share * lanes.sum(terms), ofRows) +
      ROUNDING * fixedTerms +
      0.1 * NOISE * m.force * countedLength(m),
    room = TOLERANCE * m.value + rounding;
  // Where the multipliers' rounding exceeds the room, this sum is as much noise as the usual one, and both must pass.
  const usual = ROUNDING * rowTerms > room ? abs(m.gap) - ROUNDING * m.gapSize : 0,
    excess = ratio(larger(abs(gap + penalties), usual), room);
  // `blur` bounds |x|'|P||x|. Careful products can save a point that fails, and can show up one that passes.
  if (larger(excess, m.dualExcess) <= 1 && f64.EPSILON * blur <= room) m.doubtful = false;
  if (abs(gap + penalties) > SPARE_DIGIT * (room + ROUNDING * blur)) m.doubtful = false;
  return excess;
}

/** After `measureResiduals`: raises the three excesses to what this test finds. */
export function compareWithDefault(m: Measures, point: Point): void {
  measureScales(m, point);
  m.primalExcess = larger(m.primalExcess, primalExcess(m, point));
  m.dualExcess = larger(m.dualExcess, dualExcess(m, point));
  m.gapExcess = larger(m.gapExcess, gapExcess(m, point));
  if (m.primalExcess > SPARE_DIGIT) m.doubtful = false;
}
