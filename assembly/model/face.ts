// A face: some variables held on their bounds and some rows on their sides. Vectors of n + m entries hold the
// variables first. In `scale`, 1 marks an unknown (a free x or the y of a held row) and 0 a known value.
import { addColumn, transposeTimes } from "../matrix";
import { Vector } from "../pointer";
import { uniform } from "../random";
import {
  addScaled,
  at,
  combine,
  copy,
  isBounded,
  isPositive,
  isZero,
  larger,
  maxAbs,
  multiplyEntries,
  project,
  put,
} from "../vector";
import {
  admissible,
  boundMultipliers,
  distances,
  gradientAndRows,
  lagrangianGradient,
  Point,
  Problem,
} from "./problem";

@unmanaged
export class Face {
  readonly problem: Problem;
  readonly scale: Vector;
  /** −1 on or beyond the lower side, 1 on or beyond the upper, and 0 between them. Only a soft row can be beyond. A fixed variable has 0. */
  readonly side: Vector;
  /** For each row, the value of that side, or any finite number. */
  readonly target: Vector;
  /** x, then y. */
  readonly point: Vector;
  /** Px + q + A'y, then Ax. */
  readonly image: Vector;
  /** By how much each constraint says that this is the wrong face: above zero it should be held, below zero let go. It has an entry to spare. */
  readonly offence: Vector;
  /** In an augmented Lagrangian, Ax counts as less by `compliance` times y − centre. Otherwise that is 0. */
  compliance: f64;
  centre: Vector;
  /** The largest offence of each kind, over the size of x or of the forces, and those sizes. */
  worstViolation: f64;
  worstSign: f64;
  length: f64;
  force: f64;
  /** How many of each kind the last revision found. */
  violated: i32;
  wrong: i32;
  /** Whether it moved x. */
  moved: bool;
}

/**
 * The side on which a constraint seems to be held: that which its multiplier, times `weight`, pushes on by more than
 * the slack; or one that the value is within `near` of.
 */
function guessSide(value: f64, lower: f64, upper: f64, push: f64, near: f64): f64 {
  if (push < 0 && value + push < lower) return -1;
  if (push > 0 && value + push > upper) return 1;
  return value < lower + near ? -1 : value > upper - near ? 1 : 0;
}

/** Guesses the face from a point. */
export function guessFace(face: Face, point: Point, weight: f64, near: f64): void {
  const problem = face.problem,
    n = problem.n,
    scale = face.scale,
    side = face.side,
    Ax = face.image.from(n);
  for (let j = 0; j < n; j++) {
    const lb = problem.lb[j],
      ub = problem.ub[j];
    side[j] = lb == ub ? 0 : guessSide(point.x[j], lb, ub, weight * point.z[j], near);
    scale[j] = <f64>(side[j] == 0 && lb < ub);
  }
  transposeTimes(problem.At, point.x, Ax);
  for (let i = 0, k = n; i < problem.m; i++, k++) {
    const l = problem.l[i],
      u = problem.u[i],
      y = point.y[i],
      penalty = problem.penalty[i];
    side[k] = guessSide(Ax[i], l, u, weight * y, near);
    if (l == u && side[k] == 0) side[k] = y > 0 ? 1 : -1;
    face.target[i] = side[k] == 0 ? 0 : side[k] > 0 ? u : l;
    const beyond = side[k] * (Ax[i] - face.target[i]);
    scale[k] = <f64>(side[k] != 0 && penalty > 0 && beyond < weight * (penalty - side[k] * y));
  }
}

/** Beyond any bound. */
const FAR: f64 = 1e300;

/** Gives what is known on the face its value. The unknowns take those of x and y, which may be the face's own. */
export function placeOnFace(face: Face, x: Vector, y: Vector): void {
  const problem = face.problem,
    n = problem.n,
    side = face.side,
    point = face.point;
  combine(n, 1, x, FAR, side, point);
  project(n, problem.lb, problem.ub, point);
  for (let i = 0, k = n; i < problem.m; i++, k++)
    point[k] = face.scale[k] != 0 ? y[i] : side[k] == 0 ? 0 : side[k] * problem.penalty[i];
}

function blend(n: i32, scale: Vector, unknown: f64, known: f64, shift: Vector): void {
  for (let j = 0; j < n; j++) shift[j] = scale[j] * unknown + (1 - scale[j]) * known;
}

/** The diagonal that makes a face's matrix quasi-definite: ±regularization on unknowns and ±1 on the rest. */
export function faceShift(problem: Problem, scale: Vector, primal: f64, dual: f64, shift: Vector): void {
  blend(problem.n, scale, primal, 1, shift);
  blend(problem.m, scale.from(problem.n), -dual, -1, shift.from(problem.n));
}

/**
 * Sets `image`, and the right side of the Newton step on the face. Returns the right side's ∞-norm. If the point has
 * only been `revised` since the last call, most of the image is up to date.
 */
export function faceResidual(face: Face, residual: Vector, revised: bool): f64 {
  const problem = face.problem,
    n = problem.n,
    scale = face.scale,
    image = face.image;
  if (!revised) gradientAndRows(problem, face.point, face.point.from(n), image, image.from(n));
  else if (face.moved || face.compliance > 0) transposeTimes(problem.At, face.point, image.from(n));
  if (face.compliance > 0) {
    addScaled(problem.m, face.compliance, face.centre, image.from(n));
    addScaled(problem.m, -face.compliance, face.point.from(n), image.from(n));
  }
  face.moved = false;
  copy(n, image, residual);
  combine(problem.m, 1, image.from(n), -1, face.target, residual.from(n));
  multiplyEntries(n + problem.m, -1, scale, residual, residual);
  return maxAbs(n + problem.m, residual);
}

/** After `faceResidual`: sets the offences and their sizes. `shortest` stands in for an x that is smaller. */
export function surveyFace(face: Face, shortest: f64): void {
  const problem = face.problem,
    n = problem.n,
    scale = face.scale,
    side = face.side,
    point = face.point,
    image = face.image,
    offence = face.offence,
    lb = problem.lb,
    ub = problem.ub,
    ls = problem.l,
    us = problem.u,
    penalties = problem.penalty;
  const zero = lanes.splat(0);
  let violations = zero,
    signs = zero;
  for (let j = 0; j < n; j += LANES) {
    const real = lanes.within(j, n),
      outside = lanes.keep(real, distances(at(point, j), at(lb, j), at(ub, j))),
      wrong = lanes.keep(real, lanes.larger(zero, lanes.mul(at(side, j), at(image, j))));
    put(offence, j, lanes.sub(outside, wrong));
    violations = lanes.larger(violations, outside);
    signs = lanes.larger(signs, wrong);
  }
  for (let i = 0, k = n, m = problem.m; i < m; i += LANES, k += LANES) {
    const l = at(ls, i),
      u = at(us, i),
      y = at(point, k),
      Ax = at(image, k),
      penalty = at(penalties, i),
      held = lanes.both(lanes.within(i, m), isPositive(at(scale, k))),
      free = lanes.both(lanes.within(i, m), lanes.both(isZero(at(scale, k)), isPositive(penalty))),
      // A soft row that is beyond its side offends by coming back.
      isBeyond = lanes.both(isBounded(penalty), lanes.differ(at(side, k), zero)),
      back = lanes.larger(zero, lanes.mul(at(side, k), lanes.sub(at(face.target, i), Ax))),
      outside = lanes.keep(free, lanes.choose(isBeyond, back, distances(Ax, l, u))),
      pulls = lanes.drop(lanes.equal(l, u), lanes.negate(lanes.mul(at(side, k), y))),
      wrong = lanes.keep(held, lanes.larger(zero, lanes.larger(pulls, lanes.sub(lanes.abs(y), penalty))));
    put(offence, k, lanes.sub(outside, wrong));
    violations = lanes.larger(violations, outside);
    signs = lanes.larger(signs, wrong);
  }
  const most = lanes.largest(violations),
    least = lanes.largest(signs);
  face.length = larger(maxAbs(n, point), shortest);
  face.force = larger(larger(maxAbs(problem.m, point.from(n)), maxAbs(n, image)), least);
  face.worstViolation = most / face.length;
  face.worstSign = least > 0 ? least / face.force : 0;
}

function hold(face: Face, k: i32): void {
  const problem = face.problem,
    n = problem.n,
    value = k < n ? face.point[k] : face.image[k];
  face.scale[k] = <f64>(k >= n);
  if (face.side[k] == 0) face.side[k] = value > problem.upper(k) ? 1 : -1;
  const side = face.side[k] > 0 ? problem.upper(k) : problem.lower(k);
  if (k >= n) face.target[k - n] = side;
  else {
    face.point[k] = side;
    face.moved = true;
    addColumn(problem.P, k, side - value, face.image);
  }
}

function release(face: Face, k: i32): void {
  const problem = face.problem,
    n = problem.n,
    y = face.point[k];
  face.scale[k] = <f64>(k < n);
  // A soft row whose multiplier has passed its penalty goes beyond its side.
  const pushes = k >= n && (face.side[k] * y > 0 || problem.lower(k) == problem.upper(k));
  face.side[k] = pushes ? copysign(1.0, y) : 0;
  if (k < n) return;
  face.point[k] = pushes ? copysign(problem.weight(k), y) : 0;
  addColumn(problem.At, k - n, face.point[k] - y, face.image);
}

/**
 * Counts what is violated by more than `violation`, or has a multiplier that is wrong by more than `sign`. It holds the
 * one kind and lets go of the other: the first of all, and of the rest a random share of each kind.
 */
export function reviseFace(face: Face, violation: f64, sign: f64, holdShare: f64, releaseShare: f64, seed: i32): void {
  const offence = face.offence;
  let violated = 0,
    wrong = 0;
  for (let k = 0, size = face.problem.n + face.problem.m; k < size; k++) {
    const holds = offence[k] > violation;
    if (!holds && !(offence[k] < -sign)) continue;
    const share = holds ? holdShare : releaseShare,
      stays = share < 1 && uniform(seed, k) > share && violated + wrong > 0;
    violated += <i32>holds;
    wrong += <i32>!holds;
    if (stays) continue;
    if (holds) hold(face, k);
    else release(face, k);
  }
  face.violated = violated;
  face.wrong = wrong;
}

/** How many multipliers are wrong by more than `sign`. */
export function countWrongSigns(face: Face, sign: f64): i32 {
  const offence = face.offence;
  let count = 0;
  for (let k = 0, size = face.problem.n + face.problem.m; k < size; k++) count += <i32>(offence[k] < -sign);
  return count;
}

export function clampRowMultipliers(problem: Problem, y: Vector): void {
  for (let i = 0; i < problem.m; i++) y[i] = admissible(y[i], problem.l[i], problem.u[i], problem.penalty[i]);
}

/** Writes the face's x within the bounds, and its y within their ranges. */
export function publishFace(face: Face, point: Point): void {
  const problem = face.problem,
    n = problem.n;
  copy(n, face.point, point.x);
  project(n, problem.lb, problem.ub, point.x);
  copy(problem.m, face.point.from(n), point.y);
  clampRowMultipliers(problem, point.y);
}

/** As `publishFace`, with the z that they imply. It comes after `surveyFace`. */
export function publishFaceAnswer(face: Face, point: Point): void {
  const moved = face.worstViolation + face.worstSign > 0;
  publishFace(face, point);
  if (moved) lagrangianGradient(face.problem, point.x, point.y, point.z);
  boundMultipliers(face.problem, point.x, moved ? point.z : face.image, point.z);
}
