// One item of a batch, by the dual active-set method, on a factor that the items share.
//
// The check sees the item in the units that a single solve would choose. Those differ from item to item only by a
// length and a cost, both powers of two. The method takes the length, and the cost that leaves the scaled P as it was.
// So the factor holds, and no answer depends on the items before it.
import { checkAfresh } from "../check/first-order";
import { Measures } from "../check/measures";
import { closeGap } from "../check/mend";
import { factorPanels } from "../cholesky/supernodal";
import { advanceDual, DualEnding, DualOpening } from "../dual/iterate";
import { extendProximalStep } from "../dual/proximal";
import { DualSet } from "../dual/working";
import { formInverse, Inversion } from "../model/inverse";
import { Point } from "../model/problem";
import { foldFixed, scaleMatrices, scaleVectors, unscalePoint } from "../model/scale";
import { balanceMatrices, exponentOf, fitCost, fitUnits, powerOfTwo, shortestLength } from "../model/units";
import { Vector } from "../pointer";
import { clear, combine, copy, maxAbs, project } from "../vector";

@unmanaged
export class QuickSolver {
  /** The item and its units. */
  readonly measures: Measures;
  /** The scaled item, and a dense factor of its P. */
  readonly dual: DualSet;
  readonly answer: Point;
  /** The units' `variables`, `hessianSizes` and `rows`, end to end, as the matrices alone give them. */
  readonly balance: Vector;
  readonly move: Vector;
  /** Whether every item's P is known to be semidefinite. If not, only a definite one is settled. */
  readonly convex: bool;
  /** Whether nothing varies but q. */
  readonly onlyCosts: bool;
  /** A definite P has no pivot below this share of its largest entry. Another gets about `proximal` added. */
  readonly leastPivot: f64;
  readonly proximal: f64;
  /** The most iterations for an item, and the most refinements or proximal steps. */
  readonly quota: i32;
  readonly rounds: i32;
  /** Whether `balance` is that of the present matrices. */
  balanced: bool;
  /** Whether the last item's sides gave its length, and its units and scaled sides serve any other q. */
  sidesServe: bool;
  /** What the factor has added to P: 0 if that is definite. */
  epsilon: f64;
  /** The method's cost. */
  cost: f64;
}

/** Further out, the limits on the units' factors would change the scaled matrices. */
const FARTHEST_EXPONENT: i32 = 100;

function fixesTheSame(S: QuickSolver): bool {
  const problem = S.measures.problem;
  for (let j = 0; j < problem.n; j++)
    if (problem.lb[j] < problem.ub[j] != (S.dual.inverse.movable[j] != 0)) return false;
  return true;
}

function factorShifted(S: QuickSolver, epsilon: f64, floor: f64): bool {
  const W = S.dual,
    H = W.inverse,
    system = H.factor.system;
  if (W.knownSizes.present) clear(W.problem.n + W.problem.m, W.knownSizes);
  system.pivots.failed = -1;
  const inversion = formInverse(H, epsilon, floor);
  if (inversion == Inversion.Singular) system.pivots.failed = 0;
  if (inversion == Inversion.Open) {
    system.scale = H.movable;
    system.shift = H.shift;
    system.pivots.floor = floor;
    factorPanels(H.factor.supernodal, 0, Infinity);
  }
  S.epsilon = system.pivots.failed < 0 ? epsilon : NaN;
  return system.pivots.failed < 0;
}

/** Whether only the shortest length and the cost depend on q. */
function sidesServe(S: QuickSolver): bool {
  const units = S.measures.units;
  if (S.epsilon != 0 || units.anyFixed || units.lengths.count == 0) return false;
  for (let j = 0; j < S.dual.problem.n; j++) if (units.columnSizes[j] == 0) return false;
  return true;
}

/** As `prepare`, to the last bit, for an item that differs from the last only in q. */
function prepareCosts(S: QuickSolver): void {
  const problem = S.measures.problem,
    units = S.measures.units,
    n = problem.n;
  units.shortest = shortestLength(problem, units.lengths, S.balance, S.balance.from(n)) / units.length;
  fitCost(problem, units, units.curvature / units.cost);
  for (let j = 0, q = problem.q, d = units.variables, out = S.dual.problem.q; j < n; j++) out[j] = q[j] * d[j] * S.cost;
}

/** Chooses the units, scales the item, and sees to the factor. Returns whether there is one. */
function prepare(S: QuickSolver): bool {
  const problem = S.measures.problem,
    units = S.measures.units,
    scaled = S.dual.problem,
    n = problem.n,
    kept = S.balanced && fixesTheSame(S);
  const vectors = foldFixed(problem, units, scaled) ? scaled : problem;
  if (kept) {
    copy(n, S.balance, units.variables);
    copy(n, S.balance.from(n), units.hessianSizes);
    copy(problem.m, S.balance.from(2 * n), units.rows);
  } else {
    S.balanced = false;
    balanceMatrices(problem, units);
    copy(n, units.variables, S.balance);
    copy(n, units.hessianSizes, S.balance.from(n));
    copy(problem.m, units.rows, S.balance.from(2 * n));
  }
  fitUnits(vectors, units);
  const cost = units.cost,
    rise = units.curvature > 0 ? -exponentOf(units.curvature) : 0;
  if (abs(exponentOf(units.length)) > FARTHEST_EXPONENT || abs(rise) > FARTHEST_EXPONENT) return false;
  units.cost = S.cost = cost * powerOfTwo(rise);
  scaleVectors(vectors, units, scaled);
  if (!kept) scaleMatrices(problem, units, scaled);
  units.cost = cost;
  if (!kept) factorShifted(S, 0, S.leastPivot * units.curvature * powerOfTwo(rise));
  S.balanced = true;
  if (S.epsilon == 0) return true;
  // In steps of 16, so that most items can share the factor.
  const epsilon = S.proximal * powerOfTwo(max(rise, 0) & ~3);
  return S.convex && (S.epsilon == epsilon || factorShifted(S, epsilon, 0));
}

function passesCheck(S: QuickSolver): bool {
  const measures = S.measures,
    units = measures.units,
    cost = units.cost;
  units.cost = S.cost;
  unscalePoint(measures.problem, units, S.dual.point, S.answer);
  units.cost = cost;
  if (!(checkAfresh(measures, S.answer) <= 1)) return false;
  return !closeGap(measures, S.answer) || checkAfresh(measures, S.answer) <= 1;
}

/** Returns whether `answer` is optimal: the problem is convex, and the check has accepted the point. */
export function settleQuickly(S: QuickSolver): bool {
  if (S.sidesServe) prepareCosts(S);
  else if (prepare(S)) S.sidesServe = S.onlyCosts && sidesServe(S);
  else return false;
  const W = S.dual,
    n = W.problem.n,
    x = W.point.x;
  clear(n, x);
  project(n, W.problem.lb, W.problem.ub, x);
  W.length = S.measures.units.shortest;
  for (let round = 0, left = S.quota, before: f64 = Infinity; round < S.rounds; round++) {
    if (S.epsilon != 0) copy(n, x, S.move);
    if (advanceDual(W, round == 0 ? DualOpening.Reset : DualOpening.NewtonStep, left) != DualEnding.Solved)
      return false;
    if (passesCheck(S)) return true;
    left -= W.iterations + 1;
    if (left < 0 || (S.epsilon == 0 && round > 0)) return false;
    if (S.epsilon == 0) continue;
    combine(n, 1, x, -1, S.move, S.move);
    const length = maxAbs(n, S.move);
    if (length > 0.5 * before) extendProximalStep(W, S.move);
    before = length;
  }
  return false;
}
