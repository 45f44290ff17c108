// Small dense problems: one-shot solves beside quadprog, and re-solves beside one-shot solves.
import { createRequire } from "node:module";
import type { Problem } from "../src/types.js";
import { solve, Solver } from "./built.js";
import { compare, solved, table } from "./measure.js";
import { plantedDense, predictiveControl } from "./problems.js";

type SolveQP = (D: number[][], d: number[], A: number[][], b: number[]) => { solution: number[]; message: string };
const { solveQP } = createRequire(import.meta.url)("quadprog") as { solveQP: SolveQP };

/** Each timed call solves this many different problems, which is long beside the clock's own cost. */
const batchFor = (n: number): number => Math.ceil(2000 / (n * n));

const fromOne = <T>(entries: T[]): T[] => [undefined as T, ...entries];

function besideQuadprog(n: number): { ours: number; theirs: number } {
  const problems = Array.from({ length: batchFor(n) }, (_, seed) => plantedDense(n, seed));
  const converted = problems.map(({ P, q, A, l }) => ({
    D: P.map(fromOne),
    d: q.map((entry) => -entry),
    A: fromOne(q.map((_, j) => fromOne(A.map((row) => row[j])))),
    b: l,
  }));
  // quadprog overwrites D and d, and may negate b, so a caller who keeps the problem has to copy them.
  const theirs = (): number[][] =>
    converted.map(
      ({ D, d, A, b }) => solveQP(fromOne(D.map((row) => row.slice())), fromOne(d), A, fromOne(b)).solution,
    );
  const ours = (): Float64Array[] => problems.map((problem) => solved(solve(problem)).x);
  const expected = theirs();
  if (ours().some((x, k) => x.some((entry, j) => !(Math.abs(entry - expected[k][j + 1]) < 1e-6))))
    throw new Error("The answers differ");
  const times = compare({ ours, theirs });
  return { ours: (1000 * times.ours) / problems.length, theirs: (1000 * times.theirs) / problems.length };
}

export function benchSmall(): void {
  const row = table("One-shot solves, dense, n rows", "n", "qpwasm µs", "quadprog µs", "Ratio");
  for (const sizes of [
    [5, 10, 20],
    [50, 100, 300],
  ]) {
    let product = 1;
    for (const n of sizes) {
      const { ours, theirs } = besideQuadprog(n);
      product *= theirs / ours;
      row(n, ours, theirs, theirs / ours);
    }
    row("geometric mean", "", "", product ** (1 / sizes.length));
  }
}

export function benchResolves(): void {
  const row = table(
    "Predictive control of a moving state",
    "Horizon",
    "Variables",
    "One-shot µs",
    "Re-solve µs",
    "Ratio",
  );
  const steps = 200;
  for (const horizon of [10, 20, 40]) {
    const control = predictiveControl(horizon);
    const changes: Pick<Problem, "q" | "l" | "u">[] = [];
    for (let k = 0, state = control.start; k < steps; k++) {
      changes.push(control.at(state, k));
      state = control.next(state, solved(solve({ ...control.problem, ...changes[k] })).x);
    }
    const problems = changes.map((change) => ({ ...control.problem, ...change }));
    const solver = new Solver(problems[0]);
    const { oneShot, again } = compare({
      oneShot: () => problems.forEach((problem) => solved(solve(problem))),
      again: () => changes.forEach((change) => (solver.update(change), solved(solver.solve()))),
    });
    solver.dispose();
    row(horizon, problems[0].q.length, (1000 * oneShot) / steps, (1000 * again) / steps, oneShot / again);
  }
}
