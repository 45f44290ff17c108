import { solve } from "qpwasm";
import { expect, test } from "vitest";
import { distance, range } from "../support/dense.js";
import { randomModel } from "../support/models.js";

/** Both sides have about eight digits of numbers near 1, less what conditioning takes. */
const TOLERANCE = 1e-6;

test.each(range(10))("random models give the answers of matrices written by hand (batch %i)", (batch) => {
  for (const seed of range(20).map((k) => 1 + 20 * batch + k)) {
    const { model, x, parameters, constraints, sense } = randomModel(seed, [1, 1, 1]);
    // The second and third rounds are updates of the first's Solver.
    for (const values of [
      [1, 1, 1],
      [0.5, 1, 1.3],
      [1.2, 0.1, 1.3],
    ]) {
      parameters.forEach((parameter, k) => parameter.set(values[k]));
      const reference = solve(randomModel(seed, values).problem);
      const solution = model.solve();
      const withoutSoftRows = solve(model.toProblem({ softRows: false }));
      expect(["optimal", "local-optimum"], `seed ${seed}`).toContain(solution.status);
      const errors = [
        distance(solution.value(x), reference.x),
        distance(solution.value(x), withoutSoftRows.x),
        Math.abs(sense * solution.objective - reference.objective),
        Math.abs(solution.objective - withoutSoftRows.objective),
        ...constraints
          .filter(({ row }) => row !== undefined)
          .map(({ name, row }) => Math.abs(sense * solution.price(name) + reference.y[row]) / 10),
      ];
      expect(Math.max(...errors), `seed ${seed}: ${errors}`).toBeLessThan(TOLERANCE);
    }
    model.dispose();
  }
});

test("rates are the central differences of the matrices written by hand", () => {
  // The step's own error is about its square, and the answers' is divided by it.
  const step = 1e-5;
  let compared = 0;
  for (const seed of range(60).map((k) => 500 + k)) {
    const values = [0.8, 1.1, 1.3];
    const { model, x, parameters, constraints, cost } = randomModel(seed, values);
    const solution = model.solve();
    compared += Number(solution.isDifferentiable());
    parameters.forEach((parameter, k) => {
      const [ahead, behind] = [step, -step].map((t) =>
        solve(randomModel(seed, values.with(k, values[k] + t)).problem, { method: "active-set" }),
      );
      const expected = x.map((_, j) => (ahead.x[j] - behind.x[j]) / (2 * step));
      expect(distance(solution.rate(x, parameter), expected), `seed ${seed}`).toBeLessThan(1e-4);
      // Without soft constraints, the objective is the expression `cost`.
      if (constraints.every(({ row }) => row !== undefined))
        expect(solution.rate(cost, parameter)).toBeCloseTo((ahead.objective - behind.objective) / (2 * step), 4);
    });
  }
  expect(compared).toBeGreaterThan(20);
});
