import { cpus } from "node:os";
import { Bench } from "tinybench";
import type { Result } from "../src/types.js";
import { median } from "./statistics.js";

export const machine = `Node ${process.version}, ${cpus()[0].model}, ${cpus().length} cores`;

/** The tasks take turns, so that a machine whose speed drifts treats them alike. */
const ROUNDS = 5;

/** The milliseconds of each task, side by side: the median over the rounds, after one round to warm up. */
export function compare<Name extends string>(
  tasks: Record<Name, () => unknown>,
  roundMilliseconds = 100,
): Record<Name, number> {
  const names = Object.keys(tasks) as Name[];
  const rounds = Array.from({ length: 1 + ROUNDS }, () => {
    const bench = new Bench({ time: roundMilliseconds, iterations: 1, warmup: false, throws: true });
    for (const name of names) bench.add(name, tasks[name], { async: false });
    return bench.runSync().map(({ result }) => (result.state === "completed" ? result.latency.p50 : NaN));
  }).slice(1);
  const medians = names.map((name, k) => [name, median(rounds.map((round) => round[k]))]);
  return Object.fromEntries(medians) as Record<Name, number>;
}

export async function milliseconds(task: () => unknown): Promise<number> {
  const start = performance.now();
  await task();
  return performance.now() - start;
}

export const digits = (value: number): string => String(Number(value.toPrecision(3)));

/** Prints a Markdown table as its rows arrive. */
export function table(title: string, ...columns: string[]): (...cells: (string | number)[]) => void {
  const row = (...cells: (string | number)[]): void => {
    const texts = cells.map((cell) =>
      typeof cell === "number" && !Number.isInteger(cell) ? digits(cell) : String(cell),
    );
    console.log(`| ${texts.map((text, k) => text.padEnd(k === 0 ? 28 : columns[k].length)).join(" | ")} |`);
  };
  console.log(`\n## ${title}\n`);
  row(...columns);
  row(...columns.map(() => "---"));
  return row;
}

/** A time counts only for an answer. */
export function solved(result: Result): Result {
  if (result.status === "optimal" || result.status === "local-optimum") return result;
  throw new Error(`A benchmark problem ended as ${result.status}: ${result.message}`);
}
