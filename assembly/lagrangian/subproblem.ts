// The function φ of (3.13) in Gilbert and Joannopoulos (2015), whose H and g are P and q here. Its y is never stored.
// A row acts on x through its force w = λ + r(Ax − y̌), with y̌ of (3.15), capped at the penalty of a soft row. As Ax
// grows, w runs through five pieces: −penalty, a ramp, zero, a ramp, +penalty.
import { Matrix, symmetricTimes, transposeTimes } from "../matrix";
import { lagrangianGradient, Problem } from "../model/problem";
import { Vector } from "../pointer";
import { clamp, dot, larger } from "../vector";

@unmanaged
export class Subproblem {
  readonly problem: Problem;
  /** A by columns. */
  readonly A: Matrix;
  readonly x: Vector;
  readonly lambda: Vector;
  /** λ + r(Ax − u) and λ + r(Ax − l). Steps update them, since forming them anew would magnify rounding by r. */
  readonly upperForce: Vector;
  readonly lowerForce: Vector;
  readonly w: Vector;
  /** ∇φ of (3.16). */
  readonly g: Vector;
  /** The last step tried, with Ap and Pp. */
  readonly p: Vector;
  readonly Ap: Vector;
  readonly Pp: Vector;
  r: f64;
  /** ∇φ'p */
  slope: f64;
  /** The ∞-norms of the projected gradient on the free variables and on those at a bound. */
  freeNorm: f64;
  boundNorm: f64;

  /** Where piece k of row i ends, as a change of r·Ax. */
  kink(i: i32, k: i32): f64 {
    const penalty = this.problem.penalty[i];
    if (k < 2) return k == 0 ? -penalty - this.lowerForce[i] : -this.lowerForce[i];
    return k == 2 ? -this.upperForce[i] : penalty - this.upperForce[i];
  }

  /** The piece that row i is on, from 0 to 4. On a kink, it is the ramp. */
  piece(i: i32): i32 {
    const upper = this.upperForce[i],
      lower = this.lowerForce[i],
      penalty = this.problem.penalty[i];
    if (upper >= 0) return upper > penalty ? 4 : 3;
    return lower > 0 ? 2 : lower < -penalty ? 0 : 1;
  }

  /** The force after r·Ax has changed by `change`. */
  force(i: i32, change: f64): f64 {
    const penalty = this.problem.penalty[i];
    return clamp(clamp(0, this.upperForce[i] + change, this.lowerForce[i] + change), -penalty, penalty);
  }
}

/** The pieces with curvature: there the row belongs to the working set. */
export function isRamp(piece: i32): bool {
  return (piece & 1) == 1;
}

/** Entry j of the projected gradient of 3.3.2, for the gradient entry g. */
export function projectedEntry(problem: Problem, j: i32, x: f64, g: f64): f64 {
  return x == (g > 0 ? problem.lb[j] : problem.ub[j]) ? 0 : g;
}

function updateGradient(sub: Subproblem): void {
  const problem = sub.problem;
  let freeNorm: f64 = 0,
    boundNorm: f64 = 0;
  for (let i = 0; i < problem.m; i++) sub.w[i] = sub.force(i, 0);
  lagrangianGradient(problem, sub.x, sub.w, sub.g);
  for (let j = 0; j < problem.n; j++) {
    const x = sub.x[j],
      size = abs(projectedEntry(problem, j, x, sub.g[j]));
    if (problem.lb[j] < x && x < problem.ub[j]) freeNorm = larger(freeNorm, size);
    else boundNorm = larger(boundNorm, size);
  }
  sub.freeNorm = freeNorm;
  sub.boundNorm = boundNorm;
}

/** Starts the subproblem (2.3) for the current x, λ and r. */
export function openSubproblem(sub: Subproblem): void {
  const problem = sub.problem;
  transposeTimes(problem.At, sub.x, sub.Ap);
  for (let i = 0; i < problem.m; i++) {
    sub.upperForce[i] = sub.lambda[i] + sub.r * (sub.Ap[i] - problem.u[i]);
    sub.lowerForce[i] = sub.lambda[i] + sub.r * (sub.Ap[i] - problem.l[i]);
  }
  updateGradient(sub);
}

/** The integral of clamp(t, low, high) − clamp(start, low, high) from `start` to `start + change`. */
function rampArea(start: f64, change: f64, low: f64, high: f64): f64 {
  const end = start + change,
    before = clamp(start, low, high),
    after = clamp(end, low, high);
  if (before == start && after == end) return 0.5 * change * change;
  return before == after ? 0 : (after - before) * (0.5 * (after - before) + (end - after));
}

/** Sets p to the step from x to the projection of x + α·d, (3.18), and returns φ(x + p) − φ(x) without cancellation. */
export function tryStep(sub: Subproblem, d: Vector, alpha: f64): f64 {
  const problem = sub.problem,
    n = problem.n,
    p = sub.p;
  for (let j = 0; j < n; j++) p[j] = clamp(alpha * d[j], problem.lb[j] - sub.x[j], problem.ub[j] - sub.x[j]);
  symmetricTimes(problem.P, p, sub.Pp);
  transposeTimes(problem.At, p, sub.Ap);
  let area: f64 = 0;
  for (let i = 0; i < problem.m; i++) {
    const change = sub.r * sub.Ap[i],
      penalty = problem.penalty[i];
    area += rampArea(sub.upperForce[i], change, 0, penalty) + rampArea(sub.lowerForce[i], change, -penalty, 0);
  }
  sub.slope = dot(n, sub.g, p);
  return sub.slope + 0.5 * dot(n, p, sub.Pp) + area / sub.r;
}

/** A step this close to the room left was meant to reach the bound. */
const ARRIVED: f64 = 1 - 1e-14;

/** Takes the step last tried. Returns how many variables reached or left a bound, and rows changed their piece. */
export function takeStep(sub: Subproblem): i32 {
  const problem = sub.problem;
  let changes = 0;
  for (let j = 0; j < problem.n; j++) {
    const x = sub.x[j],
      p = sub.p[j],
      lb = problem.lb[j],
      ub = problem.ub[j];
    if (p == 0) continue;
    const moved = p <= ARRIVED * (lb - x) ? lb : p >= ARRIVED * (ub - x) ? ub : clamp(x + p, lb, ub);
    changes += <i32>(moved != x && (x == lb || x == ub || moved == lb || moved == ub));
    sub.x[j] = moved;
  }
  for (let i = 0; i < problem.m; i++) {
    const before = sub.piece(i);
    sub.upperForce[i] += sub.r * sub.Ap[i];
    sub.lowerForce[i] += sub.r * sub.Ap[i];
    const after = sub.piece(i);
    changes += <i32>(after != before && !(isRamp(before) && isRamp(after) && problem.l[i] == problem.u[i]));
  }
  updateGradient(sub);
  return changes;
}

/** d ← −∇ᴾφ. Returns the initial curvature of φ along it, as in 3.3.3. */
export function steepestDescent(sub: Subproblem, d: Vector): f64 {
  const problem = sub.problem;
  for (let j = 0; j < problem.n; j++) d[j] = -projectedEntry(problem, j, sub.x[j], sub.g[j]);
  symmetricTimes(problem.P, d, sub.Pp);
  transposeTimes(problem.At, d, sub.Ap);
  let curvature = dot(problem.n, d, sub.Pp);
  for (let i = 0; i < problem.m; i++) if (isRamp(sub.piece(i))) curvature += sub.r * sub.Ap[i] * sub.Ap[i];
  return curvature;
}

/** The ∞-norm of the projection of g at x: with g = A's, the first part of γˢ in (3.9). */
export function projectedNorm(problem: Problem, x: Vector, g: Vector): f64 {
  let norm: f64 = 0;
  for (let j = 0; j < problem.n; j++) norm = larger(norm, abs(projectedEntry(problem, j, x[j], g[j])));
  return norm;
}

/** The start of 3.6.1 when only multipliers are given: each variable on the bound that z pushes it against. */
export function startFromMultipliers(problem: Problem, z: Vector, x: Vector): void {
  for (let j = 0; j < problem.n; j++) {
    const bound = z[j] < 0 ? problem.lb[j] : problem.ub[j];
    if (z[j] != 0 && abs(bound) < Infinity) x[j] = bound;
  }
}
