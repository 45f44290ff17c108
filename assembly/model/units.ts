// Equilibration: units in which the entries of P and A, and a typical x, are near 1. All factors are powers of two,
// so the scaled problem is exactly the caller's, and a variable on a scaled bound is exactly on the caller's bound.
import { Matrix } from "../matrix";
import { Vector } from "../pointer";
import {
  at,
  clamp,
  clampEach,
  fill,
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
import { Problem } from "./problem";

/** Exponents of lengths, for their geometric mean and their extremes. */
@unmanaged
export class Lengths {
  sum: f64;
  count: f64;
  least: f64;
  greatest: f64;
  /** The least of the sides, noise included. */
  shortestSide: f64;
  /** Lengths up to this are left out. */
  noise: f64;
}

/** x = variables∘x̂; row i is multiplied by rows[i], and the objective by `cost`. Sizes past the end are zero. */
@unmanaged
export class Units {
  readonly variables: Vector;
  readonly rows: Vector;
  /** The largest entry of each column of P, of each column of [P; A] and of each row, before `cost`. */
  readonly hessianSizes: Vector;
  readonly columnSizes: Vector;
  readonly rowSizes: Vector;
  readonly lengths: Lengths;
  /** `variables`, with 0 for a fixed one: the scaled problem has those at zero, and no entries for them. */
  readonly live: Vector;
  /** What the fixed variables add to each row, if there are any. */
  readonly fixedParts: Vector;
  anyFixed: bool;
  /** The factor that made a typical length 1. */
  length: f64;
  cost: f64;
  /** The largest entry of the scaled P. */
  curvature: f64;
  /** The smallest length that the scaled data name. It stands in for ‖x̂‖ when that is smaller still. */
  shortest: f64;
}

/** Each pass of Ruiz's method halves the spread of the exponents, so these many cover the range of doubles. */
const MAX_PASSES: i32 = 12;
/** Keeps products of factors and data far from overflow. */
const LARGEST_FACTOR: f64 = 1e100;

export function exponentOf(value: f64): i32 {
  return ((<i32>(reinterpret<u64>(value * Math.SQRT2) >> 52)) & 0x7ff) - 1023;
}

export function powerOfTwo(exponent: i32): f64 {
  return reinterpret<f64>((<u64>(exponent + 1023)) << 52);
}

function nearestPowersOfTwo(values: Lanes): Lanes {
  const limited = clampEach(values, lanes.splat(1 / LARGEST_FACTOR), lanes.splat(LARGEST_FACTOR));
  return lanes.floorPower(timesEach(Math.SQRT2, limited));
}

function nearestPowerOfTwo(value: f64): f64 {
  return lanes.first(nearestPowersOfTwo(lanes.splat(value)));
}

function widen(most: Lanes, column: Vector, factors: Lanes, i: i32): Lanes {
  return lanes.larger(most, lanes.abs(lanes.mul(at(column, i), factors)));
}

/** sizes[j] ← the largest |M[i][j]|·d[i] */
function columnSizes(M: Matrix, d: Vector, sizes: Vector): void {
  const height = M.rows,
    cols = M.cols,
    colPtr = M.colPtr,
    rowIdx = M.rowIdx,
    values = M.values;
  if (M.dense && height >= LANES) {
    // Three columns at a time. The last lanes and columns may repeat those before, which a maximum does not mind.
    for (let j = 0, last = height - LANES; j < cols; j += 3) {
      const second = min(j + 1, cols - 1),
        third = min(j + 2, cols - 1),
        a = values.from(j * height),
        b = values.from(second * height),
        c = values.from(third * height),
        zero = lanes.splat(0);
      let ofA = widen(zero, a, at(d, last), last),
        ofB = widen(zero, b, at(d, last), last),
        ofC = widen(zero, c, at(d, last), last);
      for (let i = 0; i < last; i += LANES) {
        const factors = at(d, i);
        ofA = widen(ofA, a, factors, i);
        ofB = widen(ofB, b, factors, i);
        ofC = widen(ofC, c, factors, i);
      }
      sizes[j] = lanes.largest(ofA);
      sizes[second] = lanes.largest(ofB);
      sizes[third] = lanes.largest(ofC);
    }
    return;
  }
  for (let j = 0, p = 0, dense = M.dense; j < cols; j++) {
    let size: f64 = 0;
    for (const end = colPtr[j + 1]; p < end; p++) size = larger(size, abs(values[p]) * d[dense ? 0 : rowIdx[p]]);
    sizes[j] = size;
  }
}

/** sizes ← the largest entry of each column of DPD. Returns the largest of all. */
function hessianSizes(problem: Problem, d: Vector, sizes: Vector): f64 {
  let largest: f64 = 0;
  columnSizes(problem.P, d, sizes);
  for (let j = 0, n = problem.n; j < n; j++) {
    sizes[j] *= d[j];
    largest = larger(largest, sizes[j]);
  }
  return largest;
}

/** One pass on [P A'; A 0], with P weighted to a largest entry of 1. Returns whether every norm was near 1 already. */
function ruizPass(problem: Problem, d: Vector, e: Vector, sizes: Vector): bool {
  const At = problem.At,
    largest = hessianSizes(problem, d, sizes);
  let smallest: f64 = 1,
    greatest: f64 = 1;
  if (largest > 0) for (let j = 0; j < problem.n; j++) sizes[j] /= largest;
  for (let i = 0; i < problem.m; i++) {
    const columns = At.rowsOf(i),
      values = At.valuesOf(i);
    let size: f64 = 0;
    for (let p = 0, length = At.length(i); p < length; p++) {
      const j = columns[p],
        entry = abs(values[p]) * d[j] * e[i];
      size = larger(size, entry);
      sizes[j] = larger(sizes[j], entry);
    }
    if (size == 0) continue;
    e[i] /= sqrt(size);
    smallest = smaller(smallest, size);
    greatest = larger(greatest, size);
  }
  for (let j = 0; j < problem.n; j++) {
    if (sizes[j] == 0) continue;
    d[j] /= sqrt(sizes[j]);
    smallest = smaller(smallest, sizes[j]);
  }
  return smallest > 0.7 && greatest < 1.4;
}

/** Sides this far below the greatest are what rounding made of a zero… */
const NOISE: f64 = 1e-11;
/** …unless that is a side this large which zero satisfies, and so may only stand for infinity. */
const BIG: f64 = 1e6;

/** Notes the sides of the constraints that have entries. `factors` multiply them, or else divide them. */
function noteRanges(
  lengths: Lengths,
  count: i32,
  lower: Vector,
  upper: Vector,
  sizes: Vector,
  factors: Vector,
  divide: bool,
): void {
  const noise = lanes.splat(lengths.noise),
    one = lanes.splat(1);
  let sum = lanes.splat(0),
    noted = sum,
    least = lanes.splat(lengths.least),
    greatest = lanes.splat(lengths.greatest);
  for (let k = 0; k < count; k += LANES) {
    const low = at(lower, k),
      high = at(upper, k),
      used = isPositive(at(sizes, k));
    if (!lanes.any(lanes.both(used, lanes.either(isBounded(low), isBounded(high))))) continue;
    const unit = divide ? reciprocal(at(factors, k)) : at(factors, k),
      below = lanes.keep(used, lanes.mul(lanes.abs(low), unit)),
      above = lanes.keep(used, lanes.mul(lanes.abs(high), unit)),
      hasBelow = lanes.both(lanes.greater(below, noise), isBounded(below)),
      hasAbove = lanes.both(lanes.greater(above, noise), isBounded(above));
    least = lessened(lessened(least, hasBelow, below), hasAbove, above);
    sum = lanes.add(sum, lanes.keep(hasBelow, lanes.exponent(timesEach(Math.SQRT2, below))));
    sum = lanes.add(sum, lanes.keep(hasAbove, lanes.exponent(timesEach(Math.SQRT2, above))));
    noted = lanes.add(noted, lanes.add(lanes.keep(hasBelow, one), lanes.keep(hasAbove, one)));
    greatest = lanes.larger(greatest, lanes.ifGreater(low, lanes.splat(-BIG), below));
    greatest = lanes.larger(greatest, lanes.ifGreater(lanes.splat(BIG), high, above));
  }
  lengths.sum += lanes.sum(sum);
  lengths.count += lanes.sum(noted);
  lengths.least = lanes.smallest(least);
  lengths.greatest = lanes.largest(greatest);
}

function noteSides(problem: Problem, units: Units, noise: f64): void {
  const lengths = units.lengths;
  lengths.sum = lengths.greatest = lengths.count = 0;
  lengths.least = Infinity;
  lengths.noise = noise;
  noteRanges(lengths, problem.m, problem.l, problem.u, units.rowSizes, units.rows, false);
  noteRanges(lengths, problem.n, problem.lb, problem.ub, units.columnSizes, units.variables, true);
}

/** The least of the noted sides and of q against P, or 1 if there is none. */
export function shortestLength(problem: Problem, lengths: Lengths, d: Vector, hessianSizes: Vector): f64 {
  let least = lanes.splat(lengths.shortestSide);
  for (let j = 0, n = problem.n, q = problem.q; j < n; j += LANES) {
    const size = lanes.div(lanes.abs(lanes.mul(at(q, j), at(d, j))), at(hessianSizes, j));
    least = lessened(least, lanes.both(lanes.within(j, n), isPositive(size)), size);
  }
  return lanes.smallest(least) < Infinity ? lanes.smallest(least) : 1;
}

/** The typical length of x̂: from the sides and bounds or, where those are all zero, from q against P. Sets `shortest`. */
function typicalLength(problem: Problem, units: Units): f64 {
  const lengths = units.lengths;
  noteSides(problem, units, 0);
  // Noise counts for the shortest length, where leaving out a true side would loosen the check.
  lengths.shortestSide = lengths.least;
  if (lengths.count > 0 && lengths.least <= NOISE * lengths.greatest)
    noteSides(problem, units, NOISE * lengths.greatest);
  units.shortest = shortestLength(problem, lengths, units.variables, units.hessianSizes);
  let sum = lengths.sum,
    count = lengths.count;
  for (let j = 0; lengths.count == 0 && j < problem.n; j++) {
    const size = abs(problem.q[j] * units.variables[j]) / units.hessianSizes[j];
    if (!(size > 0 && size < Infinity)) continue;
    sum += exponentOf(size);
    count++;
  }
  return count == 0 ? 1 : powerOfTwo(<i32>nearest(clamp(sum / count, -300, 300)));
}

/** The largest entry of the scaled P and q, before `cost`; without either, a soft row's penalty. */
function objectiveSize(problem: Problem, units: Units): f64 {
  let sizes = lanes.splat(0);
  for (let j = 0, n = problem.n; j < n; j += LANES) {
    const own = lanes.larger(at(units.hessianSizes, j), lanes.mul(lanes.abs(at(problem.q, j)), at(units.variables, j)));
    sizes = lanes.larger(sizes, lanes.keep(isPositive(at(units.columnSizes, j)), own));
  }
  let size = lanes.largest(sizes);
  for (let i = 0; i < problem.m && size == 0; i++)
    if (problem.penalty[i] < Infinity) size = problem.penalty[i] / units.rows[i];
  return size;
}

/**
 * A variable in neither P nor A has only its cost to give it a unit. An empty row takes the unit in which a typical
 * length is 1, so that a side of rounding size stays that.
 */
function placeLoners(problem: Problem, units: Units): void {
  for (let j = 0, n = problem.n, sizes = units.columnSizes; j < n; j++) {
    if (sizes[j] == 0 && problem.q[j] != 0)
      units.variables[j] = nearestPowerOfTwo(1 / (units.cost * abs(problem.q[j])));
  }
  for (let i = 0, m = problem.m, sizes = units.rowSizes; i < m; i++) {
    if (sizes[i] == 0)
      units.rows[i] = nearestPowerOfTwo(1 / larger(units.length, abs(clamp(0, problem.l[i], problem.u[i]))));
  }
}

/** Gives P a unit diagonal where it has one, which is the same start whatever the caller's units. Returns whether all of it is positive. */
function startFromDiagonal(problem: Problem, d: Vector): bool {
  const P = problem.P,
    one = lanes.splat(1);
  let least = one;
  for (let j = 0, n = problem.n; j < n; j += LANES) {
    const live = isPositive(at(d, j)),
      diagonal = lanes.of(P.diagonal(j), LANES > 1 && j + 1 < n ? P.diagonal(j + 1) : 1);
    put(d, j, lanes.keep(live, reciprocal(lanes.sqrt(lanes.choose(isZero(diagonal), one, lanes.abs(diagonal))))));
    least = lessened(least, live, diagonal);
  }
  return lanes.smallest(least) > 0;
}

function markLive(problem: Problem, marks: Vector): void {
  for (let j = 0, n = problem.n, lb = problem.lb, ub = problem.ub; j < n; j += LANES)
    put(marks, j, lanes.keep(lanes.within(j, n), lanes.ifGreater(at(ub, j), at(lb, j), lanes.splat(1))));
}

/** Brings the entries of P and A near 1, and sets the sizes. */
export function balanceMatrices(problem: Problem, units: Units): void {
  const d = units.variables,
    e = units.rows,
    dense = problem.P.dense && problem.At.dense;
  markLive(problem, d);
  // A dense P with a positive diagonal sets the variables' units by itself, in one pass where Ruiz's method needs several.
  const direct = (dense || problem.m == 0) && startFromDiagonal(problem, d) && dense;
  if (direct) markLive(problem, units.columnSizes);
  else {
    if (problem.m > 0) markLive(problem, d);
    fill(problem.m, 1, e);
    for (let pass = 0; pass < MAX_PASSES; pass++) if (ruizPass(problem, d, e, units.columnSizes)) break;
  }
  columnSizes(problem.At, d, units.rowSizes);
  hessianSizes(problem, d, units.hessianSizes);
  for (let i = 0, m = direct ? problem.m : 0, sizes = units.rowSizes; i < m; i += LANES)
    put(e, i, reciprocal(lanes.choose(isPositive(at(sizes, i)), at(sizes, i), lanes.splat(1))));
}

/** Takes the matrices of `source`, and the vectors of `problem`, which has no part of a fixed variable. */
export function equilibrate(source: Problem, problem: Problem, units: Units): void {
  balanceMatrices(source, units);
  fitUnits(problem, units);
}

/** Completes units that balance the matrices, by a length and a cost that fit the vectors. */
export function fitUnits(problem: Problem, units: Units): void {
  const n = problem.n,
    d = units.variables,
    e = units.rows;
  for (let j = 0; j < n; j += LANES) put(d, j, lanes.add(at(d, j), lanes.keep(isZero(at(d, j)), lanes.splat(1))));
  // Multiplying d and dividing e by one number keeps the scaled A, and sets the length of x̂.
  const length = typicalLength(problem, units);
  let curvature = lanes.splat(0);
  units.length = length;
  units.shortest /= length;
  for (let j = 0, lb = problem.lb, ub = problem.ub, live = units.live, sizes = units.hessianSizes; j < n; j += LANES) {
    const factor = nearestPowersOfTwo(timesEach(length, at(d, j))),
      size = timesEach(length * length, at(sizes, j));
    put(d, j, factor);
    put(live, j, lanes.ifGreater(at(ub, j), at(lb, j), factor));
    put(sizes, j, size);
    curvature = lanes.larger(curvature, size);
  }
  for (let i = 0, m = problem.m, inverse = 1 / length; i < m; i += LANES)
    put(e, i, nearestPowersOfTwo(timesEach(inverse, at(e, i))));
  fitCost(problem, units, lanes.largest(curvature));
}

/** The last step, and with `shortest` all that q changes if the sides give the length. `curvature` is before `cost`. */
export function fitCost(problem: Problem, units: Units, curvature: f64): void {
  const size = objectiveSize(problem, units);
  units.cost = size > 0 ? nearestPowerOfTwo(1 / size) : 1;
  units.curvature = curvature * units.cost;
  placeLoners(problem, units);
}

/** Units serve new vectors as long as the typical length and the objective stay within this factor of 1. */
const DRIFT: f64 = 256;

/** After a change of the vectors alone: returns whether the units still serve, and if so brings them up to date. */
export function keepUnits(problem: Problem, units: Units): bool {
  const length = typicalLength(problem, units),
    size = objectiveSize(problem, units) * units.cost;
  placeLoners(problem, units);
  return length < DRIFT && length * DRIFT > 1 && size < DRIFT && (size * DRIFT > 1 || size == 0);
}
