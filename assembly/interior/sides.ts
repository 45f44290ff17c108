// The iterate of the interior-point method. Constraint k is variable k, or row k − n, and has the value v. Each finite
// side b of an inequality, with sign σ = 1 below and −1 above, reads σ(v − b) + t = s, with the slack s > 0 and the
// multiplier z > 0. On a soft row, t > 0 is the violation and z < penalty; elsewhere t = 0.
import { addColumn, transposeTimes } from "../matrix";
import { lagrangianGradient, Point, Problem } from "../model/problem";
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
  larger,
  maxAbs,
  project,
  put,
  smaller,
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

/** Takes that solution, and moves slacks and multipliers well inside their ranges, in the manner of Mehrotra. */
export function startInterior(it: Interior, solution: Vector, least: f64, spread: f64): void {
  const problem = it.problem,
    n = problem.n;
  for (let j = 0; j < n; j++) it.value[j] += solution[j];
  transposeTimes(problem.At, it.value, it.value.from(n));
  it.multiplier.copy(n + problem.m, solution);
  let slack = least,
    force = least;
  for (let c = 0; c < it.count; c++) {
    const k = it.owner[c];
    it.s[c] = it.sign[c] * (it.value[k] - it.side[c]);
    it.z[c] = -it.sign[c] * solution[k];
    slack = larger(slack, -1.5 * it.s[c]);
    force = larger(force, abs(it.z[c]));
  }
  for (let c = 0; c < it.count; c++) {
    it.s[c] = larger(it.s[c], 0) + slack;
    // A distant side starts with a small multiplier, or its product would swamp the others.
    it.z[c] = smaller(larger(it.z[c], 0) + force, (spread * slack * force) / it.s[c]);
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
  transposeTimes(problem.At, value, value.from(n));
  clear(n, multiplier);
  for (let i = 0, k = n, equality = it.equality, target = it.target; i < m; i += LANES, k += LANES) {
    put(residual, k, lanes.sub(lanes.mul(at(equality, i), at(value, k)), at(target, i)));
    put(multiplier, k, lanes.mul(at(equality, i), at(multiplier, k)));
  }
  for (let c = 0; c < count; c++) multiplier[owner[c]] -= sign[c] * z[c];
  lagrangianGradient(problem, value, multiplier.from(n), residual);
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
export function markHeldSides(it: Interior, ds: Vector, dz: Vector, share: f64, apart: f64, marks: Indices): i32 {
  const s = it.s,
    z = it.z;
  let doubts = 0,
    held = 0,
    close = 0;
  for (let c = 0, count = it.count, soft = it.softCount; c < count; c++) {
    const pushes = z[c] > s[c],
      mark = <i32>pushes + <i32>(c < soft && it.t[c] > it.w[c]);
    doubts += (<i32>(mark != marks[c])) | (<i32>(abs(select(dz[c], ds[c], pushes)) > share * larger(z[c], s[c])));
    marks[c] = mark;
    held += <i32>pushes;
    close += <i32>(smaller(z[c], s[c]) > apart * larger(z[c], s[c]));
  }
  it.held = held;
  it.close = close;
  return doubts;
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
 * need. Workspace: pull[n].
 */
export function farkasReach(problem: Problem, y: Vector, pull: Vector): f64 {
  let support: f64 = 0,
    leak: f64 = 0;
  clear(problem.n, pull);
  for (let i = 0; i < problem.m; i++) {
    const side = y[i] > 0 ? problem.u[i] : problem.l[i];
    if (y[i] == 0 || abs(side) == Infinity || problem.penalty[i] < Infinity) continue;
    support += y[i] * side;
    addColumn(problem.At, i, y[i], pull);
  }
  for (let j = 0; j < problem.n; j++) {
    const bound = pull[j] > 0 ? problem.lb[j] : problem.ub[j];
    if (abs(bound) < Infinity) support -= pull[j] * bound;
    else leak += abs(pull[j]);
  }
  return support < 0 ? -support / leak : 0;
}
