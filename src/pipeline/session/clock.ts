import { now } from "../../runtime/clock.js";
import { Deadline, Interrupt } from "../../runtime/deadline.js";
import type { AttemptDetails, AttemptName, AttemptOutcome, AttemptReport, Options } from "../../types.js";

/** The time, the iterations and the attempts of one solve, across all its phases. */
export class Clock {
  readonly deadline = new Deadline();
  iterations = 0;
  attempts: AttemptReport[] = [];
  /** The method at work, or the last one. */
  method!: AttemptName;
  private startedAt = 0;
  private iterationLimit = Infinity;
  private attemptFrom = 0;

  /** Starts the clock. */
  restart({ timeLimit = Infinity, iterationLimit = Infinity, method = "auto" }: Options): this {
    this.startedAt = now();
    this.deadline.at = this.startedAt + 1000 * timeLimit;
    this.iterations = 0;
    this.iterationLimit = iterationLimit;
    this.attempts = [];
    this.method = method === "auto" ? "interior-point" : method;
    return this;
  }

  get seconds(): number {
    return (now() - this.startedAt) / 1000;
  }

  get iterationsLeft(): number {
    return this.iterationLimit - this.iterations;
  }

  /** Throws an `Interrupt` if there is no room for another iteration. */
  check(): void {
    this.deadline.check();
    if (this.iterationsLeft <= 0) throw new Interrupt("iteration-limit");
  }

  openAttempt(method: AttemptName): void {
    this.method = method;
    this.attemptFrom = this.iterations;
  }

  closeAttempt(outcome: AttemptOutcome, details?: AttemptDetails): void {
    const report = { method: this.method, iterations: this.iterations - this.attemptFrom, outcome };
    if (details) Object.assign(report, details);
    // Pushing onto an empty array would make room for seventeen.
    if (this.attempts.length === 0) this.attempts = [report];
    else this.attempts.push(report);
  }
}
