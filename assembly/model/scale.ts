// The problem in its equilibrated units, and the way back. A fixed variable is a constant: it moves into q and the sides.
import { addColumn, columnDot, Matrix } from "../matrix";
import { Vector } from "../pointer";
import { at, clampEach, copy, put, reciprocal, timesEach } from "../vector";
import { Point, Problem } from "./problem";
import { equilibrate, keepUnits, Units } from "./units";

/** What is left of a side counts as zero within this share of the terms taken from it. */
const CANCELLED: f64 = 2 * f64.EPSILON;

function lessFixedPart(side: f64, part: f64, terms: f64): f64 {
  return abs(side - part) <= CANCELLED * terms ? 0 : side - part;
}

/** If any variable is fixed, gives `out` the vectors of the problem in which those are zero, and returns true. */
export function foldFixed(problem: Problem, units: Units, out: Problem): bool {
  const n = problem.n,
    lb = problem.lb,
    ub = problem.ub;
  let j = 0;
  while (j < n && lb[j] < ub[j]) j++;
  units.anyFixed = j < n;
  if (j == n) return false;
  copy(n, problem.q, out.q);
  for (; j < n; j++) if (lb[j] == ub[j] && lb[j] != 0) addColumn(problem.P, j, lb[j], out.q);
  for (j = 0; j < n; j++) {
    const fixed = lb[j] == ub[j];
    out.lb[j] = fixed ? 0 : lb[j];
    out.ub[j] = fixed ? 0 : ub[j];
    if (fixed) out.q[j] = 0;
  }
  for (let i = 0; i < problem.m; i++) {
    const columns = problem.At.rowsOf(i),
      values = problem.At.valuesOf(i);
    let part: f64 = 0,
      terms: f64 = 0;
    for (let p = 0, length = problem.At.length(i); p < length; p++) {
      const k = columns[p];
      if (lb[k] < ub[k]) continue;
      part += values[p] * lb[k];
      terms += abs(values[p] * lb[k]);
    }
    units.fixedParts[i] = part;
    out.l[i] = lessFixedPart(problem.l[i], part, terms);
    out.u[i] = lessFixedPart(problem.u[i], part, terms);
    out.penalty[i] = problem.penalty[i];
  }
  return true;
}

/** Gives each fixed variable its value, and the multiplier that balances it. */
function restoreFixed(problem: Problem, point: Point): void {
  const lb = problem.lb,
    ub = problem.ub,
    z = point.z;
  for (let j = 0; j < problem.n; j++) if (lb[j] == ub[j]) point.x[j] = lb[j];
  for (let j = 0; j < problem.n; j++) if (lb[j] == ub[j]) z[j] = 0 - (columnDot(problem.P, j, point.x) + problem.q[j]);
  for (let i = 0; i < problem.m; i++) {
    const y = point.y[i],
      columns = problem.At.rowsOf(i),
      values = problem.At.valuesOf(i);
    for (let p = 0, length = y == 0 ? 0 : problem.At.length(i); p < length; p++)
      if (lb[columns[p]] == ub[columns[p]]) z[columns[p]] -= values[p] * y;
  }
}

function scaleMatrix(M: Matrix, rowFactors: Vector, columnFactors: Vector, factor: f64, out: Matrix): void {
  const height = M.rows,
    cols = M.cols,
    colPtr = M.colPtr,
    rowIdx = M.rowIdx,
    values = M.values,
    scaled = out.values;
  if (M.dense) {
    // Two columns at a time. An odd one is done twice.
    for (let j = 0; j < cols; j += 2) {
      const next = min(j + 1, cols - 1),
        first = lanes.splat(factor * columnFactors[j]),
        second = lanes.splat(factor * columnFactors[next]),
        a = values.from(j * height),
        b = values.from(next * height),
        outA = scaled.from(j * height),
        outB = scaled.from(next * height);
      let i = 0;
      for (; i + LANES <= height; i += LANES) {
        const factors = at(rowFactors, i);
        put(outA, i, lanes.mul(lanes.mul(first, factors), at(a, i)));
        put(outB, i, lanes.mul(lanes.mul(second, factors), at(b, i)));
      }
      if (i == height) continue;
      outA[i] = lanes.first(first) * rowFactors[i] * a[i];
      outB[i] = lanes.first(second) * rowFactors[i] * b[i];
    }
    return;
  }
  for (let j = 0, p = 0; j < cols; j++) {
    const columnFactor = factor * columnFactors[j];
    for (const end = colPtr[j + 1]; p < end; p++) scaled[p] = columnFactor * rowFactors[rowIdx[p]] * values[p];
  }
}

/** Writes P and A in the units; `out` has the same patterns. */
export function scaleMatrices(problem: Problem, units: Units, out: Problem): void {
  scaleMatrix(problem.P, units.live, units.live, units.cost, out.P);
  out.P.single = problem.P.single;
  scaleMatrix(problem.At, units.live, units.rows, 1, out.At);
}

export function scaleVectors(problem: Problem, units: Units, out: Problem): void {
  const d = units.variables,
    e = units.rows,
    cost = units.cost;
  for (let j = 0, n = problem.n; j < n; j += LANES) {
    const inverse = reciprocal(at(d, j));
    put(out.q, j, timesEach(cost, lanes.mul(at(problem.q, j), at(d, j))));
    put(out.lb, j, lanes.mul(at(problem.lb, j), inverse));
    put(out.ub, j, lanes.mul(at(problem.ub, j), inverse));
  }
  for (let i = 0, m = problem.m; i < m; i += LANES) {
    const factor = at(e, i);
    put(out.l, i, lanes.mul(at(problem.l, i), factor));
    put(out.u, i, lanes.mul(at(problem.u, i), factor));
    put(out.penalty, i, timesEach(cost, lanes.div(at(problem.penalty, i), factor)));
  }
}

/** Which units a problem is scaled in. */
export enum UnitChoice {
  New,
  /** The old ones while they serve. Only the vectors have changed. */
  KeptIfFit,
  /** Those of another problem with the same matrices and fixed variables. */
  Borrowed,
}

/** Writes the problem in the units into `out`, which has the same patterns. Returns whether it wrote the matrices. */
export function scaleProblem(problem: Problem, units: Units, choice: UnitChoice, out: Problem): bool {
  const vectors = foldFixed(problem, units, out) ? out : problem,
    kept = choice == UnitChoice.KeptIfFit && keepUnits(vectors, units);
  if (!kept && choice != UnitChoice.Borrowed) equilibrate(problem, vectors, units);
  if (!kept) scaleMatrices(problem, units, out);
  scaleVectors(vectors, units, out);
  return !kept;
}

/** From the caller's units to those of `scaled`, and within its bounds. Any of x, y and z may be absent, for zero. */
export function scalePoint(scaled: Problem, units: Units, x: Vector, y: Vector, z: Vector, out: Point): void {
  const cost = units.cost,
    zero = lanes.splat(0);
  for (let j = 0, n = scaled.n; j < n; j += LANES) {
    const free = x.present ? lanes.div(at(x, j), at(units.variables, j)) : zero;
    put(out.x, j, clampEach(free, at(scaled.lb, j), at(scaled.ub, j)));
    put(out.z, j, z.present ? lanes.mul(timesEach(cost, at(z, j)), at(units.live, j)) : zero);
  }
  for (let i = 0, m = scaled.m; i < m; i += LANES)
    put(out.y, i, y.present ? lanes.div(timesEach(cost, at(y, i)), at(units.rows, i)) : zero);
}

/** From the scaled units to the caller's. */
export function unscalePoint(problem: Problem, units: Units, point: Point, out: Point): void {
  const d = units.variables,
    e = units.rows,
    inverseCost = 1 / units.cost;
  for (let j = 0, n = problem.n; j < n; j += LANES) {
    put(out.x, j, lanes.mul(at(point.x, j), at(d, j)));
    put(out.z, j, timesEach(inverseCost, lanes.div(at(point.z, j), at(d, j))));
  }
  for (let i = 0, m = problem.m; i < m; i += LANES)
    put(out.y, i, timesEach(inverseCost, lanes.mul(at(point.y, i), at(e, i))));
  if (units.anyFixed) restoreFixed(problem, out);
}
