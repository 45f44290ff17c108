// A pool of two against one thread. Both come from dist/, since the build gives the pool its worker.
import type { Result } from "../src/types.js";
import { solved, table } from "./measure.js";
import { plantedDense } from "./problems.js";

/** Each worker compiles the solver for itself, which takes a few thousand solves. */
const WARM_ROUNDS = 4;
const ROUNDS = 5;
const ROUND_MILLISECONDS = 400;

const built = (name: string) => import(new URL(`../dist/${name}.js`, import.meta.url).href);
const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

async function milliseconds(task: () => unknown): Promise<number> {
  const start = performance.now();
  await task();
  return performance.now() - start;
}

export async function benchPool(): Promise<void> {
  const { solve }: typeof import("../src/index.js") = await built("index");
  const { createPool }: typeof import("../src/pool.js") = await built("pool");
  const row = table("A pool of two against one thread", "Problem", "One thread ms", "Pool ms", "Ratio");
  const pool = createPool({ workers: 2 });
  for (const n of [5, 20, 50, 100]) {
    const distinct = Array.from({ length: 20 }, (_, k) => plantedDense(n, k + 1));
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
    row(`dense ${n}`, one, two, one / two);
  }
  await pool.close();
}
