// The iterations of the reflective Newton method, beside those in the tables of Coleman and Li (1992).
import type { Options, Problem, Progress } from "../../src/types.js";
import { solve } from "../built.js";
import { table } from "../measure.js";
import { faultsOf, qualityOf } from "../peers/check.js";
import { toModel } from "../peers/model.js";
import type { Settings } from "../settings.js";
import { GRID_TABLES, RANDOM_ROWS, RANDOM_TABLES } from "./published.js";
import { randomBox } from "./random-box.js";

const RUNS = 10;
/** The solver's default accuracy. */
const TOLERANCE = 1e-8;

/** tol of the paper's stopping rule (4.1). */
const LEAST_DECREASE = 100 * Number.EPSILON;
/** The paper's k_u, and no early finish on the active set. */
const AS_IN_THE_PAPER = { breakpoints: 20, finishBelow: 0 };

/** Undefined unless both the solver and the benchmark's check accept the answer. */
function iterationsFor(problem: Problem, options?: Options): number | undefined {
  const result = solve(problem, { method: "reflective-newton", ...options });
  const [fault] = faultsOf([qualityOf(toModel(problem), result)], TOLERANCE);
  return !fault && ["optimal", "local-optimum"].includes(result.status) ? result.iterations : undefined;
}

/** The iterations until one lowers the objective by no more than (4.1) allows, that one included. */
function iterationsByPapersRule(problem: Problem): number | undefined {
  const values: number[] = [];
  const onProgress = ({ objective }: Progress): void => void values.push(objective);
  const total = iterationsFor(problem, { reflectiveNewton: AS_IN_THE_PAPER, onProgress });
  if (total === undefined) return undefined;
  const last = values.findIndex((f, k) => k > 0 && values[k - 1] - f <= LEAST_DECREASE * (1 + Math.abs(values[k - 1])));
  // Where the method ended first, at rounding, the paper's would take one more iteration to see no decrease.
  return last > 0 ? last : total + 1;
}

function gridTables(only: RegExp): void {
  const row = table(
    "Coleman and Li: grids",
    "Problem",
    "Table",
    "Variables",
    "By default",
    "By the paper's rule",
    "In the paper",
  );
  for (const { number, name, make, sides, iterations } of GRID_TABLES) {
    sides.forEach((side, k) => {
      if (!only.test(`${name} ${side}`)) return;
      const problem = make(side);
      const counts = [iterationsFor(problem), iterationsByPapersRule(problem)].map((count) => count ?? "FAILED");
      row(`${name} ${side}`, number, problem.q.length, ...counts, iterations[k]);
    });
  }
}

function randomTables(only: RegExp): void {
  const row = table(
    `Coleman and Li: random problems, ${RUNS} to a row, counted by the paper's rule`,
    ...["Problem", "Table", "Degeneracy", "Condition", "Failed", "Most", "Paper's most", "Mean", "Paper's mean"],
  );
  for (const { number, indefinite, atBounds, most, mean } of RANDOM_TABLES) {
    const name = `${indefinite ? "indefinite" : "convex"}, ${100 * atBounds}% at bounds`;
    if (!only.test(name)) continue;
    RANDOM_ROWS.forEach(({ degeneracy, condition }, k) => {
      const seeds = Array.from({ length: RUNS }, (_, run) => (number * RANDOM_ROWS.length + k) * RUNS + run);
      const family = { atBounds, degeneracy, condition, indefinite };
      const counts = seeds.flatMap((seed) => iterationsByPapersRule(randomBox(family, seed)) ?? []);
      const average = counts.reduce((sum, count) => sum + count, 0) / counts.length;
      row(name, number, degeneracy, condition, RUNS - counts.length, Math.max(0, ...counts), most[k], average, mean[k]);
    });
  }
}

export function benchColemanLi({ only }: Settings): void {
  gridTables(only);
  randomTables(only);
}
