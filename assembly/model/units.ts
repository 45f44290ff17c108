// Equilibration: units in which the entries of P and A, and a typical x, are near 1. All factors are powers of two,
// so the scaled problem is exactly the caller's, and a variable on a scaled bound is exactly on the caller's bound.
import { Matrix } from "../matrix";
import { Vector } from "../pointer";
import { clamp, fill, larger, smaller } from "../vector";
import { Point, Problem } from "./problem";

/** x = variables∘x̂; row i is multiplied by rows[i], and the objective by `cost`. */
@unmanaged
export class Units {
  readonly variables: Vector;
  readonly rows: Vector;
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

function exponentOf(value: f64): i32 {
  return ((<i32>(reinterpret<u64>(value * Math.SQRT2) >> 52)) & 0x7ff) - 1023;
}

function powerOfTwo(exponent: i32): f64 {
  return reinterpret<f64>((<u64>(exponent + 1023)) << 52);
}

function nearestPowerOfTwo(value: f64): f64 {
  return powerOfTwo(exponentOf(clamp(value, 1 / LARGEST_FACTOR, LARGEST_FACTOR)));
}

/** The largest |M[i][j]|·d[i]. */
function columnSize(M: Matrix, j: i32, d: Vector): f64 {
  const rows = M.rowsOf(j),
    values = M.valuesOf(j);
  let size: f64 = 0;
  for (let p = 0, length = M.length(j); p < length; p++) size = larger(size, abs(values[p]) * d[rows[p]]);
  return size;
}

/** sizes ← the largest entry of each column of DPD. Returns the largest of all. */
function hessianSizes(problem: Problem, d: Vector, sizes: Vector): f64 {
  let largest: f64 = 0;
  for (let j = 0; j < problem.n; j++) {
    sizes[j] = columnSize(problem.P, j, d) * d[j];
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

/** Exponents of lengths, for their geometric mean and their extremes. */
@unmanaged
export class Lengths {
  sum: f64;
  count: i32;
  least: f64;
  greatest: f64;
  /** Lengths up to this are left out. */
  noise: f64;
}

/** Sides this far below the greatest are what rounding made of a zero… */
const NOISE: f64 = 1e-10;
/** …unless that is a side this large which zero satisfies, and so may only stand for infinity. */
const BIG: f64 = 1e10;

function noteLength(lengths: Lengths, value: f64): void {
  const size = abs(value);
  if (!(size > lengths.noise && size < Infinity)) return;
  lengths.least = lengths.count == 0 ? size : smaller(lengths.least, size);
  lengths.sum += exponentOf(size);
  lengths.count++;
}

function noteRange(lengths: Lengths, lower: f64, upper: f64, unit: f64): void {
  noteLength(lengths, lower * unit);
  noteLength(lengths, upper * unit);
  if (lower > -BIG) lengths.greatest = larger(lengths.greatest, abs(lower) * unit);
  if (upper < BIG) lengths.greatest = larger(lengths.greatest, abs(upper) * unit);
}

function noteSides(problem: Problem, units: Units, sizes: Vector, lengths: Lengths): void {
  const d = units.variables;
  lengths.sum = lengths.count = 0;
  for (let i = 0; i < problem.m; i++) {
    if (columnSize(problem.At, i, d) > 0) noteRange(lengths, problem.l[i], problem.u[i], units.rows[i]);
  }
  for (let j = 0; j < problem.n; j++) if (sizes[j] > 0) noteRange(lengths, problem.lb[j], problem.ub[j], 1 / d[j]);
}

/** The typical length of x̂: from the sides and bounds or, where those are all zero, from q against P. */
function typicalLength(problem: Problem, units: Units, hessian: Vector, sizes: Vector, lengths: Lengths): f64 {
  noteSides(problem, units, sizes, lengths);
  lengths.noise = NOISE * lengths.greatest;
  if (lengths.least <= lengths.noise) noteSides(problem, units, sizes, lengths);
  let mean = lengths.sum / lengths.count;
  lengths.noise = 0;
  for (let j = 0; j < problem.n; j++) noteLength(lengths, (problem.q[j] * units.variables[j]) / hessian[j]);
  if (lengths.count == 0) return (lengths.least = 1);
  if (mean != mean) mean = lengths.sum / lengths.count;
  return powerOfTwo(<i32>nearest(clamp(mean, -300, 300)));
}

/** Chooses the units. Workspace: sizes[n], hessian[n], and zeroed `lengths`. */
export function equilibrate(problem: Problem, units: Units, sizes: Vector, hessian: Vector, lengths: Lengths): void {
  const n = problem.n,
    m = problem.m,
    d = units.variables,
    e = units.rows,
    q = problem.q;
  fill(n, 1, d);
  fill(m, 1, e);
  // Without rows, a unit diagonal is the same start whatever the caller's units.
  for (let j = 0; j < n && m == 0; j++) if (problem.P.entry(j, j) != 0) d[j] = 1 / sqrt(abs(problem.P.entry(j, j)));
  for (let pass = 0; pass < MAX_PASSES; pass++) if (ruizPass(problem, d, e, sizes)) break;

  // Multiplying d and dividing e by one number keeps the scaled A, and sets the length of x̂.
  hessianSizes(problem, d, hessian);
  const length = typicalLength(problem, units, hessian, sizes, lengths);
  units.shortest = lengths.least / length;
  for (let j = 0; j < n; j++) d[j] = nearestPowerOfTwo(d[j] * length);
  for (let i = 0; i < m; i++) e[i] = nearestPowerOfTwo(e[i] / length);

  const curvature = hessianSizes(problem, d, hessian);
  let slope: f64 = 0;
  for (let j = 0; j < n; j++) if (sizes[j] > 0) slope = larger(slope, abs(q[j]) * d[j]);
  let size = larger(curvature, slope);
  for (let i = 0; i < m && size == 0; i++) if (problem.penalty[i] < Infinity) size = problem.penalty[i] / e[i];
  units.cost = size > 0 ? nearestPowerOfTwo(1 / size) : 1;
  units.curvature = curvature * units.cost;
  // A variable in neither P nor A has only its cost to give it a unit, and an empty row none: it takes
  // the unit in which a typical length is 1, so that a side of rounding size stays that.
  for (let j = 0; j < n; j++) if (sizes[j] == 0 && q[j] != 0) d[j] = nearestPowerOfTwo(1 / (units.cost * abs(q[j])));
  for (let i = 0; i < m; i++) {
    const side = abs(clamp(0, problem.l[i], problem.u[i]));
    if (side * e[i] > 1 && columnSize(problem.At, i, d) == 0) e[i] = nearestPowerOfTwo(1 / side);
  }
}

function scaleMatrix(M: Matrix, rowFactors: Vector, columnFactors: Vector, factor: f64, out: Matrix): void {
  for (let j = 0; j < M.cols; j++) {
    const rows = M.rowsOf(j),
      values = M.valuesOf(j),
      scaled = out.valuesOf(j),
      columnFactor = factor * columnFactors[j];
    for (let p = 0, length = M.length(j); p < length; p++) scaled[p] = values[p] * rowFactors[rows[p]] * columnFactor;
  }
}

/** Writes the problem in the units; `out` has the same patterns. */
export function scaleProblem(problem: Problem, units: Units, out: Problem): void {
  const d = units.variables,
    e = units.rows,
    cost = units.cost;
  scaleMatrix(problem.P, d, d, cost, out.P);
  scaleMatrix(problem.At, d, e, 1, out.At);
  for (let j = 0; j < problem.n; j++) {
    out.q[j] = problem.q[j] * d[j] * cost;
    out.lb[j] = problem.lb[j] / d[j];
    out.ub[j] = problem.ub[j] / d[j];
  }
  for (let i = 0; i < problem.m; i++) {
    out.l[i] = problem.l[i] * e[i];
    out.u[i] = problem.u[i] * e[i];
    out.penalty[i] = (problem.penalty[i] / e[i]) * cost;
  }
}

/** From the scaled units to the caller's. */
export function unscalePoint(problem: Problem, units: Units, point: Point, out: Point): void {
  const d = units.variables,
    e = units.rows,
    inverseCost = 1 / units.cost;
  for (let j = 0; j < problem.n; j++) {
    out.x[j] = point.x[j] * d[j];
    out.z[j] = (point.z[j] / d[j]) * inverseCost;
  }
  for (let i = 0; i < problem.m; i++) out.y[i] = point.y[i] * e[i] * inverseCost;
}
