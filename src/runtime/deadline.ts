import { now } from "./clock.js";

/** Unwinds a solve from wherever it is when a limit is reached. The pipeline turns it into a status. */
export class Interrupt extends Error {
  constructor(readonly status: "time-limit" | "iteration-limit" | "aborted") {
    super(status);
  }
}

/** A time limit. Long kernels work in slices of a few milliseconds, and the host calls `check` between them. */
export class Deadline {
  static readonly NEVER: Readonly<Deadline> = new Deadline();

  /** A reading of `now()`. */
  at = Infinity;

  check(): void {
    if (this.at !== Infinity && now() >= this.at) throw new Interrupt("time-limit");
  }
}
