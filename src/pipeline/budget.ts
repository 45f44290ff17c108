import { Deadline, Interrupt } from "../runtime/deadline.js";
import type { Options } from "../types.js";

/** The time and the iterations of one solve, across all its phases and methods. */
export class Budget {
  readonly deadline: Deadline;
  iterations = 0;
  private readonly startedAt = performance.now();
  private readonly iterationLimit: number;

  constructor({ timeLimit = Infinity, iterationLimit = Infinity }: Options) {
    this.deadline = new Deadline(this.startedAt + 1000 * timeLimit);
    this.iterationLimit = iterationLimit;
  }

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  /** Throws an `Interrupt` if there is no room for another iteration. */
  check(): void {
    this.deadline.check();
    if (this.iterations >= this.iterationLimit) throw new Interrupt("iteration-limit");
  }
}
