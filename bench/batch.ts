// Batches: beside loops over quadprog and over `solve`, on two workers, and over ten million items.
import type { BatchResult } from "../src/types.js";
import { createPool, solve, wasm } from "./built.js";
import { compare, milliseconds, solved, table } from "./measure.js";
import { plantedDense, uniformRandom } from "./problems.js";
import { quadprogLoop, requireSameAnswers } from "./quadprog.js";
import { median } from "./statistics.js";

const { solveBatch } = wasm;
const ITEMS = 2000;
const POOL_ITEMS = 500_000;
/** Each worker compiles the solver for itself. */
const WARM_ROUNDS = 2;
const ROUNDS = 7;

function linearTerms(length: number): Float64Array {
  const next = uniformRandom(1);
  return new Float64Array(length).map(() => 4 * next() - 2);
}

function allOptimal(result: BatchResult): BatchResult {
  if (result.status.every((status) => status === "optimal")) return result;
  throw new Error("An item of a batch was not solved");
}

function besideLoops(): void {
  const columns = ["solveBatch µs", "solve µs", "quadprog µs"];
  const row = table("One P and A, with n rows, and many q", "n", ...columns, "Ratio to solve", "Ratio to quadprog");
  const sizes = [5, 10, 20];
  const products = [1, 1];
  for (const n of sizes) {
    const [shared, q] = [plantedDense(n, 1), linearTerms(ITEMS * n)];
    const split = (flat: Float64Array): number[][] =>
      Array.from({ length: ITEMS }, (_, k) => [...flat.subarray(k * n, (k + 1) * n)]);
    const problems = split(q).map((q) => ({ ...shared, q }));
    const theirs = quadprogLoop(problems);
    requireSameAnswers(split(allOptimal(solveBatch(shared, { q })).x), theirs());
    const times = compare({
      batch: () => solveBatch(shared, { q }),
      loop: () => problems.map((problem) => solved(solve(problem)).x),
      theirs,
    });
    const ratios = [times.loop / times.batch, times.theirs / times.batch];
    ratios.forEach((ratio, k) => (products[k] *= ratio));
    row(n, ...Object.values(times).map((time) => (1000 * time) / ITEMS), ...ratios);
  }
  row("geometric mean", ...columns.map(() => ""), ...products.map((product) => product ** (1 / sizes.length)));
}

async function onTwoWorkers(): Promise<void> {
  const row = table(`${POOL_ITEMS} items on two workers`, "n", "solveBatch ms", "pool.solveBatch ms", "Ratio");
  const pool = createPool({ workers: 2 });
  const [shared, q] = [plantedDense(5, 1), linearTerms(POOL_ITEMS * 5)];
  const rounds: number[][] = [];
  for (let round = 0; round < WARM_ROUNDS + ROUNDS; round++) {
    const one = await milliseconds(() => allOptimal(solveBatch(shared, { q })));
    const two = await milliseconds(async () => allOptimal(await pool.solveBatch(shared, { q })));
    if (round >= WARM_ROUNDS) rounds.push([one, two, one / two]);
  }
  row(5, ...[0, 1, 2].map((k) => median(rounds.map((round) => round[k]))));
  await pool.close();
}

export async function benchBatch(): Promise<void> {
  besideLoops();
  await onTwoWorkers();
}

/** Tile by tile, as a program that keeps no answers would. */
export async function benchBatchMemory(): Promise<void> {
  const row = table(
    "Memory over ten million items, in calls of 100,000",
    "Solved by",
    "MB at 2 million",
    "at 6",
    "at 10",
  );
  const pool = createPool({ workers: 2 });
  const [shared, q] = [plantedDense(5, 1), linearTerms(100_000 * 5)];
  for (const [name, run] of Object.entries({ solveBatch, "pool.solveBatch": pool.solveBatch })) {
    const resident: number[] = [];
    for (let call = 0; call < 100; call++) {
      allOptimal(await run(shared, { q }));
      resident.push(process.memoryUsage.rss() / 2 ** 20);
    }
    row(name, ...[20, 60, 100].map((calls) => Math.max(...resident.slice(calls - 10, calls))));
  }
  await pool.close();
}
