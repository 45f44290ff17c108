// A pool of two against one thread.
import type { Problem, Result } from "../src/types.js";
import { createPool, solve } from "./built.js";
import { milliseconds, solved, table } from "./measure.js";
import { gridFlow, plantedDense } from "./problems.js";
import { median } from "./statistics.js";

/** Each worker compiles the solver for itself, which takes a few thousand solves. */
const WARM_ROUNDS = 4;
const ROUNDS = 5;
const ROUND_MILLISECONDS = 400;

const CASES: Record<string, (seed: number) => Problem> = {
  "dense 5": (seed) => plantedDense(5, seed),
  "dense 20": (seed) => plantedDense(20, seed),
  "dense 100": (seed) => plantedDense(100, seed),
  "dense 50, indefinite": (seed) => plantedDense(50, seed, -0.2),
  "flow 15": (seed) => gridFlow(15, seed),
};

export async function benchPool(): Promise<void> {
  const row = table("A pool of two against one thread", "Problem", "One thread ms", "Pool ms", "Ratio");
  const pool = createPool({ workers: 2 });
  for (const [name, make] of Object.entries(CASES)) {
    const distinct = Array.from({ length: 20 }, (_, k) => make(k + 1));
    const problems: typeof distinct = [];
    for (const start = performance.now(); performance.now() - start < ROUND_MILLISECONDS; problems.push(...distinct))
      for (const problem of distinct) solve(problem);
    const alone: number[] = [];
    const pooled: number[] = [];
    for (let round = 0; round < WARM_ROUNDS + ROUNDS; round++) {
      alone.push(await milliseconds(() => problems.map((problem) => solved(solve(problem)))));
      pooled.push(await milliseconds(async () => ((await pool.solveMany(problems)) as Result[]).map(solved)));
    }
    const [one, two] = [alone, pooled].map((times) => median(times.slice(WARM_ROUNDS)) / problems.length);
    row(name, one, two, one / two);
  }
  await pool.close();
}
