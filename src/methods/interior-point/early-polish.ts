import type { Interior, NewtonStep } from "../../generated/kernels.js";
import type { Vector } from "../../runtime/handles.js";
import type { Task } from "../task.js";

/** The first try waits for this merit, and each later one until the merit has fallen by the second. */
const FIRST_MERIT = 1e-2;
const BACKOFF = 1e-3;
/** Below this merit rounding may stop it from falling, so a near miss is tried again after so many iterations. */
const LATE_MERIT = 1e-6;
const LATE_WAIT = 3;
/** A side is in doubt if a step changed the larger of its slack and multiplier by this many times what is left. */
const SETTLED_CHANGE = 2;
/** The share of the sides that may be in doubt. */
const DOUBTFUL = 0.01;
/** A side is close if neither of the two is below this share of the other. There may be the second share of those held. */
const APART = 0.03;
const CLOSE = 0.85;
/** A try has so many rounds, and ends if a face is wrong in more than a few sides and this share of all. */
const ROUNDS = 4;
const FEW = 8;
const WRONG = 0.005;

/** Tries the polish once the binding sides have settled, which often saves the last few iterations. */
export class EarlyPolish {
  private below = FIRST_MERIT;
  private due = Infinity;

  constructor(
    private readonly task: Task,
    private readonly it: Interior,
    private readonly marks: Vector,
  ) {}

  /** Whether the task's point is now an answer. `last` is the step that led to iteration k. */
  finishes(k: number, merit: number, last: NewtonStep): boolean {
    if (k === 0 || (merit >= this.below && k < this.due)) return false;
    const { task, it } = this;
    const { count } = it;
    const doubts = task.arena.kernels.markHeldSides(it.ref, last.ds, last.dz, SETTLED_CHANGE, APART, this.marks);
    if (doubts > DOUBTFUL * count || it.close > CLOSE * it.held + FEW) return false;
    this.below = BACKOFF * merit;
    if (task.polish(ROUNDS, FEW + WRONG * count)) return true;
    const { violated, wrong } = task.faces.face;
    this.due = merit < LATE_MERIT && violated + wrong <= FEW ? k + LATE_WAIT : Infinity;
    return false;
  }
}
