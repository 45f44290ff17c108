import type { Point, Problem } from "../generated/kernels.js";
import type { FaceSolver } from "../model/face.js";
import type { Hessian } from "../model/hessian.js";
import type { Kkt } from "../model/kkt.js";
import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";
import type { Vector } from "../runtime/handles.js";
import type { AttemptDetails, Options } from "../types.js";

/** What a method works on, and what the pipeline does for it. Everything is in the equilibrated units. */
export interface Task {
  readonly arena: Arena;
  readonly problem: Problem;
  /** The start, then the iterate. Keep it finite and current: a limit can end the method at any call. */
  readonly point: Point;
  readonly options: Options;
  readonly deadline: Deadline;
  readonly kkt: Kkt;
  readonly hessian: Hessian;
  /** The smallest length that the data name. It stands in for the size of x when that is smaller still. */
  readonly shortestLength: number;
  /** Whether P is positive semidefinite up to rounding. The first call may use the factor in `kkt`. */
  isConvex(): boolean;
  /** A copy of x or of a direction, in the caller's units. */
  inCallersUnits(v: Vector): Float64Array;
  /** Counts an iteration and reports progress; throws an `Interrupt` at a limit. */
  startIteration(): void;
  /** How many iterations, up to `most`, a kernel may run without `startIteration`. Count them afterwards. */
  unwatchedIterations(most: number): number;
  countIterations(count: number): void;
  /** The check's worst residual at the point, over what is allowed: at most 1 passes. */
  excess(): number;
  /** Whether the point last measured met the hard rows, within the tolerances. */
  readonly wasFeasible: boolean;
  /** Goes back to the best point checked, if the current one fails and is worse, and says whether it did. */
  settle(): boolean;
  /** Solves faces. Its factor outlives a solve, so the next one may find it ready. */
  readonly faces: FaceSolver;
  /** Whether a search of faces from a poor start is likely to get anywhere. */
  suitsFaceSearch(): boolean;
  /** Solves the face that the point suggests. If the answer passes the check, it becomes the point. */
  polish(rounds?: number, mostChanges?: number): boolean;
  /** Keeps d, trimmed, if it proves the problem unbounded. With `refine`, a near miss is worth a factorization. */
  offerRay(d: Vector, refine: boolean): boolean;
}

/** Which parts of the point hold a start. */
export interface Start {
  x: boolean;
  y: boolean;
  /** The problem is known to have a feasible point, up to rounding. */
  feasible: boolean;
  /** The start is the last answer of this same task, so a method's own state may still hold. */
  resume?: boolean;
  /** The start is where another method gave way, so it may be far from any answer. */
  rough?: boolean;
  /** In one of many starts: the index from which a method should break its ties. */
  turn?: number;
}

export const FROM_FEASIBLE: Start = { x: true, y: false, feasible: true };

/**
 * "passed" is "done" from a method whose point is the last that the check measured, which saves measuring it again.
 * "conflict" asks the planner to look for the smallest shift, if the point is not feasible.
 */
export type Ending = "done" | "passed" | "conflict" | "over-budget";

/** A method set up for one task. It claims nothing: when `run` returns, the check decides. */
export interface Method {
  /** `budget` is in the nanoseconds of `cost.ts`. Past it, a method goes on only while it is clearly closing in. */
  run(start: Start, budget?: number): Ending;
  /** What the last run adds to its entry in `result.attempts`. */
  readonly details?: AttemptDetails;
  /** Whether the set-up still serves after P and A have new values. */
  readonly outlivesMatrices?: boolean;
}
