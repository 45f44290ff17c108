import { expect, test } from "vitest";
import { gridFlow, obstacleBelow, plantedDense, portfolio } from "../../bench/problems.js";
import { solve } from "../../src/index.js";
import { readProblem } from "../../src/input/problem.js";
import { makePlan } from "../../src/pipeline/planner/plan.js";
import { Clock } from "../../src/pipeline/session/clock.js";
import { Session } from "../../src/pipeline/session/session.js";
import { wasmEngine } from "../../src/runtime/wasm.js";
import { sum } from "../support/dense.js";

const COLD = { x: false, y: false, feasible: false };
const WARM = { x: true, y: true, feasible: false };

const planOf = (source, options = {}, start = COLD) =>
  wasmEngine.run((arena) =>
    makePlan(new Session(arena, readProblem(arena, source).problem, options, new Clock()), start),
  );
const linear = { ...gridFlow(20), P: undefined };

test.each([
  ["a small dense problem", plantedDense(10, 1), COLD, "dual-active-set"],
  ["a factor model", portfolio(400, 10), COLD, "primal-dual-active-set"],
  ["sparse bounds", obstacleBelow(20), COLD, "projected-gradient"],
  ["sparse bounds from a start", obstacleBelow(20), WARM, "primal-dual-active-set"],
  ["a linear program", linear, COLD, "interior-point"],
])("%s is first given to the method for its kind", (_, problem, start, method) => {
  expect(planOf(problem, {}, start).find(({ needs }) => needs !== "nonconvex").method).toBe(method);
});

test("a method whose cost goes with its answer has a budget, and the steady one after it has none", () => {
  const [quick, ...rest] = planOf(portfolio(400, 10));
  expect(quick.budget).toBeLessThan(Infinity);
  expect(rest.find(({ method }) => method === "interior-point").budget).toBe(Infinity);
});

test.each(["auto", "interior-point"])("after a warm start, %s has a cold one", (method) => {
  const plan = planOf(linear, { method }, WARM);
  const warm = plan.findIndex(({ method }) => method === "interior-point");
  expect(plan[warm + 1]).toMatchObject({ method: "interior-point", start: "cold" });
});

test("a method that has stalled from nothing is not started from nothing again", () => {
  const { attempts } = solve(linear, { absoluteTolerance: 1e-30, iterationLimit: 300 });
  expect(attempts[0]).toMatchObject({ method: "interior-point", outcome: "stalled" });
  expect(attempts[1].method).toBe("augmented-lagrangian");
});

test("a method's settings put it first, if it fits", () => {
  expect(solve(portfolio(100, 5), { augmentedLagrangian: {} }).method).toBe("augmented-lagrangian");
  expect(solve(obstacleBelow(10), { reflectiveNewton: {} }).method).toBe("reflective-newton");
  expect(planOf(linear, { reflectiveNewton: {} })).toEqual(planOf(linear));
});

test("the attempts say what ran, and their iterations add up", () => {
  const seen = [];
  const result = solve(gridFlow(10), { absoluteTolerance: 1e-30, onProgress: ({ method }) => void seen.push(method) });
  expect(result.attempts.length).toBeGreaterThan(2);
  expect(result.attempts.flatMap(({ method, iterations }) => Array(iterations).fill(method))).toEqual(seen);
  expect(sum(result.attempts.map(({ iterations }) => iterations))).toBe(result.iterations);
});
