// Conjugate gradients on one face: the system (3.34) of Gilbert and Joannopoulos (2015), with M of (3.43).
import { Factor, solveFactored } from "../cholesky/factor";
import { solveCondensed } from "../condensed/solve";
import { Condensed } from "../condensed/structure";
import { addColumn, columnDot, symmetricTimes } from "../matrix";
import { Indices, Vector } from "../pointer";
import { addScaled, clear, combine, dot, larger } from "../vector";
import { isRamp, projectedEntry, Subproblem } from "./subproblem";

export enum Preconditioner {
  None,
  Diagonal,
  Cholesky,
}

export enum Strategy {
  HitAndFix,
  MoreToraldo,
  /** Solve the system, whatever the bounds. */
  Plain,
}

/** Why the iterations paused. */
export enum Pause {
  /** The slice is used up; call again. */
  Slice,
  Solved,
  /** Hit-and-fix has fixed a variable or a row. */
  Hit,
  /** T₁ and T₂ of (3.37): progress is slow, and the iterate is outside the box. */
  Outside,
  /** T₁ and T₃: progress is slow, and Rosen's criterion says that this is the wrong face. */
  WrongFace,
  /** The direction has no curvature: a candidate for (3.53). */
  Flat,
}

/** ε_ℓ of T₁'' and ε_r of T₁'. */
const SLOW_DECREASE: f64 = 0.1;
const SMALL_RESIDUAL: f64 = 1e-3;
/** A curvature below this share of ‖d‖², in the equilibrated units, is rounding. */
const FLAT: f64 = 1e-15;

@unmanaged
export class Conjugate {
  readonly sub: Subproblem;
  /** n + m marks: 1 for a free variable (V_B) and for a row in the working set (W_I or E). */
  readonly face: Vector;
  /** Each row's piece when it was marked. */
  readonly pieces: Indices;
  /** The sum of the steps so far, and A times it. */
  readonly step: Vector;
  readonly Astep: Vector;
  /** The iterated gradient of φ̃, (3.40), on every variable. */
  readonly residual: Vector;
  /** n + m entries: the preconditioned residual. */
  readonly z: Vector;
  readonly d: Vector;
  readonly Ad: Vector;
  readonly Md: Vector;
  /** The inverse of M's diagonal. */
  readonly diagonal: Vector;
  /** The Cholesky preconditioner is one of these two. */
  factor: Factor;
  condensed: Condensed;
  isCondensed: bool;
  preconditioner: Preconditioner;
  strategy: Strategy;
  /** The threshold γ_R of Rosen's criterion. */
  rosen: f64;
  tolerance: f64;
  iterations: i32;
  /** residual'z, or 0 to restart from steepest descent. */
  rz: f64;
  firstNorm: f64;
  norm: f64;
  bestDecrease: f64;
  /** What the last hit was: variable j, or row i as n + i. */
  blocker: i32;
}

/** Marks the face at x. With `release`, only the binding bounds of 3.3.7 stay fixed. */
export function markFace(cg: Conjugate, release: bool): void {
  const sub = cg.sub,
    problem = sub.problem,
    n = problem.n;
  for (let j = 0; j < n; j++) {
    const x = sub.x[j],
      inside = problem.lb[j] < x && x < problem.ub[j];
    cg.face[j] = <f64>(inside || (release && projectedEntry(problem, j, x, sub.g[j]) != 0));
  }
  for (let i = 0; i < problem.m; i++) {
    cg.pieces[i] = sub.piece(i);
    cg.face[n + i] = <f64>isRamp(cg.pieces[i]);
  }
}

/** How many marks differ between two faces. */
export function countDifferences(n: i32, a: Vector, b: Vector): i32 {
  let count = 0;
  for (let k = 0; k < n; k++) count += <i32>(a[k] != b[k]);
  return count;
}

/** The diagonal preconditioner of 3.3.5. The regularization makes a zero entry's variable dominate, as (3.54) wants. */
export function invertDiagonal(cg: Conjugate, regularization: f64): void {
  const sub = cg.sub,
    n = sub.problem.n;
  for (let j = 0; j < n; j++) {
    const rows = sub.A.rowsOf(j),
      values = sub.A.valuesOf(j);
    let sum: f64 = 0;
    for (let p = 0, length = sub.A.length(j); p < length; p++) sum += cg.face[n + rows[p]] * values[p] * values[p];
    sum = sub.problem.P.entry(j, j) + sub.r * sum;
    cg.diagonal[j] = 1 / (sum > 0 ? sum : regularization);
  }
}

/** out ← M·v, and Ad ← A·v. Returns v'Mv. */
export function multiplyFace(cg: Conjugate, v: Vector, out: Vector): f64 {
  const problem = cg.sub.problem,
    At = problem.At;
  symmetricTimes(problem.P, v, out);
  let curvature = dot(problem.n, v, out);
  for (let i = 0; i < problem.m; i++) {
    const Av = columnDot(At, i, v),
      force = cg.face[problem.n + i] * cg.sub.r * Av;
    cg.Ad[i] = Av;
    curvature += force * Av;
    if (force != 0) addColumn(At, i, force, out);
  }
  return curvature;
}

function freeNorm(cg: Conjugate): f64 {
  let norm: f64 = 0;
  for (let j = 0; j < cg.sub.problem.n; j++) norm = larger(norm, cg.face[j] * abs(cg.residual[j]));
  return norm;
}

/** Starts from a zero step, with `residual` already set. */
export function startConjugate(cg: Conjugate): void {
  clear(cg.sub.problem.n, cg.step);
  clear(cg.sub.problem.m, cg.Astep);
  cg.iterations = 0;
  cg.rz = cg.bestDecrease = 0;
  cg.firstNorm = cg.norm = freeNorm(cg);
}

/** z ← the preconditioned residual, zero off the face. Returns residual'z. */
function precondition(cg: Conjugate): f64 {
  const n = cg.sub.problem.n,
    z = cg.z;
  for (let j = 0; j < n; j++) z[j] = cg.face[j] * cg.residual[j];
  if (cg.preconditioner == Preconditioner.Diagonal) for (let j = 0; j < n; j++) z[j] *= cg.diagonal[j];
  if (cg.preconditioner == Preconditioner.Cholesky) {
    // The factor is of [P A'; A −I/r], whose first block of unknowns solves with M.
    clear(cg.sub.problem.m, z.from(n));
    if (cg.isCondensed) solveCondensed(cg.condensed, z, z);
    else solveFactored(cg.factor, z, z);
    for (let j = 0; j < n; j++) z[j] *= cg.face[j];
  }
  return dot(n, cg.residual, z);
}

/** The longest step along d, up to `limit`, that keeps the free variables in the box and the other rows on their piece. */
function roomAlong(cg: Conjugate, limit: f64): f64 {
  const sub = cg.sub,
    problem = sub.problem,
    n = problem.n;
  cg.blocker = -1;
  for (let j = 0; j < n; j++) {
    const d = cg.d[j],
      room = ((d > 0 ? problem.ub[j] : problem.lb[j]) - sub.x[j] - cg.step[j]) / d;
    if (d == 0 || !(room < limit)) continue;
    limit = room;
    cg.blocker = j;
  }
  for (let i = 0; i < problem.m; i++) {
    const rate = cg.Ad[i],
      k = cg.pieces[i] - <i32>(rate < 0);
    if (cg.face[n + i] != 0 || rate == 0 || k < 0 || k > 3) continue;
    const room = (sub.kink(i, k) / sub.r - cg.Astep[i]) / rate;
    if (!(room < limit)) continue;
    limit = room;
    cg.blocker = n + i;
  }
  return larger(0, limit);
}

/** The test T₂ of (3.37): whether the steps so far have left the box. */
function isOutside(cg: Conjugate): bool {
  const sub = cg.sub,
    problem = sub.problem,
    n = problem.n;
  for (let j = 0; j < n; j++)
    if (cg.step[j] < problem.lb[j] - sub.x[j] || cg.step[j] > problem.ub[j] - sub.x[j]) return true;
  for (let i = 0; i < problem.m; i++)
    if (cg.face[n + i] == 0 && sub.force(i, sub.r * cg.Astep[i]) != sub.w[i]) return true;
  return false;
}

/** The test T₃ of (3.37), Rosen's criterion: whether there is more to gain off this face than on it. */
function isWrongFace(cg: Conjugate): bool {
  const sub = cg.sub,
    limit = cg.rosen * cg.norm;
  for (let j = 0; j < sub.problem.n; j++) {
    if (cg.face[j] == 0 && abs(projectedEntry(sub.problem, j, sub.x[j], cg.residual[j])) > limit) return true;
  }
  return false;
}

function advance(cg: Conjugate, alpha: f64): void {
  const problem = cg.sub.problem;
  addScaled(problem.n, alpha, cg.d, cg.step);
  addScaled(problem.m, alpha, cg.Ad, cg.Astep);
  addScaled(problem.n, alpha, cg.Md, cg.residual);
  cg.iterations++;
}

/** Puts the blocker into the working set, exactly on its bound, and restarts. */
function fixBlocker(cg: Conjugate): void {
  const problem = cg.sub.problem,
    k = cg.blocker;
  cg.face[k] = <f64>(k >= problem.n);
  if (k < problem.n) cg.step[k] = (cg.d[k] > 0 ? problem.ub[k] : problem.lb[k]) - cg.sub.x[k];
  cg.rz = 0;
  cg.norm = freeNorm(cg);
}

/** Runs at most `slice` iterations. */
export function iterateConjugate(cg: Conjugate, slice: i32): Pause {
  const n = cg.sub.problem.n,
    d = cg.d;
  for (; slice > 0; slice--) {
    if (!(cg.norm > cg.tolerance)) return Pause.Solved;
    const rz = precondition(cg);
    if (!(rz > 0 && rz < Infinity)) return Pause.Solved; // Rounding has broken the preconditioner.
    combine(n, -1, cg.z, cg.rz == 0 ? 0 : rz / cg.rz, cg.rz == 0 ? cg.z : d, d);
    cg.rz = rz;
    const curvature = multiplyFace(cg, d, cg.Md);
    const alpha = curvature > FLAT * dot(n, d, d) ? rz / curvature : Infinity;
    if (cg.strategy == Strategy.HitAndFix) {
      const room = roomAlong(cg, alpha);
      if (cg.blocker >= 0) {
        advance(cg, room);
        fixBlocker(cg);
        return Pause.Hit;
      }
    }
    if (alpha == Infinity) return Pause.Flat;
    advance(cg, alpha);
    cg.norm = freeNorm(cg);
    const decrease = 0.5 * alpha * rz;
    cg.bestDecrease = larger(cg.bestDecrease, decrease);
    if (cg.strategy == Strategy.Plain || cg.norm <= cg.tolerance) continue;
    const slow = decrease <= SLOW_DECREASE * cg.bestDecrease || cg.norm <= SMALL_RESIDUAL * cg.firstNorm;
    // A Cholesky step is already the Newton step, so more iterations would only refine a point that is thrown away.
    const settled = slow || cg.preconditioner == Preconditioner.Cholesky;
    if (cg.strategy == Strategy.MoreToraldo && settled && isOutside(cg)) return Pause.Outside;
    if (slow && isWrongFace(cg)) return Pause.WrongFace;
  }
  return Pause.Slice;
}
