// Whole solves of problems with bounds only, in both builds.
import { js, wasm } from "./built.js";
import { compare, solved, table } from "./measure.js";
import { obstacleBelow, obstacleBetween, spline, torsion } from "./problems.js";

export function benchBounds(): void {
  const row = table(
    "Whole solves with bounds",
    "Problem",
    "Variables",
    "Iterations",
    "Wasm ms",
    "JavaScript ms",
    "Ratio",
  );
  const cases = [
    ...[obstacleBelow, obstacleBetween, torsion].flatMap((family) => [100, 316].map((side) => ({ family, side }))),
    ...[22, 30].map((side) => ({ family: spline, side })),
  ];
  for (const { family, side } of cases) {
    const problem = family(side);
    const times = compare({ wasm: () => solved(wasm.solve(problem)), js: () => solved(js.solve(problem)) });
    row(
      `${family.name} ${side}`,
      problem.q.length,
      wasm.solve(problem).iterations,
      times.wasm,
      times.js,
      times.js / times.wasm,
    );
  }
}
