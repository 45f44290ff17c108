import { expect, test } from "vitest";
import { gridFlow, nonconvexChain, plantedDense, portfolio, Triplets } from "../../bench/problems.js";
import { solve } from "../../src/index.js";
import * as js from "../../src/js.js";
import { distance, dot, range } from "../support/dense.js";
import { expectFirstOrder, expectProven } from "../support/proofs.js";
import { seededRandom } from "../support/random.js";
import { degenerateProblem, enumerateFaces, mixedRowsProblem } from "../support/small.js";

const method = "interior-point";

test("matches the enumeration of faces", () => {
  for (const seed of range(30)) {
    const problem = mixedRowsProblem(seed);
    expect(distance(solve(problem, { method }).x, enumerateFaces(problem).x)).toBeLessThan(1e-9);
  }
});

test.each([
  ["Wasm", solve],
  ["JavaScript", js.solve],
])("%s: degenerate problems with hard and soft rows end with a proof", (_, solve) => {
  for (const seed of range(600)) {
    const problem = degenerateProblem(seed, { soft: seed % 2 === 1 });
    const result = solve(problem, { method, presolve: seed % 3 > 0 });
    expect(result.method).toBe(method);
    expectProven(problem, result, 1e-4);
  }
});

test.each([
  ["a flow, whose rows are dependent", gridFlow(25)],
  ["a linear program", { ...gridFlow(25), P: undefined }],
  ["a portfolio, with a dense row", portfolio(1500, 10)],
  ["dense data", plantedDense(80)],
])("%s reaches 1e-9 in a few tens of iterations, with no polish", (_, problem) => {
  const result = solve(problem, { method, absoluteTolerance: 1e-9 });
  expect(result.status).toBe("optimal");
  expect(result.iterations).toBeLessThan(30);
  // A gap of 1e-9 bounds each product of a slack and its multiplier, so the smaller of the two is below 1e-4.
  expectFirstOrder(problem, result, 1e-4);
});

test("Gondzio's correctors save iterations", () => {
  const total = (correctors) =>
    range(4).reduce(
      (sum, seed) => sum + solve(gridFlow(20, seed), { method, interiorPoint: { correctors } }).iterations,
      0,
    );
  expect(total(3)).toBeLessThan(total(0));
});

test("the polish puts variables exactly on their bounds", () => {
  const zeros = (polish) =>
    solve(portfolio(200, 3), { method, absoluteTolerance: 1e-6, interiorPoint: { polish } }).x.filter((v) => v === 0)
      .length;
  expect(zeros(true)).toBeGreaterThan(100);
  expect(zeros(false)).toBeLessThan(10);
});

/** The convex sequence nearest to n samples of a function on [0, 1]. */
function convexFit(n, sample) {
  const [P, A] = [new Triplets(n, n), new Triplets(n - 2, n)];
  for (const j of range(n)) P.add(j, j, 1);
  for (const i of range(n - 2)) [1, -2, 1].forEach((v, k) => A.add(i, i + k, v));
  return { P, q: range(n).map((j) => -sample(j / n, j)), A, l: 0 };
}

test("rows whose smallest singular value is 1e-7, second differences, still converge", () => {
  const problem = convexFit(3000, Math.sqrt);
  expectProven(problem, solve(problem), 1e-5);
});

test("multipliers that start far too small are raised, which saves iterations", () => {
  let iterations = 0;
  for (const shape of [(t) => Math.sin(Math.PI * t), (t) => -t * t, (t) => -(t ** 3), (t) => -Math.abs(t - 0.5)]) {
    const random = seededRandom(1);
    const problem = convexFit(6000, (t) => shape(t) + 0.05 * random.signed());
    const result = solve(problem, { method });
    expectProven(problem, result, 1e-5);
    iterations += result.iterations;
  }
  // Without raising them, it is 123.
  expect(iterations).toBeLessThan(114);
});

test("it goes on from where a search of faces gave way, in fewer iterations than from nothing", () => {
  const iterations = { handed: 0, cold: 0 };
  for (const wave of range(8)) {
    const problem = convexFit(1000, (t, j) => Math.sin((3 + wave) * t) + 0.1 * Math.sin(j));
    const result = solve(problem);
    expectProven(problem, result, 1e-5);
    if (result.method !== method) continue;
    expect(result.attempts[0]).toMatchObject({ method: "primal-dual-active-set", outcome: "over-budget" });
    iterations.handed += result.attempts.at(-1).iterations;
    iterations.cold += solve(problem, { method }).iterations;
  }
  expect(iterations.handed).toBeLessThan(0.9 * iterations.cold);
});

test("auto takes a nonconvex problem of 20,000 variables with rows to a local optimum", () => {
  const problem = nonconvexChain(20_000);
  const result = solve(problem);
  expect(result).toMatchObject({ status: "local-optimum", method });
  expectFirstOrder(problem, result);
});

test("a nonconvex answer has no negative curvature left, from a saddle too", () => {
  for (const seed of range(5)) {
    const problem = nonconvexChain(60, seed);
    expectProven(problem, solve(problem, { method }));
    const saddle = { ...problem, q: problem.q.map(() => 0), l: -1 };
    expectProven(saddle, solve(saddle, { method }));
  }
});

test("finds a ray that curves down between two parallel rows", () => {
  const problem = {
    P: [
      [0, 0, 0],
      [0, 0, 0],
      [0, 0, -1],
    ],
    q: [0, 0, 0],
    A: [
      [1, 1, 2],
      [-1, -1, -2],
    ],
    l: [0, 0],
    u: [null, 1],
  };
  const result = solve(problem, { method: "interior-point" });
  expect(result.status).toBe("unbounded");
  expectProven(problem, result);
});

test("a sparse linear program with dependent rows and a planted degenerate answer needs no other method", () => {
  const { next, signed, integer } = seededRandom(2);
  const [m, n] = [1200, 3000];
  const rows = [];
  for (const i of range(m)) {
    const row = new Map();
    if (i > 10 && next() < 0.15) {
      for (const weight of [signed(), signed()])
        for (const [j, v] of rows[i - integer(1, 10)]) row.set(j, (row.get(j) ?? 0) + weight * v);
    } else range(8).forEach(() => row.set(Math.floor((i * n) / m + 200 * next()) % n, signed() * 10 ** signed()));
    rows.push(row);
  }
  const x = range(n).map(() => (next() < 0.7 ? 0 : next()));
  const q = x.map((v) => (v > 0 || next() < 0.2 ? 0 : next()));
  const [A, sides] = [new Triplets(m, n), rows.map(() => 0)];
  rows.forEach((row, i) => {
    const y = signed();
    for (const [j, v] of row) {
      A.add(i, j, v);
      sides[i] += v * x[j];
      q[j] += v * y;
    }
  });
  const result = solve({ q, A, l: sides, u: sides, lb: 0 }, { method });
  expect(result.status, result.message).toBe("optimal");
  expect(result.objective / dot(q, x)).toBeCloseTo(1, 7);
});

test("a start near the answer saves iterations", () => {
  const problem = { ...gridFlow(20), P: undefined };
  const cold = solve(problem, { method });
  const changed = { ...problem, q: problem.q.map((v, j) => v * (1 + 1e-3 * Math.sin(j))) };
  const warm = solve(changed, { method, x0: cold.x, y0: cold.y });
  expectProven(changed, warm, 1e-6);
  expect(warm.iterations).toBeLessThan(0.8 * solve(changed, { method }).iterations);
});
