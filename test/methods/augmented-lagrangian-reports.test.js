import { expect, test } from "vitest";
import { portfolio } from "../../bench/problems.js";
import { solve, solveLeastSquares, Solver } from "../../src/index.js";
import { formatResult, parseResult } from "../../src/io.js";
import { diagonal, distance } from "../support/dense.js";

const method = "augmented-lagrangian";
const problem = portfolio(40, 4);
const run = (settings, options) =>
  solve(problem, { method, augmentedLagrangian: { polish: false, ...settings }, ...options });

test("the last r is reported: the given one if it is fixed, and a larger one for a faster rate", () => {
  expect(run({ control: "fixed", initialAugmentation: 37 }).attempts[0].augmentation).toBe(37);
  const [slow, fast] = [0.5, 1e-3].map((desiredRate) => run({ desiredRate }).attempts[0].augmentation);
  expect(fast).toBeGreaterThan(slow);
});

test("the accuracy number is 1 for a moderate r, and falls when r drowns P in rounding", () => {
  const accuracyAt = (initialAugmentation) =>
    run({ control: "fixed", initialAugmentation, preconditioner: "none" }, { iterationLimit: 2 }).attempts[0].accuracy;
  expect(accuracyAt(10)).toBeCloseTo(1, 2);
  expect(accuracyAt(1e15)).toBeLessThan(0.9);
});

test("a stored result keeps both", () => {
  const result = run();
  expect(parseResult(formatResult(result)).attempts).toEqual(result.attempts);
});

const box = { P: diagonal([1, 1, 1, 1]), q: [9, -9, 0, 1], lb: [-2, -2, 1, null], ub: [3, 3, 3, 3] };

test("z0 starts each variable on the bound that it points to, as section 3.6.1 has it, and x0 overrules it", () => {
  const start = (options) => [
    ...solve(box, { method, augmentedLagrangian: { polish: false }, iterationLimit: 0, ...options }).x,
  ];
  expect(start({ z0: [-1, 1, 0, -1] })).toEqual([-2, 3, 1, 0]);
  expect(start({ z0: [-1, 1, 0, -1], x0: [1, 1, 2, 1] })).toEqual([1, 1, 2, 1]);
  expect(() => start({ z0: [1] })).toThrow(/z0/);
});

test("an answer's multipliers alone are a start that saves iterations", () => {
  const cold = solve(problem, { method });
  const warm = solve(problem, { method, y0: cold.y, z0: cold.z });
  expect(distance(warm.x, cold.x)).toBeLessThan(1e-8);
  expect(warm.iterations).toBeLessThan(cold.iterations);
});

test("a Solver and a fit take z0", () => {
  const options = { method: "active-set", z0: [-1, 1, 1, 1], iterationLimit: 0 };
  expect([...new Solver(box).solve(options).x]).toEqual([-2, 3, 3, 3]);
  const { P: C, lb, ub } = box;
  expect([...solveLeastSquares({ C, d: [0, 0, 0, 0], lb, ub }, options).x]).toEqual([-2, 3, 3, 3]);
});
