// A node's convex function below a nonconvex objective: it adds ½dⱼ(xⱼ − lbⱼ)(xⱼ − ubⱼ), with d chosen anew at each node
// (Nohra, Raghunathan and Sahinidis, 2021). In the coordinates ξ in which the node is [−1, 1]ⁿ that is ½δⱼ(ξⱼ² − 1), and
// the best δ is that of Shor's semidefinite relaxation. A variable that is at one end or the other may have δⱼ < 0.
import { Landscape, Lock, SimplexEnding } from "../../generated/kernels.js";
import type { Clock } from "../session/clock.js";
import { DenseBlock, RANK } from "./block.js";
import { branchOf, type Split } from "./branching.js";
import { type Draft, positionOf } from "./draft.js";
import type { Relaxation } from "./relaxation.js";
import type { Shaper } from "./shaper.js";
import { doubles, type Part } from "./snapshots.js";

/** Sweeps of the mixing method. A node starts from its parent's vectors and needs few. The root starts from random ones. */
const SWEEPS = 6;
const ROOT_SWEEPS = 100;
/** Passes of the mixing method at a node that it may yet drop; and turns between δ and y at the root. */
const MOST_PASSES = 4;
const ROOT_PASSES = 10;
/** δ is raised by a share of its typical size until it is confirmed. That share is kept between these. */
const LEAST_MARGIN = 1e-9;
const MOST_MARGIN = 1e9;
/** It falls slowly from node to node and rises fast on a failure, so that most nodes need one factorization. */
const FIRST_MARGIN = 1e-3;
const MARGIN_FALL = 1.2;
const MARGIN_RISE = 3;
/** A range below this share of its distance from zero is a point, as far as the simplex method can tell. */
const LEAST_RANGE = 1e-10;
/** A variable at an end of its range keeps this much room in its score, so that it can still be split. */
const LEAST_ROOM = 1e-3;
/** Halving a range gains about this share of what fixing a variable does. */
const HALVING = 0.5;
/** The margin gives each range the same loss, however narrow. So below this share of the widest, a loss counts for less. */
const NARROW = 0.03;
/** A continuous variable is split no nearer to an end than this, in ξ. */
const OFF_CENTRE = 0.6;

/** What the set-up has found. */
export interface NonconvexPart {
  /** The variables that may need a d. */
  members: number[];
  /** Whether there are no rows, and every free variable is a member and has both bounds. */
  boxOnly: boolean;
  /** For some members, the range from which on they are better treated as having no bounds. */
  farRanges: Map<number, number>;
  /** Throws the `InputError` for a variable that needs a bound. */
  refuse(variable: number): never;
}

/** For each variable, the directions in which a row or a switch could object to its moving. */
function locksOf({ q, rows, switches }: Draft): Int32Array {
  const locks = new Int32Array(q.length);
  for (const { line, l, u } of rows) {
    for (const [j, a] of line) {
      if (l > -Infinity) locks[j] |= a > 0 ? Lock.Falling : Lock.Rising;
      if (u < Infinity) locks[j] |= a > 0 ? Lock.Rising : Lock.Falling;
    }
  }
  for (const { variable } of switches) locks[variable] = Lock.Both;
  return locks;
}

export class Underestimator implements Shaper {
  readonly state: Part[];
  readonly nonconvex = this;
  /** Whether the last bound came from the semidefinite relaxation alone. */
  splitsAll = false;
  private readonly members: number[];
  private readonly boxOnly: boolean;
  private readonly refuse: NonconvexPart["refuse"];
  private readonly block: DenseBlock;
  private readonly landscape: Landscape;
  private margin = FIRST_MARGIN;
  private visits = 0;

  constructor(
    private readonly relaxation: Relaxation,
    draft: Draft,
    { members, boxOnly, farRanges, refuse }: NonconvexPart,
    private readonly clock: Clock,
  ) {
    const { arena, problem, simplex } = relaxation;
    const size = members.length;
    [this.members, this.boxOnly, this.refuse] = [members, boxOnly, refuse];
    const { mixing, factor, shift } = (this.block = new DenseBlock(arena, problem.P, members, clock.deadline));
    const locks = locksOf(draft);
    this.landscape = new Landscape(arena, {
      simplex,
      mixing,
      members: arena.indicesOf(members),
      diagonals: arena.indicesOf(members.map((j) => positionOf(arena, problem.P, j, j))),
      locks: arena.indicesOf(members.map((j) => locks[j])),
      farRanges: arena.vectorOf(members.map((j) => (farRanges.get(j) ?? Infinity) / relaxation.units[j])),
      costs: arena.vectorOf(members.map((j) => arena.get(problem.q, j))),
      magnitudes: arena.vectorOf(
        arena.read(mixing.H.values, size * size).map((entry, p) => (p % (size + 1) ? Math.abs(entry) : 0)),
      ),
      centres: arena.vector(size),
      shift,
      radii: arena.vector(size),
      work: arena.vector(size),
    });
    this.landscape.factor = factor.ref;
    this.landscape.constant = simplex.constant;
    this.state = [doubles(mixing.vectors, RANK * size), doubles(relaxation.y, problem.m)];
  }

  solve(cutoff: number, root: boolean): SimplexEnding {
    const { relaxation, landscape, block } = this;
    const { simplex, arena } = relaxation;
    const { kernels } = arena;
    const { mixing } = block;
    this.splitsAll = false;
    if (!kernels.confineByOptimality(landscape.ref)) {
      simplex.bound = Infinity;
      return SimplexEnding.Infeasible;
    }
    if (kernels.frameNode(landscape.ref, !this.boxOnly) && this.confirms(0)) return this.solveWithRows(cutoff);
    this.splitsAll = this.boxOnly;
    for (let pass = 1, before = -Infinity; ; pass++) {
      let estimate = 0;
      for (let left = root ? ROOT_SWEEPS : SWEEPS; left > 0; left -= SWEEPS) {
        this.clock.check();
        estimate = kernels.sweepMixing(mixing.ref, SWEEPS) + landscape.centreValue;
      }
      this.clock.iterations++;
      const excess = estimate - cutoff / relaxation.costUnit;
      if (this.boxOnly && excess > 0 && pass < MOST_PASSES) {
        // The margin costs at most half its sum, so this one drops the node if it is confirmed.
        if (this.confirms((2 * excess) / mixing.count / landscape.stiffness) && this.boundInBox() >= cutoff)
          return SimplexEnding.CutOff;
        continue;
      }
      this.confirmLeast();
      if (this.boxOnly) {
        this.boundInBox();
        return SimplexEnding.Solved;
      }
      const ending = this.solveWithRows(cutoff);
      if (ending !== SimplexEnding.Solved || pass >= (root ? ROOT_PASSES : 1) || relaxation.bound <= before)
        return ending;
      before = relaxation.bound;
      kernels.frameNode(landscape.ref, true);
    }
  }

  promises(x: Float64Array, cutoff: number): boolean {
    const { relaxation, landscape, members } = this;
    const { arena, units, costUnit } = relaxation;
    const visits = ++this.visits;
    if (!this.splitsAll) {
      // A local search is worth its cost now and then even from a poor point: at the visits that are powers of two.
      return (
        (visits & (visits - 1)) === 0 || !(relaxation.bound + costUnit * arena.kernels.lossAt(landscape.ref) >= cutoff)
      );
    }
    if (costUnit * arena.kernels.descendInBox(landscape.ref) >= cutoff) return false;
    // The descent leaves its point in `radii`.
    members.forEach((j, a) => (x[j] = units[j] * arena.get(landscape.radii, a)));
    return true;
  }

  split(bound: number): Split | undefined {
    const { relaxation, landscape, members } = this;
    const { arena, box } = relaxation;
    const { widths, least, delta, H } = this.block.mixing;
    let [best, highest] = [-1, 0];
    if (!this.splitsAll) arena.kernels.lossAt(landscape.ref);
    const widest = arena.kernels.maxAbs(members.length, widths);
    members.forEach((j, a) => {
      const [low, high, width] = [box.lower(j), box.upper(j), arena.get(widths, a)];
      if (!(high - low > LEAST_RANGE * Math.abs(high) && high - low < Infinity)) return;
      // With rows, the score is the variable's part of the loss, which `lossAt` has left in `work`. Without, it grows
      // with the others' pull on the variable, and a little with how undecided the variable is.
      const room = Math.max(0, 1 - ((relaxation.value(j) - arena.get(landscape.centres, a)) / width) ** 2);
      const force = arena.get(delta, a) + width * width * arena.get(H.values, a * (members.length + 1));
      const score = this.splitsAll
        ? Math.sqrt(Math.sqrt(room + LEAST_ROOM)) * force * (arena.get(least, a) ? 1 : HALVING)
        : Math.abs(arena.get(landscape.work, a)) * Math.min(1, (high - low) / (NARROW * widest));
      if (score > highest) [best, highest] = [a, score];
    });
    if (best < 0) return undefined;
    const j = members[best];
    const [low, high, grain] = [box.lower(j), box.upper(j), box.grains[j]];
    const [centre, reach] = [(low + high) / 2, (OFF_CENTRE * (high - low)) / 2];
    const value = relaxation.value(j);
    const at = Math.min(Math.max(value, centre - reach), centre + reach);
    const atEnds = arena.get(least, best) > 0;
    const below = atEnds ? low : grain ? grain * Math.floor(at / grain) : at;
    const [lower, upper] = [
      branchOf(j, -Infinity, below, bound),
      branchOf(j, atEnds ? high : below + grain, Infinity, bound),
    ];
    return value > centre ? [upper, lower] : [lower, upper];
  }

  /** Whether δ, raised by this share of its typical size, makes the node convex. */
  private confirms(margin: number): boolean {
    const { mixing, factor, shift } = this.block;
    this.relaxation.arena.kernels.raiseDiagonal(this.landscape.ref, margin);
    return factor.factor(mixing.widths, shift);
  }

  /** Finds about the least margin that is confirmed, from the last node's. */
  private confirmLeast(): void {
    this.margin = Math.max(Math.min(this.margin, 1) / MARGIN_FALL, LEAST_MARGIN);
    while (!this.confirms(this.margin)) if ((this.margin *= MARGIN_RISE) > MOST_MARGIN) this.blameUnbounded();
  }

  /** No diagonal helps, so the objective curves down among the variables without bounds. Names the one most involved. */
  private blameUnbounded(): never {
    const { arena, box } = this.relaxation;
    const { members, landscape } = this;
    this.block.factor.failedDirection(landscape.work);
    const sizes = members.map((j, a) =>
      box.upper(j) - box.lower(j) < Infinity ? -1 : Math.abs(arena.get(landscape.work, a)),
    );
    return this.refuse(members[sizes.indexOf(Math.max(...sizes))]);
  }

  private boundInBox(): number {
    this.relaxation.arena.kernels.boundInBox(this.landscape.ref);
    return this.relaxation.bound;
  }

  private solveWithRows(cutoff: number): SimplexEnding {
    this.relaxation.arena.kernels.loadUnderestimator(this.landscape.ref);
    return this.relaxation.solve(cutoff);
  }
}
