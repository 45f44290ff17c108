// The iterations of the reflective Newton method, beside those in the tables of Coleman and Li (1992).
import type { Problem } from "../../src/types.js";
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

/** Undefined unless both the solver and the benchmark's check accept the answer. */
function iterationsFor(problem: Problem): number | undefined {
  const result = solve(problem, { method: "reflective-newton" });
  const [fault] = faultsOf([qualityOf(toModel(problem), result)], TOLERANCE);
  return !fault && ["optimal", "local-optimum"].includes(result.status) ? result.iterations : undefined;
}

function gridTables(only: RegExp): void {
  const row = table("Coleman and Li: grids", "Problem", "Table", "Variables", "Iterations", "In the paper");
  for (const { number, name, make, sides, iterations } of GRID_TABLES) {
    sides.forEach((side, k) => {
      if (!only.test(`${name} ${side}`)) return;
      const problem = make(side);
      row(`${name} ${side}`, number, problem.q.length, iterationsFor(problem) ?? "FAILED", iterations[k]);
    });
  }
}

function randomTables(only: RegExp): void {
  const row = table(
    `Coleman and Li: random problems, ${RUNS} to a row`,
    ...["Problem", "Table", "Degeneracy", "Condition", "Failed", "Most", "Paper's most", "Mean", "Paper's mean"],
  );
  for (const { number, indefinite, atBounds, most, mean } of RANDOM_TABLES) {
    const name = `${indefinite ? "indefinite" : "convex"}, ${100 * atBounds}% at bounds`;
    if (!only.test(name)) continue;
    RANDOM_ROWS.forEach(({ degeneracy, condition }, k) => {
      const seeds = Array.from({ length: RUNS }, (_, run) => (number * RANDOM_ROWS.length + k) * RUNS + run);
      const family = { atBounds, degeneracy, condition, indefinite };
      const counts = seeds.flatMap((seed) => iterationsFor(randomBox(family, seed)) ?? []);
      const average = counts.reduce((sum, count) => sum + count, 0) / counts.length;
      row(name, number, degeneracy, condition, RUNS - counts.length, Math.max(0, ...counts), most[k], average, mean[k]);
    });
  }
}

export function benchColemanLi({ only }: Settings): void {
  gridTables(only);
  randomTables(only);
}
