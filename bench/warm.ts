// The augmented Lagrangian from nothing, and from the answer to a problem whose q differs by 1% in every entry.
import { solve } from "./built.js";
import { compare, solved, table } from "./measure.js";
import { gridFlow, portfolio, uniformRandom } from "./problems.js";

export function benchWarmStart(): void {
  const row = table("Warm starts of the augmented Lagrangian", "Problem", "Variables", "Cold ms", "Warm ms", "Ratio");
  const method = "augmented-lagrangian";
  const cases = { "flow 30": gridFlow(30), "flow 60": gridFlow(60), "portfolio 2000 × 40": portfolio(2000, 40) };
  for (const [name, before] of Object.entries(cases)) {
    const random = uniformRandom(2);
    const { x: x0, y: y0 } = solved(solve(before, { method }));
    const problem = { ...before, q: Array.from(before.q, (cost) => cost * (random() < 0.5 ? 0.99 : 1.01)) };
    const { cold, warm } = compare({
      cold: () => solved(solve(problem, { method })),
      warm: () => solved(solve(problem, { method, x0, y0 })),
    });
    row(name, problem.q.length, cold, warm, cold / warm);
  }
}
