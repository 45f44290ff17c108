// The default test: each residual against the terms that make it up at this answer. See docs/reference/statuses.md.
// Lengths and forces are compared across variables in the equilibrated units, where x = d∘x̂ and rows are times e.
import { admissible, distance, Point } from "../model/problem";
import { Vector } from "../pointer";
import { clamp, ifGreater, larger, smaller } from "../vector";
import { Measures } from "./measures";
import { sumRowCarefully } from "./products";
import { pushedSide } from "./residuals";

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
function forcedLength(value: f64, lower: f64, upper: f64, push: f64, noise: f64): f64 {
  const side = ifGreater(push, noise, upper) + ifGreater(-noise, push, lower);
  return larger(ifGreater(ON_SIDE * abs(value), abs(value - side), abs(side)), larger(lower, -upper));
}

/** The force of the objective on variable j, as far as P and the rows carry it. What a bound carries is left out. */
function carriedForce(Px: f64, q: f64, AtyTerms: f64): f64 {
  return abs(Px) + smaller(abs(q), abs(Px) + AtyTerms);
}

/** Sets `extent`, `reach` and `force`. */
export function measureScales(m: Measures, point: Point): void {
  const problem = m.problem,
    units = m.units,
    n = problem.n,
    xs = point.x,
    ds = units.variables,
    lb = problem.lb,
    ub = problem.ub,
    q = problem.q,
    curvatures = units.hessianSizes,
    coupled = units.columnSizes;
  // A fixed variable, or one in neither P nor A, says nothing of the others.
  let extent: f64 = 0,
    reach: f64 = 0,
    force: f64 = 0,
    least: f64 = Infinity;
  for (let j = 0; j < n; j++) if (coupled[j] > 0) extent = larger(extent, abs(xs[j]) / ds[j]);
  const blur = 10 * ROUNDING * extent;
  for (let j = 0; j < n; j++) {
    if (!(coupled[j] > 0)) continue;
    const d = ds[j],
      curvature = curvatures[j],
      carried = carriedForce(m.Px[j], q[j], m.AtyTerms[j]) * d;
    if (lb[j] > -Infinity || ub[j] < Infinity)
      reach = larger(forcedLength(xs[j], lb[j], ub[j], point.z[j] * d, blur * curvature) / d, reach);
    force = larger(force, carried);
    if (q[j] == 0) continue;
    least = smaller(least, abs(q[j]) * d);
    const pull = smaller(abs(q[j]) * d, carried);
    if (curvature > 0) reach = larger(pull / curvature, reach);
  }
  const curvature = units.curvature / units.cost;
  for (let i = 0; i < problem.m; i++) {
    if (units.rowSizes[i] == 0) continue;
    const e = units.rows[i],
      y = point.y[i],
      penalty = problem.penalty[i],
      fixed = units.anyFixed ? units.fixedParts[i] : 0;
    const forced = forcedLength(m.Ax[i] - fixed, problem.l[i] - fixed, problem.u[i] - fixed, y / e, blur * curvature);
    reach = larger(reach, forced * e);
    if (penalty == Infinity || penalty == 0) continue;
    least = smaller(least, penalty / e);
    if (abs(y) > 0.5 * penalty) force = larger(force, penalty / e);
  }
  m.extent = extent;
  m.reach = reach;
  // Where no force is at work, the least that the data name stands in.
  if (curvature > 0) least = smaller(least, curvature * units.shortest);
  m.force = larger(force, least < Infinity ? least : 1 / units.cost);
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
  const problem = m.problem,
    x = point.x,
    share = TOLERANCE * countedShare(m, COUNTED_REACH);
  let worst: f64 = 0,
    noise: f64 = 0;
  for (let j = 0, n = problem.n; j < n; j++) if (x[j] < problem.lb[j] || x[j] > problem.ub[j]) return Infinity;
  for (let i = 0; i < problem.m; i++) {
    const l = problem.l[i],
      u = problem.u[i];
    let violation = distance(m.Ax[i], l, u);
    if (problem.penalty[i] < Infinity || violation == 0) continue;
    let room = rowRoom(m, i, x, share, noise, AMPLE * violation);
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

function dualExcess(m: Measures, point: Point): f64 {
  const problem = m.problem,
    units = m.units,
    force = m.force,
    length = countedLength(m),
    rounded = m.careful ? countedShare(m, ROUNDED_REACH) : 0,
    blur = 100 * ROUNDING * m.extent;
  let worst: f64 = 0,
    clearlyFails = false;
  for (let j = 0, n = problem.n; j < n; j++) {
    const d = units.variables[j],
      z = point.z[j],
      q = abs(problem.q[j]),
      AtyTerms = m.AtyTerms[j],
      curvature = units.hessianSizes[j];
    const terms = abs(m.Px[j]) + q + AtyTerms;
    let room = TOLERANCE * terms;
    if (units.columnSizes[j] > 0) {
      const rounding = (q + rounded * m.PxTerms[j]) * d + smaller(AtyTerms * d, ROUNDED_FORCE * force);
      let noise = NOISE * force + ROUNDING * length * curvature;
      if (q * d > ROUNDING * force) noise = smaller(noise, NOISE_OF_COST * q * d);
      room = (smaller(room * d, TOLERANCE * force) + noise + ROUNDING * rounding) / d;
    } else room += (terms == 0 ? (NOISE * force) / d : 0) + (m.careful ? ROUNDING * m.PxTerms[j] : 0);
    if (!(room < Infinity)) room = 0;
    m.slopeRoom[j] = room;
    const stray = abs(pushedSide(z, problem.lb[j], problem.ub[j])) == Infinity ? abs(z) : 0,
      residual = larger(stray, abs(m.slope[j]));
    if (residual <= worst * room) continue;
    worst = ratio(residual, room);
    if ((residual - SPARE_DIGIT * room) * d > blur * curvature * problem.P.length(j) && curvature > 0)
      clearlyFails = true;
  }
  m.doubtful = !clearlyFails;
  return larger(worst, strayExcess(m, point.y));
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
  let gap: f64 = 0,
    quadratic: f64 = 0,
    linear: f64 = 0,
    carried: f64 = 0,
    terms: f64 = 0,
    rowTerms: f64 = 0,
    penalties: f64 = 0,
    blur: f64 = 0;
  for (let j = 0, n = problem.n; j < n; j++) {
    const x = point.x[j],
      z = point.z[j],
      side = pushedSide(z, problem.lb[j], problem.ub[j]);
    if (abs(side) < Infinity) gap += z * (side - x);
    if (x == 0 || problem.lb[j] == problem.ub[j]) continue;
    const Px = m.Px[j],
      q = problem.q[j],
      scaled = x / units.variables[j];
    if (abs(m.slope[j]) > ROUNDING * abs(z)) gap += x * m.slope[j];
    quadratic += x * Px;
    linear += x * q;
    carried += abs(x) * carriedForce(Px, q, m.AtyTerms[j]);
    terms +=
      abs(x) * (rounded * m.PxTerms[j] + smaller(m.AtyTerms[j], (GAP_ROUNDED_FORCE * m.force) / units.variables[j]));
    rowTerms += abs(x) * m.AtyTerms[j];
    blur += scaled * scaled * units.hessianSizes[j] * problem.P.length(j);
  }
  let fixedTerms: f64 = 0;
  for (let i = 0; i < problem.m; i++) {
    const y = point.y[i],
      side = pushedSide(y, problem.l[i], problem.u[i]);
    if (
      units.rowSizes[i] == 0 &&
      isOnSideByRounding(m, i, point.x, y == 0 ? clamp(m.Ax[i], problem.l[i], problem.u[i]) : side)
    )
      continue;
    if (abs(side) < Infinity) gap += y * (side - m.Ax[i]);
    if (units.anyFixed) fixedTerms += abs(y * units.fixedParts[i]);
    if (problem.penalty[i] < Infinity) penalties += problem.penalty[i] * distance(m.Ax[i], problem.l[i], problem.u[i]);
  }
  const value = smaller(abs(quadratic) + abs(linear), carried) + penalties;
  m.value = smaller(value, larger(share * value, abs(m.objective)));
  const ofRows = smaller(ROUNDING * share * rowTerms, GAP_ROUNDED_SHARE * smaller(m.value, abs(m.objective))),
    rounding =
      larger(ROUNDING * share * terms, ofRows) + ROUNDING * fixedTerms + 0.1 * NOISE * m.force * countedLength(m),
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
