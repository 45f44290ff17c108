// The search of the tree. It takes the waiting node of least bound and plunges from there: it goes on into one child
// after another, which costs no new factorization. A node is dropped only on a bound that its multipliers prove.
import { SimplexEnding } from "../../generated/kernels.js";
import { Interrupt } from "../../runtime/deadline.js";
import type { Clock } from "../session/clock.js";
import { type Branch, Brancher, type Candidate, type Split } from "./branching.js";
import { dive } from "./dive.js";
import { Frontier } from "./frontier.js";
import type { Gap } from "./gap.js";
import type { Incumbent } from "./incumbent.js";
import type { Tree } from "./plant.js";
import { type Part, Snapshots } from "./snapshots.js";

/** A plunge goes on while its bound is within this share of the way from the least bound to the cutoff. */
const PLUNGE_SHARE = 0.5;
/**
 * A plunge ends after so many nodes for each variable, and `MOST_ROUNDS` more. That is enough to fix them all, and
 * along whole numbers without bounds it could go on for ever.
 */
const PLUNGE_NODES_A_VARIABLE = 2;
/** The share of all iterations that dives may take: little once there is a point, and more while there is none. */
const DIVE_SHARE = 0.05;
const FIRST_DIVE_SHARE = 0.2;
/** The next dive waits until the tree has grown by this factor and by so many nodes, so that it starts somewhere new. */
const DIVE_GROWTH = 1.2;
const DIVE_PAUSE = 10;
/** Progress is reported before each of the first nodes, then once in so many, and after each better point. */
const REPORT_PERIOD = 16;
/** It is also reported within a node that takes this long, so that the caller can always abort. */
const REPORT_ITERATIONS = 1000;
/** A node is solved again at most so often because its multipliers have moved its bounds. The gains shrink quickly. */
const MOST_ROUNDS = 20;

/** The endings after which the simplex method has proven nothing that can be relied on. */
const isInconclusive = (ending: SimplexEnding): boolean =>
  ending === SimplexEnding.Unfinished || ending === SimplexEnding.Unbounded || ending === SimplexEnding.Failed;

export class Search {
  nodes = 0;
  /** The root's point, in the caller's units. */
  rootPoint: Float64Array | undefined;
  /** Whether the search ended at a leaf that has an allowed point and an unbounded relaxation. */
  endless = false;
  /** The least bound of the nodes that could be neither dropped nor split. */
  private unresolved = Infinity;
  /** The least bound of the nodes that were dropped only because of the gap. */
  private dropped = Infinity;
  /** The bound of the node at hand. */
  private current = -Infinity;
  private diveIterations = 0;
  private nextDive = 0;
  /** The nodes of the current plunge, and the most that it may have. */
  private plunged = 0;
  private readonly longestPlunge: number;
  private readonly frontier: Frontier;
  private readonly brancher: Brancher;

  constructor(
    private readonly tree: Tree,
    private readonly incumbent: Incumbent,
    private readonly gap: Gap,
    private readonly clock: Clock,
  ) {
    const { arena, box, problem, simplex } = tree.relaxation;
    const state: Part[] = [box.state, [simplex.basis.places, simplex.basis.size], ...tree.shaper.state];
    this.frontier = new Frontier(new Snapshots(arena, state));
    this.brancher = new Brancher(tree.relaxation);
    this.longestPlunge = PLUNGE_NODES_A_VARIABLE * problem.n + MOST_ROUNDS;
  }

  /** No allowed point is below this. */
  get bound(): number {
    const least = Math.min(this.dropped, this.unresolved, this.current, this.frontier.bound);
    return Math.min(Math.max(least, this.tree.shaper.rootBound ?? -Infinity), this.incumbent.objective);
  }

  /** After a run to the end: whether the best point is proven to be within the gap. */
  get closed(): boolean {
    return this.incumbent.x !== undefined && !this.incumbent.unbounded && this.gap.isClosedBy(this.bound);
  }

  /** Runs until no node is left, or throws an `Interrupt`. */
  run(nodeLimit: number | undefined, report?: () => void): void {
    const { incumbent, clock } = this;
    const { relaxation } = this.tree;
    let [toldAt, toldObjective] = [0, Infinity];
    const tell = (): void => {
      [toldAt, toldObjective] = [clock.iterations, incumbent.objective];
      report!();
    };
    if (report) {
      relaxation.watch = () => {
        if (clock.iterations - toldAt >= REPORT_ITERATIONS) tell();
      };
    }
    let branch: Branch | undefined;
    do {
      clock.check();
      if (this.nodes === nodeLimit) throw new Interrupt("iteration-limit");
      const due = this.nodes < REPORT_PERIOD || this.nodes % REPORT_PERIOD === 0;
      if (report && (due || incumbent.objective < toldObjective)) tell();
      this.nodes++;
      const split = this.visit(branch);
      if (incumbent.unbounded || this.endless) return;
      branch = this.nextBranch(split);
      this.current = branch?.bound ?? Infinity;
      if (branch) relaxation.box.confine(branch.variable, branch.low, branch.high);
    } while (branch);
  }

  /** Lets the sides of a split wait, unless the plunge goes on into the first. Returns the branch to visit next. */
  private nextBranch(split: Split | undefined): Branch | undefined {
    const { frontier } = this;
    if (split) {
      const [first, second] = split;
      const least = frontier.bound;
      // Infinite bounds make this NaN, and the plunge goes on.
      const strays = first.bound - least > PLUNGE_SHARE * (this.gap.cutoff - least);
      const overlong = ++this.plunged > this.longestPlunge;
      const plunges = frontier.crowded || !(strays || overlong);
      for (const side of plunges ? [second] : [second, first])
        if (!frontier.add(side, overlong)) this.giveUp(side.bound);
      if (plunges) return first;
    }
    this.plunged = 0;
    this.tree.relaxation.simplex.basis.stale = true;
    return frontier.take((bound) => !this.drops(bound));
  }

  /** Whether a part of the tree with this bound can go. If so, the bound is remembered. */
  private drops(bound: number): boolean {
    if (!(bound >= this.gap.cutoff)) return false;
    if (bound < this.gap.worthless) this.dropped = Math.min(this.dropped, bound);
    return true;
  }

  private giveUp(bound: number): void {
    this.unresolved = Math.min(this.unresolved, bound);
  }

  /**
   * Solves the node at hand, and again whenever that lets its box shrink. Returns its split, or nothing if it is done with.
   * @param branch What made the node, or nothing for the root.
   */
  private visit(branch: Branch | undefined): Split | undefined {
    const { relaxation, reading, shaper } = this.tree;
    const { box } = relaxation;
    // Set when the simplex method's answer does not settle a node that seems to need no split.
    let doubted = false;
    for (let round = 0; box.propagate(); round++) {
      // 1. The bound.
      let ending: SimplexEnding = SimplexEnding.Failed;
      if (!doubted) ending = shaper.solve(this.gap.cutoff, !branch && round === 0);
      const afresh: boolean = isInconclusive(ending) || relaxation.bound === -Infinity;
      if (afresh) ending = relaxation.solveAfresh();
      doubted = false;
      const bound = (this.current = Math.max(this.current, relaxation.bound));
      if (branch && round === 0) this.brancher.learn(branch, bound);
      if (this.drops(bound)) return;

      // 2. A better point.
      const [solved, falls] = [ending === SimplexEnding.Solved, ending === SimplexEnding.Unbounded];
      const broken = reading.brokenChoices();
      this.offer(broken.length === 0, solved);
      if (this.drops(bound) || this.incumbent.unbounded) return;

      // 3. A smaller box. A point that is left outside it says nothing of where to split.
      const shrunk = solved && this.confineBySlopes() && round < MOST_ROUNDS;
      if (!box.propagate()) return;
      if (shrunk && reading.isOutside()) continue;
      if (solved && broken.length > 1 && this.dives() && this.drops(bound)) return;

      // 4. A split. If only one side is left, that takes the node's place, as often as a plunge may go on.
      const split = falls && broken.length === 0 ? undefined : this.splitOf(broken, bound);
      if (split) {
        const kept = split.filter((side) => !this.drops(side.bound));
        if (kept.length === 0) return;
        if (kept.length === 2 || round > this.longestPlunge) return kept[0] === split[0] ? split : [split[1], split[0]];
        this.current = kept[0].bound;
        box.confine(kept[0].variable, kept[0].low, kept[0].high);
        continue;
      }
      if (shrunk) continue;

      // 5. The point seems allowed, and yet the bound is short: a large M, a weak perspective, rounding, or a ray.
      const last = reading.leastWhole(falls);
      doubted = !afresh && !(last && last.down * last.up > 0);
      if (doubted) continue;
      if (last) return this.brancher.splitAt(last, bound);
      this.endless = falls && broken.length === 0;
      const proven = this.endless ? bound : Math.max(bound, this.tree.leaf.settle(this.incumbent));
      if (!this.drops(proven)) this.giveUp(proven);
      return;
    }
  }

  /** Returns whether the box has shrunk. The default gap is too small to be worth its cost to the bound. */
  private confineBySlopes(): boolean {
    const { gap } = this;
    const limit = gap.given ? gap.cutoff : gap.worthless;
    // What is cut from the box is a part of the tree like any other, and has this bound.
    return this.tree.relaxation.confineBySlopes(limit) && this.drops(limit);
  }

  /** Looks for a better point below the node at hand, if that has had no more than its share. Returns whether it did. */
  private dives(): boolean {
    const { clock, tree } = this;
    const before = clock.iterations;
    const share = this.incumbent.x ? DIVE_SHARE : FIRST_DIVE_SHARE;
    if (tree.shaper.nonconvex?.splitsAll || this.nodes < this.nextDive || this.diveIterations > share * before)
      return false;
    dive(tree.relaxation, tree.reading, this.gap.cutoff, () => this.offer(true, true));
    this.diveIterations += clock.iterations - before;
    this.nextDive = DIVE_GROWTH * this.nodes + DIVE_PAUSE;
    return true;
  }

  private splitOf(broken: Candidate[], bound: number): Split | undefined {
    const { box } = this.tree.relaxation;
    const { nonconvex } = this.tree.shaper;
    if (nonconvex && (broken.length === 0 || nonconvex.splitsAll)) return nonconvex.split(bound);
    const open = broken.filter(({ variable, below }) => box.lower(variable) <= below && below < box.upper(variable));
    return open.length > 0 ? this.brancher.choose(open, bound, this.gap.cutoff) : undefined;
  }

  /** Passes the relaxation's point on, if it may lead to a better one. */
  private offer(allowed: boolean, solved: boolean): void {
    const { relaxation, reading, complete } = this.tree;
    const { nonconvex } = this.tree.shaper;
    if (!this.rootPoint) {
      this.rootPoint = reading.x.slice();
      complete?.(this.rootPoint);
    }
    if (!allowed && !nonconvex?.splitsAll) return;
    if (nonconvex && !nonconvex.promises(reading.x, this.gap.cutoff)) return;
    complete?.(reading.x);
    // With residuals folded away, the relaxation's rows are not the caller's, and nor are their multipliers.
    const y = complete ? undefined : relaxation.rowMultipliers();
    this.incumbent.offer(reading.x, y, !solved || nonconvex !== undefined || complete !== undefined);
  }
}
