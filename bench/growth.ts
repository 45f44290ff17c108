// How time and memory grow from 10⁴ to 10⁶ variables, beside the size of the factor.
import { readProblem } from "../src/input/problem.js";
import { Kkt } from "../src/model/kkt.js";
import { Deadline } from "../src/runtime/deadline.js";
import { wasmEngine } from "../src/runtime/wasm.js";
import { table } from "./measure.js";
import type { Attempt } from "./peers/child.js";
import { PATIENCE_SECONDS } from "./peers/contender.js";
import { type Model, toModel } from "./peers/model.js";
import { SolverProcess } from "./peers/process.js";
import { family } from "./peers/sets.js";
import { judge } from "./peers/verdicts.js";
import { gridFlow, obstacleBelow } from "./problems.js";
import type { Settings } from "./settings.js";

const PROBLEMS = [
  ...family("obstacle below", obstacleBelow, 100, 316, 1000),
  ...family("flow", gridFlow, 71, 224, 708),
];
const TIME_LIMIT = 600;

/** The factor of [P A'; A 0], as the solver orders it. */
const factorOf = (model: Model): { nonzeros: number; flops: number } =>
  wasmEngine.run((arena) => {
    const { nonzeros, flops } = new Kkt(arena, readProblem(arena, model).problem, Deadline.NEVER).factor;
    return { nonzeros, flops };
  });

/** One solve in a new process. `before` is its peak memory once it holds the problem. */
async function solveAfresh(model: Model, tolerance: number, timeLimit: number): Promise<Attempt & { before?: number }> {
  const process = new SolverProcess();
  try {
    await process.call(PATIENCE_SECONDS, "load", "qpwasm", tolerance);
    await process.call(PATIENCE_SECONDS, "prepare", model, tolerance);
    const before = await process.call(PATIENCE_SECONDS, "peakBytes");
    return { ...(await process.call(timeLimit, "solveOnce", true)), before };
  } catch (error) {
    return { status: (error as Error).message };
  } finally {
    await process.stop();
  }
}

export async function benchGrowth({ only, tolerance, timeLimit = TIME_LIMIT }: Settings): Promise<void> {
  const row = table(
    "Growth",
    ...["Problem", "Variables", "  Rows", "Nonzeros of L", "GFLOP a factor", "Iterations", "Seconds"],
    ...["ns a nonzero", "ns a flop", "Peak MB", "MB for the solve", "Bytes a nonzero"],
  );
  for (const { name, make } of PROBLEMS.filter(({ name }) => only.test(name))) {
    const model = toModel(await make());
    const attempt = await solveAfresh(model, tolerance, timeLimit);
    const [{ seconds, failure }] = judge([attempt], tolerance);
    const { nonzeros, flops } = factorOf(model);
    const sizes = [name, model.A.cols, model.A.rows, nonzeros, flops / 1e9];
    if (seconds === undefined) {
      row(...sizes, `FAILED: ${failure}`);
      continue;
    }
    const { iterations = NaN, peakBytes = NaN, before = NaN } = attempt;
    const [time, added] = [1e9 * seconds, peakBytes - before];
    row(...sizes, iterations, seconds, time / nonzeros, time / flops, peakBytes / 1e6, added / 1e6, added / nonzeros);
  }
}
