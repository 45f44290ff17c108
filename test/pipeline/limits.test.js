import { expect, test } from "vitest";
import { obstacleBetween } from "../../bench/problems.js";
import { solve } from "../../src/index.js";
import { objective } from "../support/proofs.js";

const problem = obstacleBetween(20);

test.each([
  [{ iterationLimit: 2 }, "iteration-limit", 2],
  [{ iterationLimit: 0 }, "iteration-limit", 0],
  [{ timeLimit: 0 }, "time-limit", 0],
  [{ onProgress: ({ iteration }) => iteration < 3 }, "aborted", 3],
])("%j gives a finite point with its true objective", (options, status, iterations) => {
  const result = solve(problem, options);
  expect(result).toMatchObject({ status, iterations });
  expect(result.objective).toBeCloseTo(objective(problem, result.x), 12);
  expect(result.residuals.gap).toBeGreaterThan(1e-6);
});

test("a tolerance below rounding is a stall, not a claim", () => {
  expect(solve(problem, { absoluteTolerance: 1e-30 }).status).toBe("stalled");
});

test("progress shows a falling objective, and a solve inside it disturbs nothing", () => {
  const seen = [];
  const watched = solve(problem, {
    onProgress({ objective }) {
      seen.push(objective);
      solve(obstacleBetween(30 + 10 * seen.length));
    },
  });
  expect(seen).toEqual(seen.toSorted((a, b) => b - a));
  expect(seen).toHaveLength(watched.iterations);
  expect(watched.x).toEqual(solve(problem).x);
});

test("an error thrown by onProgress reaches the caller, and earlier results keep their values", () => {
  const first = solve(problem);
  const copy = first.x.slice();
  expect(() => solve(obstacleBetween(25), { onProgress: () => JSON.parse("{") })).toThrow(SyntaxError);
  expect(first.x).toEqual(copy);
  expect(solve(problem).x).toEqual(copy);
});

test("progress gives the iterate during the call, and can be cloned", () => {
  const reports = [];
  const onProgress = (progress) => {
    expect(objective(problem, progress.x())).toBeCloseTo(structuredClone(progress).objective, 12);
    reports.push(progress);
  };
  expect(solve(problem, { onProgress }).iterations).toBe(reports.length);
  expect(() => reports[0].x()).toThrow(/only while onProgress runs/);
});

test("a solve that is stopped at once names its own method, not that of the solve before", () => {
  const small = {
    P: [
      [4, 1],
      [1, 2],
    ],
    q: [1, 1],
    A: [[1, 1]],
    l: [1],
    u: [1],
  };
  const methodOf = (method) => solve(small, { method, timeLimit: 0 }).method;
  const first = methodOf("auto");
  solve(small, { method: "augmented-lagrangian" });
  expect([methodOf("auto"), methodOf("dual-active-set")]).toEqual([first, "dual-active-set"]);
});
