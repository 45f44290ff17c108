// The iterate of the interior-point method. Constraint k is variable k, or row k − n, and has the value v. Each finite
// side b of an inequality, with sign σ = 1 below and −1 above, reads σ(v − b) + t = s, with the slack s > 0 and the
// multiplier z > 0. On a soft row, t > 0 is the violation and z < penalty; elsewhere t = 0.
import { times, transposeTimes } from "../matrix";
import { gradientAndRows, lagrangianGradient, Point, Problem } from "../model/problem";
import { Indices, Vector } from "../pointer";
import {
  addScaled,
  at,
  clamp,
  clear,
  combine,
  copy,
  dot,
  gather,
  isBounded,
  isPositive,
  larger,
  maxAbs,
  multiplyEntries,
  project,
  put,
  smaller,
  timesEach,
} from "../vector";

@unmanaged
export class Interior {
  readonly problem: Problem;
  /** For each side; the soft ones come first, and a spare one of zeros last. */
  readonly owner: Indices;
  readonly sign: Vector;
  readonly side: Vector;
  readonly s: Vector;
  readonly z: Vector;
  /** For each soft side: the violation and its multiplier, penalty − z. */
  readonly t: Vector;
  readonly w: Vector;
  /** n + m entries each: x and Ax; the multipliers of bounds and rows; the dual residual and the equalities'. */
  readonly value: Vector;
  readonly multiplier: Vector;
  readonly residual: Vector;
  /** For each row: 1 if it is an equality, and then its side; and otherwise zeros. */
  readonly equality: Vector;
  readonly target: Vector;
  /** For each side, σ(v − b) + t − s. */
  readonly sideResidual: Vector;
  /** 0 for a fixed variable or a row that constrains nothing, and 1 otherwise. */
  readonly scale: Vector;
  count: i32;
  softCount: i32;
  /** The sides of variables end here. */
  firstHardRow: i32;
  anyFixed: bool;
  /** As `markHeldSides` counted them. */
  held: i32;
  close: i32;
  /** The mean of the complementary products, and the residuals' ∞-norms. */
  mu: f64;
  primal: f64;
  dual: f64;
  /** ‖x‖∞ and ‖y‖∞, or NaN. */
  length: f64;
  force: f64;

  isEquality(i: i32): bool {
    return this.problem.l[i] == this.problem.u[i] && this.problem.penalty[i] == Infinity;
  }
}

function addSides(it: Interior, k: i32, lower: f64, upper: f64): void {
  for (let sign = 1; sign >= -1; sign -= 2) {
    const side = sign > 0 ? lower : upper;
    if (abs(side) == Infinity) continue;
    it.owner[it.count] = k;
    it.sign[it.count] = sign;
    it.side[it.count++] = side;
    it.scale[k] = 1;
  }
}

export function listSides(it: Interior): void {
  const problem = it.problem,
    n = problem.n;
  it.count = 0;
  it.anyFixed = false;
  for (let i = 0; i < problem.m; i++) {
    it.scale[n + i] = it.equality[i] = <f64>it.isEquality(i);
    it.target[i] = it.isEquality(i) ? problem.l[i] : 0;
    if (problem.penalty[i] > 0 && problem.penalty[i] < Infinity) addSides(it, n + i, problem.l[i], problem.u[i]);
  }
  it.softCount = it.count;
  for (let j = 0; j < n; j++) {
    it.scale[j] = <f64>(problem.lb[j] < problem.ub[j]);
    if (it.scale[j] != 0) addSides(it, j, problem.lb[j], problem.ub[j]);
    else it.anyFixed = true;
  }
  it.firstHardRow = it.count;
  for (let i = 0; i < problem.m; i++) {
    if (problem.penalty[i] == Infinity && !it.isEquality(i)) addSides(it, n + i, problem.l[i], problem.u[i]);
  }
  it.sign[it.count] = it.side[it.count] = it.s[it.count] = it.z[it.count] = 0;
}

/**
 * The system for a first point: the objective, with every inequality pulled at unit weight to its value nearest to
 * x, which `value` holds. Its solution is the step from there, and the rows' multipliers.
 */
export function startingSystem(it: Interior, primal: f64, dual: f64, shift: Vector, b: Vector): void {
  const problem = it.problem,
    n = problem.n;
  clear(n + problem.m, it.multiplier);
  lagrangianGradient(problem, it.value, it.multiplier, b);
  transposeTimes(problem.At, it.value, it.value.from(n));
  for (let j = 0; j < n; j++) {
    shift[j] = problem.lb[j] > -Infinity || problem.ub[j] < Infinity ? 1 + primal : primal;
    b[j] *= -it.scale[j];
  }
  for (let i = 0, k = n; i < problem.m; i++, k++) {
    shift[k] = it.isEquality(i) ? -dual : -1;
    b[k] = it.scale[k] * (clamp(it.value[k], problem.l[i], problem.u[i]) - it.value[k]);
  }
}

/** Slacks start this many typical violations inside, and multipliers one typical multiplier; but at least so far. */
const SLACK_MARGIN: f64 = 5;
const LEAST_SLACK: f64 = 0.1;
const LEAST_FORCE: f64 = 0.03;
/** How far above the usual a product may start. */
const START_SPREAD: f64 = 100;

/**
 * Takes that solution, and moves slacks and multipliers well inside their ranges, in the manner of Mehrotra. His margins
 * go by the largest entry; these go by the root mean square, which a few outliers do not set.
 */
export function startInterior(it: Interior, solution: Vector): void {
  const problem = it.problem,
    n = problem.n;
  for (let j = 0; j < n; j++) it.value[j] += solution[j];
  transposeTimes(problem.At, it.value, it.value.from(n));
  it.multiplier.copy(n + problem.m, solution);
  let violations: f64 = 0,
    forces: f64 = 0;
  for (let c = 0; c < it.count; c++) {
    const k = it.owner[c];
    it.s[c] = it.sign[c] * (it.value[k] - it.side[c]);
    it.z[c] = -it.sign[c] * solution[k];
    violations += smaller(it.s[c], 0) * it.s[c];
    forces += it.z[c] * it.z[c];
  }
  const slack = larger(SLACK_MARGIN * sqrt(violations / it.count), LEAST_SLACK),
    force = larger(sqrt(forces / it.count), LEAST_FORCE);
  for (let c = 0; c < it.count; c++) {
    it.s[c] = larger(it.s[c], 0) + slack;
    // A distant side starts with a small multiplier, or its product would swamp the others.
    it.z[c] = smaller(larger(it.z[c], 0) + force, (START_SPREAD * slack * force) / it.s[c]);
    if (c >= it.softCount) continue;
    const penalty = problem.penalty[it.owner[c] - n];
    it.z[c] = smaller(it.z[c], 0.5 * penalty);
    it.w[c] = penalty - it.z[c];
    it.t[c] = (it.s[c] * it.z[c]) / it.w[c];
  }
}

/**
 * Moves the first iterate most of the way to a point that solved a nearby problem. The share that is left keeps it
 * inside, and centred enough to move.
 */
export function leanToward(it: Interior, point: Point, left: f64): void {
  const problem = it.problem,
    n = problem.n,
    m = problem.m,
    taken = 1 - left,
    Ax = it.residual;
  combine(n, left, it.value, taken, point.x, it.value);
  combine(m, left, it.multiplier.from(n), taken, point.y, it.multiplier.from(n));
  transposeTimes(problem.At, point.x, Ax);
  for (let c = 0; c < it.count; c++) {
    const k = it.owner[c],
      slack = it.sign[c] * ((k < n ? point.x[k] : Ax[k - n]) - it.side[c]),
      push = -it.sign[c] * (k < n ? point.z[k] : point.y[k - n]);
    it.s[c] = left * it.s[c] + taken * larger(slack, 0);
    it.z[c] = left * it.z[c] + taken * clamp(push, 0, problem.weight(k));
    if (c >= it.softCount) continue;
    it.t[c] = left * it.t[c] + taken * larger(-slack, 0);
    it.w[c] = left * it.w[c] + taken * (problem.weight(k) - clamp(push, 0, problem.weight(k)));
  }
}

/** Sets the sides' residuals, and returns their ∞-norm. */
function measureSides(it: Interior): f64 {
  const value = it.value,
    owner = it.owner,
    sign = it.sign,
    side = it.side,
    s = it.s,
    gap = it.sideResidual,
    count = it.count;
  for (let c = 0; c < count; c += LANES)
    put(gap, c, lanes.sub(lanes.mul(at(sign, c), lanes.sub(gather(value, owner, c), at(side, c))), at(s, c)));
  addScaled(it.softCount, 1, it.t, gap);
  // A distant side leaves the rounding of its own size, which is no violation.
  const rounding = lanes.splat(-1e-15);
  let most = lanes.splat(0);
  for (let c = 0; c < count; c += LANES)
    most = lanes.larger(most, lanes.addProduct(lanes.abs(at(gap, c)), rounding, at(s, c)));
  return lanes.largest(most);
}

/** Sets the multipliers of the inequalities, the residuals, the norms and μ. Returns the largest of μ and the residuals. */
export function measureInterior(it: Interior): f64 {
  const problem = it.problem,
    n = problem.n,
    m = problem.m,
    count = it.count;
  const value = it.value,
    multiplier = it.multiplier,
    residual = it.residual,
    scale = it.scale,
    owner = it.owner,
    sign = it.sign,
    z = it.z;
  clear(n, multiplier);
  multiplyEntries(m, 1, it.equality, multiplier.from(n), multiplier.from(n));
  for (let c = 0; c < count; c++) multiplier[owner[c]] -= sign[c] * z[c];
  gradientAndRows(problem, value, multiplier.from(n), residual, value.from(n));
  for (let i = 0, k = n, equality = it.equality, target = it.target; i < m; i += LANES, k += LANES)
    put(residual, k, lanes.sub(lanes.mul(at(equality, i), at(value, k)), at(target, i)));
  for (let j = 0, end = it.anyFixed ? n : 0; j < end; j++) if (scale[j] == 0) multiplier[j] = -residual[j];
  addScaled(n, 1, multiplier, residual);
  it.mu = count > 0 ? (dot(count, it.s, z) + dot(it.softCount, it.t, it.w)) / (count + it.softCount) : 0;
  it.primal = max(measureSides(it), maxAbs(m, residual.from(n)));
  it.dual = maxAbs(n, residual);
  it.length = maxAbs(n, value);
  it.force = maxAbs(m, multiplier.from(n));
  return max(max(it.primal, it.dual), it.mu);
}

/**
 * Marks the sides whose multiplier exceeds their slack. Returns how many are in doubt: the mark has changed, or the
 * last step changed the larger of the two by more than `share` of it. It also sets `held`, and `close`: how many have
 * the smaller of the two above the share `apart` of the larger.
 */
export function markHeldSides(it: Interior, ds: Vector, dz: Vector, share: f64, apart: f64, marks: Vector): i32 {
  const s = it.s,
    z = it.z;
  const one = lanes.splat(1);
  let doubts = lanes.splat(0),
    held = doubts,
    close = doubts;
  // The spare side is all zeros, and counts for nothing.
  for (let c = 0, count = it.count, soft = it.softCount; c < count; c += LANES) {
    const pushes = lanes.greater(at(z, c), at(s, c)),
      most = lanes.larger(at(z, c), at(s, c)),
      step = lanes.abs(lanes.choose(pushes, at(dz, c), at(ds, c)));
    let mark = lanes.keep(pushes, one);
    if (c < soft)
      mark = lanes.add(mark, lanes.keep(lanes.within(c, soft), lanes.ifGreater(at(it.t, c), at(it.w, c), one)));
    const inDoubt = lanes.either(lanes.differ(mark, at(marks, c)), lanes.greater(step, timesEach(share, most)));
    put(marks, c, mark);
    doubts = lanes.add(doubts, lanes.keep(lanes.both(lanes.within(c, count), inDoubt), one));
    held = lanes.add(held, lanes.keep(pushes, one));
    close = lanes.add(close, lanes.ifGreater(lanes.smaller(at(z, c), at(s, c)), timesEach(apart, most), one));
  }
  it.held = <i32>lanes.sum(held);
  it.close = <i32>lanes.sum(close);
  return <i32>lanes.sum(doubts);
}

/** Writes the iterate as a point within the bounds. */
export function publishInterior(it: Interior, point: Point): void {
  const problem = it.problem,
    n = problem.n;
  copy(n, it.value, point.x);
  project(n, problem.lb, problem.ub, point.x);
  copy(n, it.multiplier, point.z);
  copy(problem.m, it.multiplier.from(n), point.y);
}

/**
 * How nearly the row multipliers y prove that no point is feasible, by Farkas' lemma: the length that a feasible x would
 * need. Workspace: pull[n + m + 1].
 */
export function farkasReach(problem: Problem, y: Vector, pull: Vector): f64 {
  let support = lanes.splat(0),
    leak = support;
  const n = problem.n,
    m = problem.m,
    used = pull.from(n);
  for (let i = 0; i < m; i += LANES) {
    const side = lanes.choose(isPositive(at(y, i)), at(problem.u, i), at(problem.l, i)),
      isHard = lanes.both(lanes.within(i, m), lanes.equal(at(problem.penalty, i), lanes.splat(Infinity))),
      counts = lanes.both(isHard, isBounded(side));
    put(used, i, lanes.keep(counts, at(y, i)));
    support = lanes.add(support, lanes.keep(counts, lanes.mul(at(y, i), side)));
  }
  times(problem.At, used, pull);
  for (let j = 0; j < n; j += LANES) {
    const force = lanes.keep(lanes.within(j, n), at(pull, j)),
      bound = lanes.choose(isPositive(force), at(problem.lb, j), at(problem.ub, j));
    support = lanes.sub(support, lanes.mul(force, lanes.keep(isBounded(bound), bound)));
    leak = lanes.add(leak, lanes.drop(isBounded(bound), lanes.abs(force)));
  }
  return lanes.sum(support) < 0 ? -lanes.sum(support) / lanes.sum(leak) : 0;
}
