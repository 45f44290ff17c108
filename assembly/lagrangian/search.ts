// The first minimum of φ along the projected path (3.18), exactly. The path bends where a variable reaches a bound,
// and φ's curvature changes where a row passes a kink. Each event costs one column of P and of A.
import { makeHeap, popHeap, pushHeap } from "../heap";
import { columnDot, transposeTimes } from "../matrix";
import { Indices, Vector } from "../pointer";
import { clear, larger } from "../vector";
import { isRamp, Subproblem } from "./subproblem";

@unmanaged
export class PathSearch {
  readonly sub: Subproblem;
  /** At step length t, x has moved by t·heading + parked, and r·Ax by t·rate + lag. `parked` holds what has hit a bound. */
  readonly heading: Vector;
  readonly parked: Vector;
  readonly rate: Vector;
  readonly lag: Vector;
  readonly pieces: Indices;
  /** When each row next changes its piece. An event in the heap for another time is out of date. */
  readonly due: Vector;
  /** The heap of events, with room for n + m + the nonzeros of A. Row i is item n + i. */
  readonly times: Vector;
  readonly items: Indices;
  count: i32;
  slope: f64;
  curvature: f64;
}

/** Below this share of the initial slope, the path is as good as flat, and following it would only send x far away. */
const SPENT_SLOPE: f64 = 1e-8;

function nextKink(search: PathSearch, i: i32): f64 {
  const rate = search.rate[i],
    k = search.pieces[i] - <i32>(rate < 0);
  return rate == 0 || k < 0 || k > 3 ? Infinity : (search.sub.kink(i, k) - search.lag[i]) / rate;
}

function schedule(search: PathSearch, i: i32, now: f64): void {
  const time = larger(now, nextKink(search, i));
  search.due[i] = time;
  if (time < Infinity) pushHeap(search.count++, search.times, search.items, time, search.sub.problem.n + i);
}

function rowCurvature(search: PathSearch, i: i32): f64 {
  return isRamp(search.pieces[i]) ? (search.rate[i] * search.rate[i]) / search.sub.r : 0;
}

function openSearch(search: PathSearch, d: Vector): void {
  const sub = search.sub,
    problem = sub.problem,
    n = problem.n,
    heading = search.heading;
  let count = 0,
    slope: f64 = 0,
    curvature: f64 = 0;
  for (let j = 0; j < n; j++) {
    const time = ((d[j] > 0 ? problem.ub[j] : problem.lb[j]) - sub.x[j]) / d[j];
    heading[j] = d[j] != 0 && time > 0 ? d[j] : 0;
    if (heading[j] == 0 || time == Infinity) continue;
    search.times[count] = time;
    search.items[count++] = j;
  }
  for (let j = 0; j < n; j++) {
    if (heading[j] == 0) continue;
    slope += heading[j] * sub.g[j];
    curvature += heading[j] * columnDot(problem.P, j, heading);
  }
  clear(n, search.parked);
  clear(problem.m, search.lag);
  transposeTimes(problem.At, heading, search.rate);
  for (let i = 0; i < problem.m; i++) {
    search.rate[i] *= sub.r;
    search.pieces[i] = sub.piece(i);
    curvature += rowCurvature(search, i);
    search.due[i] = larger(0, nextKink(search, i));
    if (search.due[i] == Infinity) continue;
    search.times[count] = search.due[i];
    search.items[count++] = n + i;
  }
  makeHeap(count, search.times, search.items);
  search.count = count;
  search.slope = slope;
  search.curvature = curvature;
}

/** Variable j reaches its bound at time t, and stays there. */
function park(search: PathSearch, j: i32, t: f64): void {
  const sub = search.sub,
    P = sub.problem.P,
    dj = search.heading[j],
    Pd = columnDot(P, j, search.heading);
  const rows = sub.A.rowsOf(j),
    values = sub.A.valuesOf(j);
  let gj = sub.g[j] + t * Pd + columnDot(P, j, search.parked);
  search.curvature += dj * (dj * P.entry(j, j) - 2 * Pd);
  for (let p = 0, length = sub.A.length(j); p < length; p++) {
    const i = rows[p],
      lost = sub.r * values[p] * dj;
    gj += values[p] * (sub.force(i, t * search.rate[i] + search.lag[i]) - sub.w[i]);
    search.curvature -= rowCurvature(search, i);
    search.rate[i] -= lost;
    search.lag[i] += t * lost;
    search.curvature += rowCurvature(search, i);
    schedule(search, i, t);
  }
  search.slope -= dj * gj;
  search.heading[j] = 0;
  search.parked[j] = t * dj;
}

function passKink(search: PathSearch, i: i32, t: f64): void {
  search.curvature -= rowCurvature(search, i);
  search.pieces[i] += search.rate[i] > 0 ? 1 : -1;
  search.curvature += rowCurvature(search, i);
  schedule(search, i, t);
}

/** The step length along d at which the path first bends or φ's curvature first changes, or Infinity. */
export function firstEvent(search: PathSearch, d: Vector): f64 {
  openSearch(search, d);
  while (search.count > 0 && search.times[0] == 0) popHeap(search.count--, search.times, search.items);
  return search.count > 0 ? search.times[0] : Infinity;
}

/** Returns the step length along d, or Infinity if φ falls for ever. `heading` is left as the path's last direction. */
export function searchPath(search: PathSearch, d: Vector): f64 {
  const n = search.sub.problem.n;
  openSearch(search, d);
  const spent = SPENT_SLOPE * search.slope;
  let t: f64 = 0;
  while (search.slope < spent) {
    const next = search.count > 0 ? search.times[0] : Infinity,
      item = search.items[0];
    if (search.curvature > 0 && t - search.slope / search.curvature < next) return t - search.slope / search.curvature;
    if (search.count == 0) return Infinity;
    popHeap(search.count--, search.times, search.items);
    if (item >= n && search.due[item - n] != next) continue;
    search.slope += (next - t) * search.curvature;
    t = next;
    if (item < n) park(search, item, t);
    else passKink(search, item - n, t);
  }
  return t;
}
