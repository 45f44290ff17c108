// Problems with bounds only under `auto`: gradient steps first, and reflective Newton if they would take too long.
import { describe, expect, test, vi } from "vitest";
import { laplacian, obstacleBelow, obstacleBetween, spline, torsion, Triplets } from "../../bench/problems.js";
import * as wasm from "../../src/index.js";
import * as js from "../../src/js.js";
import { Cholesky } from "../../src/linalg/cholesky.js";
import { distance, range, table } from "../support/dense.js";
import { expectProven } from "../support/proofs.js";
import { seededRandom } from "../support/random.js";

/** Diagonally dominant, with entries at these distances from the diagonal, and some variables fixed or free. */
function banded(n, seed, offsetsOf) {
  const random = seededRandom(seed);
  const P = new Triplets(n, n);
  for (const j of range(n)) {
    P.add(j, j, 0.5);
    for (const i of offsetsOf(random).map((offset) => j + offset)) {
      if (i >= n) continue;
      const value = random.next() - 0.5;
      P.addPair(i, j, value);
      for (const k of [i, j]) P.add(k, k, Math.abs(value));
    }
  }
  const lb = range(n).map((j) => (j % 7 === 0 ? 0.25 : j % 5 === 0 ? -Infinity : 0));
  return { P, q: random.vector(n), lb, ub: range(n).map((j) => (j % 7 === 0 ? 0.25 : j % 5 === 0 ? Infinity : 1)) };
}

function countFactorizations(work) {
  const spy = vi.spyOn(Cholesky.prototype, "factor");
  try {
    return [work(), spy.mock.calls.length];
  } finally {
    spy.mockRestore();
  }
}

describe.each([
  ["Wasm", wasm],
  ["JavaScript", js],
])("%s", (_, { solve }) => {
  test.each([
    ["a band", () => [1, 2, 37], 0],
    ["scattered entries", (random) => [1 + Math.floor(100 * random.next())], 1],
  ])("the steps solve a well-conditioned problem of any length: %s", (_, offsetsOf, most) => {
    for (const n of range(9).map((k) => 200 + k)) {
      const problem = banded(n, n, offsetsOf);
      const [result, factorizations] = countFactorizations(() => solve(problem));
      expect(factorizations).toBeLessThanOrEqual(most);
      expectProven(problem, result, 1e-12);
    }
  });

  test.each([
    ["obstacle below", obstacleBelow(45)],
    ["obstacle between", obstacleBetween(45)],
    ["torsion", torsion(45)],
    ["spline", spline(9)],
  ])("%s takes few factorizations, and ends where reflective Newton does", (_, problem) => {
    const [result, factorizations] = countFactorizations(() => solve(problem));
    expect(factorizations).toBeLessThanOrEqual(3);
    expectProven(problem, result, 1e-10);
    expect(distance(result.x, solve(problem, { method: "reflective-newton" }).x)).toBeLessThan(1e-9);
  });
});

const { solve } = wasm;

test("a string, too ill-conditioned for the steps, ends soon after it reaches rounding", () => {
  const n = 50_000;
  const lb = range(n).map((j) => -0.3 + 0.1 * Math.sin((20 * j) / n));
  const problem = { P: laplacian(n), q: lb.map(() => 10 / n ** 2), lb };
  for (const method of ["auto", "reflective-newton"]) {
    const result = solve(problem, { method });
    expect(result.iterations).toBeLessThan(30);
    expectProven(problem, result, 1e-12);
  }
});

test("a ray and a saddle are left to reflective Newton", () => {
  const chain = (diagonal) => {
    const P = laplacian(300);
    for (const j of [0, 299]) P.add(j, j, diagonal);
    return P;
  };
  const ray = { P: chain(-1), q: range(300).map(() => -1), lb: 0 };
  const saddle = { P: chain(-1.9), q: range(300).map(() => 0), lb: -1, ub: 1 };
  expect([ray, saddle].map((problem) => solve(problem).status)).toEqual(["unbounded", "local-optimum"]);
  for (const problem of [ray, saddle]) expectProven(problem, solve(problem));
});

test("the steps honour the iteration limit, and report points within the bounds", () => {
  const problem = torsion(40);
  const outside = [];
  const onProgress = ({ x }) => void outside.push(x().some((v, j) => v < problem.lb[j] || v > problem.ub[j]));
  expect(solve(problem, { iterationLimit: 3, onProgress })).toMatchObject({ status: "iteration-limit", iterations: 3 });
  expect(outside).toEqual([false, false, false]);
});

test("a nearly singular problem is handed over before reflective Newton has crawled for long", () => {
  const random = seededRandom(1);
  const points = range(400).map(() => [random.next(), random.next()]);
  const labels = points.map(([a, b]) => Math.sign(a - b + 0.3 * (random.next() - 0.5)));
  const P = table(
    400,
    400,
    (i, j) => labels[i] * labels[j] * Math.exp(-10 * Math.hypot(...points[i].map((v, k) => v - points[j][k])) ** 2),
  );
  const problem = { P, q: labels.map(() => -1), lb: 0, ub: 10 };
  const methods = [];
  const result = solve(problem, { onProgress: ({ method }) => void methods.push(method) });
  expect(result.method).toBe("active-set");
  expect(methods.filter((method) => method === "reflective-newton").length).toBeLessThan(30);
  expectProven(problem, result);
});
