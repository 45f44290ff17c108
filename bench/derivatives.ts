// What a derivative costs beside the solve: the first one factors the final face, and later ones use that factor.
import type { Problem } from "../src/types.js";
import { Solver } from "./built.js";
import { solved, table } from "./measure.js";
import { gridFlow, portfolio } from "./problems.js";
import { median } from "./statistics.js";

/** The first half of the rounds only warms up. */
const ROUNDS = 16;

function milliseconds(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function timeCalls(problem: Problem): number[] {
  const start = performance.now();
  const solver = new Solver(problem);
  const q = solved(solver.solve()).x.map((_, j) => Math.sin(j));
  const times = [performance.now() - start];
  for (const call of [() => solver.derivative({ q }), () => solver.derivative({ q }), () => solver.gradient({ x: q })])
    times.push(milliseconds(call));
  solver.dispose();
  return times;
}

export function benchDerivatives(): void {
  const row = table("Derivatives", "Problem", "Solve ms", "First derivative ms", "Next ms", "Gradient ms");
  const cases = {
    "portfolio 500 × 20": portfolio(500, 20),
    "portfolio 5000 × 50": portfolio(5000, 50),
    "flow 60": gridFlow(60),
  };
  for (const [name, problem] of Object.entries(cases)) {
    const rounds = Array.from({ length: ROUNDS }, () => timeCalls(problem)).slice(ROUNDS / 2);
    row(name, ...rounds[0].map((_, k) => median(rounds.map((times) => times[k]))));
  }
}
