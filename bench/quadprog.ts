// The npm package quadprog, as the small problems' yardstick.
import { createRequire } from "node:module";

export type SolveQP = (D: number[][], d: number[], A: number[][], b: number[]) => { solution: number[] };
const quadprog = createRequire(import.meta.url)("quadprog") as { solveQP: SolveQP };

const fromOne = <T>(entries: T[]): T[] => [undefined as T, ...entries];

/** Converts the problems, and returns the call that solves them all. Its solutions start at index 1. */
export function quadprogLoop(
  problems: { P: number[][]; q: number[]; A: number[][]; l: number[] }[],
  solveQP = quadprog.solveQP,
): () => number[][] {
  const converted = problems.map(({ P, q, A, l }) => ({
    D: P.map(fromOne),
    d: q.map((entry) => -entry),
    A: fromOne(q.map((_, j) => fromOne(A.map((row) => row[j])))),
    b: l,
  }));
  // quadprog overwrites D and d, and may negate b, so a caller who keeps the problem has to copy them.
  return () =>
    converted.map(
      ({ D, d, A, b }) => solveQP(fromOne(D.map((row) => row.slice())), fromOne(d), A, fromOne(b)).solution,
    );
}

export function requireSameAnswers(ours: ArrayLike<number>[], theirs: number[][]): void {
  const differs = (x: ArrayLike<number>, k: number): boolean =>
    Array.from(x).some((entry, j) => !(Math.abs(entry - theirs[k][j + 1]) < 1e-6 * (1 + Math.abs(entry))));
  if (ours.some(differs)) throw new Error("The answers differ");
}
