// The rule by which every solver is timed.
import type { Attempt } from "./child.js";
import type { Model } from "./model.js";
import { SolverProcess } from "./process.js";
import type { SolverName } from "./solvers.js";

/** A first solve that takes longer is the time. A quicker one is a warm-up for the repeats. */
const SLOW_SECONDS = 1;
/** For the steps that the time limit does not cover. */
export const PATIENCE_SECONDS = 300;
/** Beyond the limit, for the check and the reply. */
const GRACE_SECONDS = 1;
/** Wasm memory never shrinks, so a process that has grown beyond this does not go on to the next problem. */
const LARGE_BYTES = 2 ** 29;

export class Contender {
  private process: SolverProcess | undefined;

  constructor(
    readonly name: SolverName,
    private readonly tolerance: number,
    private readonly timeLimit: number,
  ) {}

  async measure(model: Model): Promise<Attempt> {
    try {
      const process = this.process ?? (await this.start());
      await process.call(PATIENCE_SECONDS, "prepare", model, this.tolerance);
      let attempt = await process.call(this.timeLimit + GRACE_SECONDS, "solveOnce");
      if ((attempt.timed?.seconds ?? Infinity) < SLOW_SECONDS) attempt = await process.call(PATIENCE_SECONDS, "repeat");
      if ((await process.call(PATIENCE_SECONDS, "peakBytes")) > LARGE_BYTES) await this.stop();
      return (attempt.timed?.seconds ?? 0) > this.timeLimit ? { status: "time limit" } : attempt;
    } catch (error) {
      await this.stop();
      return { status: (error as Error).message };
    }
  }

  async stop(): Promise<void> {
    await this.process?.stop();
    this.process = undefined;
  }

  private async start(): Promise<SolverProcess> {
    this.process = new SolverProcess();
    await this.process.call(PATIENCE_SECONDS, "load", this.name, this.tolerance);
    return this.process;
  }
}
