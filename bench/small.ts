// Small dense problems: one-shot solves beside quadprog, and re-solves beside one-shot solves.
import type { Matrix, Problem } from "../src/types.js";
import { dropIn, solve, Solver } from "./built.js";
import { compare, solved, table } from "./measure.js";
import { plantedDense, predictiveControl } from "./problems.js";
import { quadprogLoop, requireSameAnswers } from "./quadprog.js";

/** Each timed call solves this many different problems, which is long beside the clock's own cost. */
const batchFor = (n: number): number => Math.ceil(2000 / (n * n));

type Planted = ReturnType<typeof plantedDense>;

/** As literals: Node 20 gives each `{ ...shape, values }` a hidden class of its own, which slows whatever reads it. */
function inForm(M: number[][], form: string): Matrix {
  const [rows, cols] = [M.length, M[0].length];
  if (form === "rows") return M;
  if (form === "flat") return { rows, cols, values: Float64Array.from(M.flat()) };
  const rowIdx = Int32Array.from(M.flat(), (_, p) => p % rows);
  const colIdx = rowIdx.map((_, p) => p / rows);
  const values = Float64Array.from(rowIdx, (i, p) => M[i][colIdx[p]]);
  if (form === "triplets") return { rows, cols, rowIdx, colIdx, values };
  return { rows, cols, rowIdx, values, colPtr: Int32Array.from({ length: cols + 1 }, (_, j) => j * rows) };
}

const FORMS = ["rows", "flat", "CSC", "triplets"];

function solverOf(problems: Planted[], form: string): () => Float64Array[] {
  const given = problems.map((problem) => ({ ...problem, P: inForm(problem.P, form), A: inForm(problem.A, form) }));
  return () => given.map((problem) => solved(solve(problem)).x);
}

export function benchSmall(): void {
  const columns = [...FORMS, "quadprog"].map((name) => `${name} µs`);
  const row = table("One-shot solves, dense, n rows", "n", ...columns, "Ratio, slowest form");
  for (const sizes of [
    [5, 10, 20],
    [50, 100, 300],
  ]) {
    let product = 1;
    for (const n of sizes) {
      const problems = Array.from({ length: batchFor(n) }, (_, seed) => plantedDense(n, seed));
      const theirs = quadprogLoop(problems);
      const ours = FORMS.map((form) => [form, solverOf(problems, form)] as const);
      for (const [, run] of ours) requireSameAnswers(run(), theirs());
      const times = compare<string>({ ...Object.fromEntries(ours), theirs });
      const ratio = times.theirs / Math.max(...FORMS.map((form) => times[form]));
      product *= ratio;
      row(n, ...Object.values(times).map((time) => (1000 * time) / problems.length), ratio);
    }
    row("geometric mean", ...columns.map(() => ""), product ** (1 / sizes.length));
  }
}

/** As a layout of a graph has them: nodes in a line, each pulled to a place and to its neighbour, and kept apart. */
function spacedNodes(n: number, seed: number): Planted {
  const entries = <T>(length: number, entry: (i: number) => T): T[] => Array.from({ length }, (_, i) => entry(i));
  return {
    P: entries(n, (i) => entries(n, (j) => (i === j ? 3 : -Number(Math.abs(i - j) === 1)))),
    q: entries(n, (j) => Math.sin(seed + 7 * j) - j),
    A: entries(n - 1, (i) => entries(n, (j) => Number(j === i + 1) - Number(j === i))),
    l: entries(n - 1, () => 1),
  } as Planted;
}

export function benchDropIn(): void {
  const row = table("The drop-in beside quadprog", "Problem", "Drop-in µs", "quadprog µs", "Ratio");
  for (const [name, make] of Object.entries({ dense: plantedDense, "spaced nodes": spacedNodes })) {
    for (const n of [2, 3, 4, 6, 12, 13, 40]) {
      const problems = Array.from({ length: batchFor(n) }, (_, seed) => make(n, seed));
      const [ours, theirs] = [quadprogLoop(problems, dropIn), quadprogLoop(problems)];
      requireSameAnswers(
        ours().map((x) => x.slice(1)),
        theirs(),
      );
      const times = compare({ ours, theirs });
      const each = (time: number): number => (1000 * time) / problems.length;
      row(`${name} ${n}`, each(times.ours), each(times.theirs), times.theirs / times.ours);
    }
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
