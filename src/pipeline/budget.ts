import { Deadline, Interrupt } from "../runtime/deadline.js";
import type { Options } from "../types.js";

/** The time and the iterations of one solve, across all its phases and methods. */
export class Budget {
  readonly deadline = new Deadline();
  iterations = 0;
  private startedAt = 0;
  private iterationLimit = Infinity;

  /** Starts the clock. */
  restart({ timeLimit = Infinity, iterationLimit = Infinity }: Options): this {
    this.startedAt = performance.now();
    this.deadline.at = this.startedAt + 1000 * timeLimit;
    this.iterations = 0;
    this.iterationLimit = iterationLimit;
    return this;
  }

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  get iterationsLeft(): number {
    return this.iterationLimit - this.iterations;
  }

  /** Throws an `Interrupt` if there is no room for another iteration. */
  check(): void {
    this.deadline.check();
    if (this.iterationsLeft <= 0) throw new Interrupt("iteration-limit");
  }
}
