// The iterate and the working set of Crespo Menéndez (2021). Constraint k is variable k, or row k − n. A bound is a
// fixed variable, not a row, and a soft row is its own ℓ1 term, with no slack variable.
import { addColumn, columnDot, times, transposeTimes } from "../matrix";
import { isWorking, Place } from "../model/place";
import { distance, Point, Problem } from "../model/problem";
import {
  fixVariable,
  freeVariable,
  holdRow,
  moveRows,
  releaseRow,
  resetNullSpace,
  solveMultipliers,
} from "../nullspace/basis";
import { NullSpace } from "../nullspace/space";
import { Indices, Vector } from "../pointer";
import { combine, larger, maxAbs, project } from "../vector";

/** A value within this share of the size of x from a side is on it. */
export const ON_SIDE: f64 = 1e-13;
/** A row is dependent on the working set if less than this share of it lies outside. */
const DEPENDENT: f64 = 1e-7;

@unmanaged
export class WorkingSet {
  readonly problem: Problem;
  readonly point: Point;
  readonly space: NullSpace;
  /** n + m entries each. A stamp equal to `epoch` says that releasing the constraint did not move this x. */
  readonly places: Indices;
  readonly stamps: Indices;
  readonly Px: Vector;
  readonly Ax: Vector;
  /** The gradient with the terms of the violated rows: g of section 3.3. */
  readonly g: Vector;
  /** In the first phase, 3.4, the objective is the violation of the hard rows and nothing else. */
  firstPhase: bool;
  /** Grows with each step that moves x, which makes all the stamps out of date at once. */
  epoch: i32;
  /** The largest of the terms that add up to g. Its rounding errors are a share of this. */
  gradientSize: f64;
  /** ‖x‖∞ */
  length: f64;

  /** What a unit of violation costs in this phase. */
  weight(k: i32): f64 {
    const weight = this.problem.weight(k);
    return this.firstPhase && k >= this.problem.n ? <f64>(weight == Infinity) : weight;
  }
}

/** Sets g, and y to the subgradients of the rows outside the working set. Returns the largest violation of a hard row. */
export function updateSubgradient(W: WorkingSet): f64 {
  const problem = W.problem,
    n = problem.n,
    y = W.point.y,
    kept = <f64>!W.firstPhase;
  let size = kept * larger(maxAbs(n, W.Px), maxAbs(n, problem.q)),
    violation: f64 = 0;
  combine(n, kept, W.Px, kept, problem.q, W.g);
  for (let i = 0; i < problem.m; i++) {
    const place = W.places[n + i];
    y[i] = abs(place) == Place.Above ? 0.5 * place * W.weight(n + i) : 0;
    if (y[i] == 0) continue;
    addColumn(problem.At, i, y[i], W.g);
    size = larger(size, abs(y[i]));
    if (problem.penalty[i] == Infinity) violation = larger(violation, distance(W.Ax[i], problem.l[i], problem.u[i]));
  }
  W.gradientSize = size;
  W.length = maxAbs(n, W.point.x);
  return violation;
}

/** Puts x back on the working rows, which steps leave by rounding, and forms Px and Ax anew. */
export function refreshPoint(W: WorkingSet): void {
  const problem = W.problem,
    S = W.space,
    x = W.point.x;
  for (let c = 0; c < S.held; c++) {
    const i = S.rows[c];
    S.w[c] = (W.places[problem.n + i] == Place.AtLower ? problem.l[i] : problem.u[i]) - columnDot(problem.At, i, x);
  }
  moveRows(S, x);
  project(problem.n, problem.lb, problem.ub, x);
  times(problem.P, x, W.Px);
  transposeTimes(problem.At, x, W.Ax);
  W.length = maxAbs(problem.n, x);
}

/** Starts the first phase at x, with the variables on their bounds fixed. */
export function openWorkingSet(W: WorkingSet): void {
  const problem = W.problem,
    x = W.point.x;
  W.places.fill(problem.n + problem.m, Place.Inside);
  for (let j = 0; j < problem.n; j++) {
    W.places[j] = x[j] == problem.lb[j] ? Place.AtLower : x[j] == problem.ub[j] ? Place.AtUpper : Place.Inside;
    W.g[j] = <f64>(W.places[j] == Place.Inside);
  }
  resetNullSpace(W.space, W.g);
  W.firstPhase = true;
  W.epoch++;
  refreshPoint(W);
}

/** Places row i by its value, unless it is in the working set. On a side, it joins that if it is independent. */
export function placeRow(W: WorkingSet, i: i32): void {
  const k = W.problem.n + i,
    value = W.Ax[i],
    l = W.problem.l[i],
    u = W.problem.u[i],
    near = ON_SIDE * W.length;
  if (isWorking(W.places[k])) return;
  const weight = W.weight(k),
    violated = value < l - near || value > u + near;
  W.places[k] = Place.Inside;
  if (weight == 0) return;
  if (violated && weight < Infinity) W.places[k] = value < l ? Place.Below : Place.Above;
  else if ((value <= l + near || value >= u - near) && holdRow(W.space, i, DEPENDENT)) {
    W.places[k] = value <= l + near ? Place.AtLower : Place.AtUpper;
  }
}

/** Adds constraint k at this side. */
export function addConstraint(W: WorkingSet, k: i32, side: Place): void {
  const n = W.problem.n;
  if (k < n) {
    W.point.x[k] = side == Place.AtLower ? W.problem.lower(k) : W.problem.upper(k);
    fixVariable(W.space, k);
  } else if (!holdRow(W.space, k - n, 0)) return;
  W.places[k] = side;
}

/** Sets y on the working rows by (2.28), and z. */
export function computeMultipliers(W: WorkingSet): void {
  const problem = W.problem,
    S = W.space,
    z = W.point.z;
  solveMultipliers(S, W.g);
  for (let j = 0; j < problem.n; j++) z[j] = -W.g[j];
  for (let c = 0; c < S.held; c++) {
    W.point.y[S.rows[c]] = S.w[c];
    addColumn(problem.At, S.rows[c], -S.w[c], z);
  }
  for (let j = 0; j < problem.n; j++) if (!isWorking(W.places[j])) z[j] = 0;
}

/** Constraint k's multiplier, positive if it pushes the way that its side should. */
function pressure(W: WorkingSet, k: i32): f64 {
  return W.places[k] * (k < W.problem.n ? W.point.z[k] : W.point.y[k - W.problem.n]);
}

/** s of section 3.3: how far the multiplier lies within its interval. */
function margin(W: WorkingSet, k: i32): f64 {
  const force = pressure(W, k),
    weight = W.weight(k);
  return W.problem.lower(k) == W.problem.upper(k) ? weight - abs(force) : min(force, weight - force);
}

/**
 * The working constraint whose margin is below `threshold`, and least; or −1. If `turn` is not negative, it is the
 * first such constraint from index `turn` on instead: with 0, that is Bland's rule.
 */
export function chooseRelease(W: WorkingSet, threshold: f64, turn: i32): i32 {
  const count = W.problem.n + W.problem.m;
  let best = -1;
  for (let step = 0, k = turn > 0 ? turn % count : 0; step < count; step++, k = k + 1 < count ? k + 1 : 0) {
    if (!isWorking(W.places[k]) || W.stamps[k] == W.epoch || !(margin(W, k) < threshold)) continue;
    if (turn >= 0) return k;
    threshold = margin(W, k);
    best = k;
  }
  return best;
}

/** Releases constraint k to the place that its multiplier points to, which is σ of (3.8). */
export function releaseConstraint(W: WorkingSet, k: i32): void {
  const S = W.space,
    force = pressure(W, k),
    side = W.places[k];
  if (W.problem.lower(k) == W.problem.upper(k)) W.places[k] = force > 0 ? 2 * side : -2 * side;
  else W.places[k] = force > 0.5 * W.weight(k) ? 2 * side : Place.Inside;
  if (k < W.problem.n) freeVariable(S, k);
  else {
    let p = 0;
    while (S.rows[p] != k - W.problem.n) p++;
    releaseRow(S, p);
  }
}
