// The process in which one solver runs. Each message names one of `steps`, and the reply is its result.
import { existsSync, readFileSync } from "node:fs";
import { gridFlow, obstacleBetween, plantedDense } from "../problems.js";
import { median } from "../statistics.js";
import type { Adapter, Prepared } from "./adapters/adapter.js";
import { type Errors, errorsOf, faultOf } from "./check.js";
import { type Model, toModel } from "./model.js";
import { type SolverName, SOLVERS } from "./solvers.js";

export interface Verdict {
  /** Why there is no time to count. */
  failure?: string;
  /** Present only for an answer that passed the check. */
  seconds?: number;
  /** In the solver's own words. */
  status?: string;
  errors?: Errors;
  solves?: number;
  /** The most resident memory that the process had held when the solve returned. */
  peakBytes?: number;
}

/** Long enough for the engine to compile a solver's hot functions with its optimizing compiler. */
const WARM_UP_MILLISECONDS = 200;
const REPEAT_MILLISECONDS = 300;
const FEWEST_REPEATS = 3;

let adapter: Adapter;
let current: { model: Model; tolerance: number; prepared: Prepared };

/** On Linux, `maxRSS` starts from the size of the parent process, and VmHWM does not. */
function peakBytes(): number {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

function prepare(model: Model, tolerance: number): void {
  current = { model, tolerance, prepared: adapter(model, tolerance) };
}

function solveOnce(measureMemory = false): Verdict {
  const { model, tolerance, prepared } = current;
  prepared.reset?.();
  const start = performance.now();
  const output = prepared.solve();
  const seconds = (performance.now() - start) / 1000;
  const peak = measureMemory ? peakBytes() : undefined;
  const { status, answer } = prepared.read(output);
  if (!answer) return { failure: status, status };
  const errors = errorsOf(model, answer);
  const fault = faultOf(errors, tolerance);
  if (fault) return { failure: `${fault} (${status})`, status, errors };
  return { seconds, status, errors, solves: 1, peakBytes: peak };
}

function repeat(): Verdict {
  const seconds: number[] = [];
  const end = performance.now() + REPEAT_MILLISECONDS;
  for (;;) {
    const verdict = solveOnce();
    if (verdict.seconds === undefined) return verdict;
    seconds.push(verdict.seconds);
    if (seconds.length >= FEWEST_REPEATS && performance.now() > end)
      return { ...verdict, seconds: median(seconds), solves: seconds.length };
  }
}

async function load(name: SolverName, tolerance: number): Promise<void> {
  adapter = await SOLVERS[name]();
  for (const problem of [plantedDense(15), obstacleBetween(12), gridFlow(9)]) {
    prepare(toModel(problem), tolerance);
    for (const end = performance.now() + WARM_UP_MILLISECONDS; performance.now() < end;) solveOnce();
  }
}

const steps = { load, prepare, solveOnce, repeat, peakBytes };
export type Steps = typeof steps;

process.on("message", async ({ step, inputs }: { step: keyof Steps; inputs: unknown[] }) => {
  try {
    process.send?.({ result: await Reflect.apply(steps[step], undefined, inputs) });
  } catch (error) {
    process.send?.({ error: String(error) });
  }
});
