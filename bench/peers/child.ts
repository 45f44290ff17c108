// The process in which one solver runs. Each message names one of `steps`, and the reply is its result.
import { existsSync, readFileSync } from "node:fs";
import { gridFlow, obstacleBetween, plantedDense } from "../problems.js";
import { median } from "../statistics.js";
import type { Adapter, Prepared } from "./adapters/adapter.js";
import { type Quality, qualityOf } from "./check.js";
import { type Model, toModel } from "./model.js";
import { type SolverName, SOLVERS } from "./solvers.js";

/** One solve or several of one problem, not yet judged. */
export interface Attempt {
  /** How it ended, in the solver's own words if it returned. */
  status: string;
  iterations?: number;
  /** Absent if there is no answer. */
  timed?: { seconds: number; solves: number; quality: Quality };
  /** The most resident memory that the process had held when the solve returned. */
  peakBytes?: number;
}

/** Long enough for the engine to compile a solver's hot functions with its optimizing compiler. */
const WARM_UP_MILLISECONDS = 200;
const REPEAT_MILLISECONDS = 300;
const FEWEST_REPEATS = 3;

let adapter: Adapter;
let current: { model: Model; prepared: Prepared };

/** On Linux, `maxRSS` starts from the size of the parent process, and VmHWM does not. */
function peakBytes(): number {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

function prepare(model: Model, tolerance: number): void {
  current = { model, prepared: adapter(model, tolerance) };
}

function solveOnce(measureMemory = false): Attempt {
  const { model, prepared } = current;
  prepared.reset?.();
  const start = performance.now();
  const output = prepared.solve();
  const seconds = (performance.now() - start) / 1000;
  const peak = measureMemory ? peakBytes() : undefined;
  const { status, answer, iterations } = prepared.read(output);
  return {
    status,
    iterations,
    timed: answer && { seconds, solves: 1, quality: qualityOf(model, answer) },
    peakBytes: peak,
  };
}

/** The median time, with the worst of each measure over all the answers. */
function repeat(): Attempt {
  const times: number[] = [];
  const quality = { objective: -Infinity, primal: 0, dual: 0, gap: 0 };
  const end = performance.now() + REPEAT_MILLISECONDS;
  for (;;) {
    const { status, timed } = solveOnce();
    if (!timed) return { status };
    times.push(timed.seconds);
    for (const key of Object.keys(quality) as (keyof Quality)[])
      quality[key] = Math.max(quality[key], timed.quality[key]);
    if (times.length >= FEWEST_REPEATS && performance.now() > end)
      return { status, timed: { seconds: median(times), solves: times.length, quality } };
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
