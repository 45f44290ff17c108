// The tree: dive from the node of least bound, and drop a node only on a bound that its multipliers prove.
import { SimplexEnding } from "../../generated/kernels.js";
import { Interrupt } from "../../runtime/deadline.js";
import type { BranchAndBoundSettings } from "../../types.js";
import type { Clock } from "../session/clock.js";
import { type Branch, Brancher, type Candidate, type Split } from "./branching.js";
import { dive } from "./dive.js";
import { Frontier } from "./frontier.js";
import type { Incumbent } from "./incumbent.js";
import type { Reading } from "./reading.js";
import type { Relaxation } from "./relaxation.js";
import { type Part, Snapshots } from "./snapshots.js";

const RELATIVE_GAP = 1e-6;
/** Where the objective's terms cancel, the gap is this share of them. */
const CANCELLED = 1e-9;
/** The share of all iterations that dives outside the tree may take. */
const DIVE_SHARE = 0.05;
/** A dive goes on while its bound is within this share of the way from the least bound to the best point. */
const DIVE = 0.5;
/** Progress is reported before each of the first nodes, then once in so many, and after each better point. */
const REPORT_PERIOD = 16;
/** It is also reported within a node that takes this long. */
const REPORT_ITERATIONS = 1000;
/** A node is solved again at most so often, after its bounds have moved. */
const MOST_ROUNDS = 20;

/** What chooses a node's objective: the perspective, or a convex function below a nonconvex one. */
export interface Shaper {
  /** What a node inherits, besides its bounds and its basis. */
  readonly state: Part[];
  /** Solves the node at hand, as `Relaxation.solve` does. */
  solve(cutoff: number, root: boolean): SimplexEnding;
  /** What it has proven so far, if it solves the root several times. */
  readonly rootBound?: number;
  /** Only if the problem is not convex. */
  readonly nonconvex?: {
    /** Whether the relaxation's point is worth a local search. It may move x to a better start. */
    promises(x: Float64Array, cutoff: number): boolean;
    /** A split of the variable that loses the most to the relaxation, if any does. */
    split(bound: number): Split | undefined;
    /** Whether whole numbers are split in the same way. */
    readonly splitsAll: boolean;
  };
}

export interface Tree {
  relaxation: Relaxation;
  reading: Reading;
  shaper: Shaper;
  /** What the objective is a multiple of, or 0. */
  grain: number;
  /** The least difference of the objective that the relaxation can tell from rounding. */
  rounding: number;
  /** Gives a point the values of the variables that the relaxation leaves out, if there are any. */
  complete?: (x: Float64Array) => void;
}

export class Search {
  nodes = 0;
  /** The root's point, in the caller's units. */
  relaxed: Float64Array | undefined;
  /** The least bound of a node that could be neither dropped nor split. */
  unresolved = Infinity;
  /** Whether the node at hand is unbounded, with an allowed point and nothing left to split. */
  endless = false;
  /** The least bound of the nodes dropped, and the bound of the node at hand. */
  private dropped = Infinity;
  private current = -Infinity;
  private diveIterations = 0;
  private nextDive = 0;
  private readonly frontier: Frontier;
  private readonly brancher: Brancher;

  /** @param offset What the caller's objective adds to the relaxation's. */
  constructor(
    private readonly tree: Tree,
    private readonly incumbent: Incumbent,
    private readonly settings: BranchAndBoundSettings,
    private readonly offset: number,
    private readonly clock: Clock,
  ) {
    const { arena, box, problem, simplex } = tree.relaxation;
    const state: Part[] = [[box.ends, 4 * problem.n], [simplex.basis.places, simplex.basis.size], ...tree.shaper.state];
    this.frontier = new Frontier(new Snapshots(arena, state));
    this.brancher = new Brancher(tree.relaxation);
  }

  /** No allowed point is below this. */
  get bound(): number {
    const least = Math.min(this.dropped, this.unresolved, this.current, this.frontier.bound);
    return Math.min(Math.max(least, this.tree.shaper.rootBound ?? -Infinity), this.incumbent.objective);
  }

  /** A node whose bound reaches this is dropped. */
  get cutoff(): number {
    const { objective, terms } = this.incumbent;
    if (objective === Infinity) return Infinity;
    const { relativeGap, absoluteGap } = this.settings;
    const size = Math.abs(objective + this.offset);
    const asked = this.gapIsGiven ? (relativeGap ?? 0) * size : RELATIVE_GAP * Math.min(size, Math.abs(objective));
    const gap = Math.max(asked, absoluteGap ?? 0, CANCELLED * terms, this.tree.rounding);
    return Math.min(objective - gap, this.worthless);
  }

  private get gapIsGiven(): boolean {
    return (this.settings.relativeGap ?? this.settings.absoluteGap) !== undefined;
  }

  /** A point with a bound above this is no better than the best. */
  private get worthless(): number {
    const { objective, terms } = this.incumbent;
    return objective - Math.max(0, 0.999 * this.tree.grain - CANCELLED * terms);
  }

  /** Runs until no node is left, or throws an `Interrupt`. */
  run(report?: () => void): void {
    const { frontier, incumbent } = this;
    const { box, simplex } = this.tree.relaxation;
    let toldAt = 0;
    const tell = report && ((): void => ((toldAt = this.clock.iterations), report()));
    this.tree.relaxation.watch = tell && (() => this.clock.iterations - toldAt >= REPORT_ITERATIONS && tell());
    const wanted = (bound: number): boolean => !this.drops(bound);
    for (let branch: Branch | undefined, reported = Infinity; ;) {
      this.clock.check();
      if (this.nodes === this.settings.nodeLimit) throw new Interrupt("iteration-limit");
      if (this.nodes < REPORT_PERIOD || this.nodes % REPORT_PERIOD === 0 || incumbent.objective < reported) tell?.();
      reported = incumbent.objective;
      this.nodes++;
      const split = this.visit(branch);
      if (incumbent.unbounded || this.endless) return;
      const least = frontier.bound;
      const dives = split && (frontier.crowded || !(split[0].bound - least > DIVE * (this.cutoff - least)));
      if (split)
        for (const side of dives ? [split[1]] : [split[1], split[0]]) if (!frontier.add(side)) this.giveUp(side.bound);
      branch = dives ? split[0] : frontier.take(wanted);
      this.current = branch?.bound ?? Infinity;
      if (!branch) return;
      if (!dives) simplex.basis.stale = true;
      box.confine(branch.variable, branch.low, branch.high);
    }
  }

  /** Whether a part of the tree with this bound can go. If so, the bound is remembered. */
  private drops(bound: number): boolean {
    if (!(bound >= this.cutoff)) return false;
    if (bound < this.worthless) this.dropped = Math.min(this.dropped, bound);
    return true;
  }

  private giveUp(bound: number): undefined {
    this.unresolved = Math.min(this.unresolved, bound);
  }

  /** Solves the node at hand. Returns its split, or nothing if it is done with. */
  private visit(branch: Branch | undefined): Split | undefined {
    const { relaxation, reading, shaper } = this.tree;
    const { box } = relaxation;
    for (let round = 0, doubted = false; box.propagate(); round++) {
      let ending: SimplexEnding = doubted ? SimplexEnding.Failed : shaper.solve(this.cutoff, !branch && round === 0);
      const afresh: boolean =
        ending >= SimplexEnding.Unbounded || ending === SimplexEnding.Unfinished || relaxation.bound === -Infinity;
      if (afresh) ending = relaxation.solveAfresh();
      const bound = (this.current = Math.max(this.current, relaxation.bound));
      if (branch && round === 0) this.brancher.learn(branch, bound);
      if (this.drops(bound)) return;

      const broken = reading.brokenChoices();
      this.offer(broken.length === 0, ending);
      if (this.drops(bound) || this.incumbent.unbounded) return;

      const moved = ending === SimplexEnding.Solved && this.confineBySlopes() && round < MOST_ROUNDS;
      if (!box.propagate()) return;
      const outside = moved && reading.isOutside();
      if (!outside && ending === SimplexEnding.Solved && broken.length > 1 && this.dives() && this.drops(bound)) return;
      const split = outside ? undefined : this.splitOf(broken, bound);
      doubted = false;
      if (split) {
        const kept = split.filter((side) => !this.drops(side.bound));
        if (kept.length !== 1) return kept.length > 0 ? split : undefined;
        this.current = kept[0].bound;
        box.confine(kept[0].variable, kept[0].low, kept[0].high);
      } else if (!moved) {
        // The point seems allowed, and yet its bound is short: a large M, a weak perspective, or rounding.
        const last = reading.leastWhole(ending === SimplexEnding.Unbounded);
        doubted = !afresh && !(last && last.down * last.up > 0);
        if (doubted) continue;
        this.endless = !last && broken.length === 0 && ending === SimplexEnding.Unbounded;
        return last ? this.brancher.splitAt(last, bound) : this.giveUp(bound);
      }
    }
  }

  /** Returns whether the box has shrunk. The default gap is too small to be worth its cost to the bound. */
  private confineBySlopes(): boolean {
    const limit = this.gapIsGiven ? this.cutoff : this.worthless;
    return this.tree.relaxation.confineBySlopes(limit) && this.drops(limit);
  }

  /** Looks for a better point below the node at hand, if that has had no more than its share. Returns whether it did. */
  private dives(): boolean {
    const { clock, tree } = this;
    const before = clock.iterations;
    const share = this.incumbent.x ? DIVE_SHARE : 4 * DIVE_SHARE;
    if (tree.shaper.nonconvex?.splitsAll || this.nodes < this.nextDive || this.diveIterations > share * before)
      return false;
    dive(tree.relaxation, tree.reading, this.cutoff, () => this.offer(true, SimplexEnding.Solved));
    this.diveIterations += clock.iterations - before;
    this.nextDive = 10 + 1.2 * this.nodes;
    return true;
  }

  private splitOf(broken: Candidate[], bound: number): Split | undefined {
    const {
      relaxation: { box },
      shaper: { nonconvex },
    } = this.tree;
    if (nonconvex && (broken.length === 0 || nonconvex.splitsAll)) return nonconvex.split(bound);
    const open = broken.filter(({ variable, below }) => box.lower(variable) <= below && below < box.upper(variable));
    return open.length > 0 ? this.brancher.choose(open, bound, this.cutoff) : undefined;
  }

  /** Passes the relaxation's point on, if it may lead to a better one. */
  private offer(allowed: boolean, ending: SimplexEnding): void {
    const {
      relaxation,
      reading,
      shaper: { nonconvex },
    } = this.tree;
    const { complete } = this.tree;
    if (!this.relaxed) {
      this.relaxed = reading.x.slice();
      complete?.(this.relaxed);
    }
    if (!(allowed || nonconvex?.splitsAll) || nonconvex?.promises(reading.x, this.cutoff) === false) return;
    complete?.(reading.x);
    const y = relaxation.rowUnits.map((unit, i) => unit * relaxation.multiplier(relaxation.problem.n + i));
    this.incumbent.offer(
      reading.x,
      complete ? undefined : y,
      ending !== SimplexEnding.Solved || !!(nonconvex ?? complete),
    );
  }
}
