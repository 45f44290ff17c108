// A node's objective need not be the problem's own. It may be any convex function that is no higher at the allowed
// points of the node, and a shaper chooses it: the perspective for a convex problem, the underestimator for the others.
import type { SimplexEnding } from "../../generated/kernels.js";
import type { Split } from "./branching.js";
import type { Relaxation } from "./relaxation.js";
import type { Part } from "./snapshots.js";

export interface Shaper {
  /** What a node inherits from its parent, besides its bounds and its basis. */
  readonly state: Part[];
  /** Loads the objective of the node at hand and solves it, as `Relaxation.solve` does. */
  solve(cutoff: number, root: boolean): SimplexEnding;
  /** The best bound so far, if the root is solved several times. A limit may come between two of those solves. */
  readonly rootBound?: number;
  /** Present if the problem is not convex, when even an allowed point of the relaxation does not settle its node. */
  readonly nonconvex?: {
    /** Whether the relaxation's point is worth a local search. It may move x to a better start. */
    promises(x: Float64Array, cutoff: number): boolean;
    /** A split of the variable that loses the most to the relaxation, if any does. */
    split(bound: number): Split | undefined;
    /** Whether `split` also takes care of the whole numbers, at the node last solved. */
    readonly splitsAll: boolean;
  };
}

/** A shaper is made in two steps, because it must add entries to the draft's P before the relaxation is built from that. */
export interface ShaperPlan {
  /** The continuous variables whose bounds the objective depends on. */
  follows: number[];
  build(relaxation: Relaxation): Shaper;
}
