// The reflective path from x along s, and the exact search on it: Coleman and Li (1992), sections 2 and 3.
import { makeHeap, siftDown } from "../heap";
import { columnDot, transposeTimes } from "../matrix";
import { Indices, Vector } from "../pointer";
import { clamp, dot, fill } from "../vector";
import { ScaledModel } from "./scaling";

@unmanaged
export class ReflectivePath {
  readonly model: ScaledModel;
  readonly s: Vector;
  /** At the last α evaluated: p(α) of (2.8), P·p(α), and the path's direction σ∘s. */
  readonly p: Vector;
  readonly Pp: Vector;
  readonly heading: Vector;
  /** For the exact search: at time t, the path has moved by t·heading + bend. */
  readonly bend: Vector;
  readonly breakpoints: Vector;
  readonly owners: Indices;
}

/** Walks to α by the transformation of Figure 4, and returns the change of the objective, q(x + p(α)) − q(x). */
export function walkPath(path: ReflectivePath, alpha: f64): f64 {
  const model = path.model,
    problem = model.problem,
    n = problem.n;
  for (let j = 0; j < n; j++) {
    // Distances are measured along s from x, so that a short step keeps its digits.
    const s = path.s[j],
      x = model.x[j],
      travel = alpha * abs(s);
    const ahead = s > 0 ? problem.ub[j] - x : x - problem.lb[j],
      width = problem.ub[j] - problem.lb[j];
    let moved = travel,
      heading = s;
    if (travel > ahead) {
      let past = travel - ahead;
      if (past > 2 * width) past = clamp(past - 2 * width * floor(past / (2 * width)), 0, 2 * width);
      moved = past <= width ? ahead - past : ahead + past - 2 * width;
      if (past <= width) heading = -s;
    }
    path.p[j] = s > 0 ? moved : -moved;
    path.heading[j] = heading;
  }
  transposeTimes(problem.P, path.p, path.Pp);
  return dot(n, model.g, path.p) + 0.5 * dot(n, path.p, path.Pp);
}

/** The breakpoints (2.7) ahead of the current place that come before `limit`, as a heap. Returns their number. */
function listBreakpoints(path: ReflectivePath, limit: f64): i32 {
  const problem = path.model.problem;
  let count = 0;
  for (let j = 0; j < problem.n; j++) {
    const d = path.heading[j],
      x = path.model.x[j];
    const room = d > 0 ? problem.ub[j] - x - path.p[j] : x - problem.lb[j] + path.p[j];
    if (d == 0 || !(room < limit * abs(d))) continue;
    path.breakpoints[count] = room / abs(d);
    path.owners[count++] = j;
  }
  makeHeap(count, path.breakpoints, path.owners);
  return count;
}

/**
 * Subroutine improve: Algorithm 7 from the last place walked to, at most `forward` on or `backward` back, whichever
 * is downhill, across at most `crossings` breakpoints. Returns the change of α.
 *
 * The paper updates the whole of w and x at a breakpoint, by (3.16) and (3.19). Only their j-th entries are read, so
 * here those are formed from column j of P when needed: a breakpoint costs that column and log n.
 */
export function improveOnPath(path: ReflectivePath, crossings: i32, forward: f64, backward: f64): f64 {
  const model = path.model,
    problem = model.problem,
    n = problem.n,
    P = problem.P,
    d = path.heading;
  let a1 = dot(n, model.g, d) + dot(n, path.Pp, d); // (3.13)
  const sense: f64 = a1 > 0 ? -1 : 1,
    limit = a1 > 0 ? backward : forward;
  if (a1 == 0) return 0;
  a1 *= sense;
  for (let j = 0; j < n; j++) d[j] *= sense;
  let a2: f64 = 0; // (3.14)
  for (let j = 0; j < n; j++) a2 += d[j] * columnDot(P, j, d);
  const count = listBreakpoints(path, limit);
  fill(n, 0, path.bend);
  let t: f64 = 0;
  while (true) {
    const beta = count > 0 && path.breakpoints[0] < limit ? path.breakpoints[0] : limit;
    if (a2 > 0 && t - a1 / a2 < beta) return sense * (t - a1 / a2); // step 1.3
    if (beta == limit || crossings-- == 0) return sense * beta;
    const j = path.owners[0],
      dj = d[j],
      wj = columnDot(P, j, d);
    const gj = model.g[j] + path.Pp[j] + beta * wj + columnDot(P, j, path.bend);
    a1 += (beta - t) * a2 - 2 * dj * gj; // (3.18)
    a2 += 4 * dj * (dj * P.entry(j, j) - wj); // (3.17)
    if (a1 >= 0) return sense * beta; // step 1.4
    d[j] = -dj; // (3.15)
    path.bend[j] += 2 * beta * dj;
    t = beta;
    siftDown(count, path.breakpoints, path.owners, 0, beta + (problem.ub[j] - problem.lb[j]) / abs(dj), j); // step 1.5
  }
}

/**
 * x ← x + p. The paper shortens a step that ends on a breakpoint, by (3.8). Here only the variables concerned stop
 * short: none gets nearer to a bound than `share` of its distance before the step.
 */
export function takePathStep(path: ReflectivePath, share: f64): void {
  const problem = path.model.problem,
    x = path.model.x;
  for (let j = 0; j < problem.n; j++) {
    const lb = problem.lb[j],
      ub = problem.ub[j];
    const lowest = lb > -Infinity ? lb + share * (x[j] - lb) : lb,
      highest = ub < Infinity ? ub - share * (ub - x[j]) : ub;
    x[j] = clamp(x[j] + path.p[j], lowest, highest);
  }
}
