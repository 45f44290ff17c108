import { expect, test } from "vitest";
import { plantedDense } from "../../bench/problems.js";
import { solve } from "../../src/index.js";
import * as js from "../../src/js.js";
import { timeless } from "../support/agreement.js";
import { distance, gram, range, solveLinear } from "../support/dense.js";
import { expectProven } from "../support/proofs.js";
import { seededRandom } from "../support/random.js";
import { degenerateProblem, enumerateFaces } from "../support/small.js";

const method = "dual-active-set";

test("matches the enumeration of faces, with two-sided rows, an equality, bounds and a fixed variable", () => {
  for (const seed of range(40)) {
    const random = seededRandom(seed);
    const problem = {
      P: gram(random.matrix(5, 5), 5, 0.1),
      q: random.vector(5),
      A: random.matrix(3, 5),
      l: [0.01, -0.1, null],
      u: [0.01, 0.1, 0],
      lb: [-0.3, -0.3, null, null, 0.01],
      ub: [null, 0.3, null, null, 0.01],
    };
    const result = solve(problem);
    expect(result.method).toBe(method);
    expect(distance(result.x, enumerateFaces(problem).x)).toBeLessThan(1e-10);
  }
});

test.each([
  ["Wasm", solve],
  ["JavaScript", js.solve],
])("%s: degenerate problems, singular P and soft rows included, end with a proof", (_, solve) => {
  for (const seed of range(600)) {
    const problem = degenerateProblem(seed, { soft: seed % 2 === 1 });
    expectProven(problem, solve(problem, { method }), 1e-6);
  }
});

test.each([
  ["Wasm", solve],
  ["JavaScript", js.solve],
])("%s: without constraints, every size up to 26 gives what Gaussian elimination does", (_, solve) => {
  const random = seededRandom(5);
  for (const n of range(26).map((k) => k + 1)) {
    const [P, b] = [gram(random.matrix(n, n), n, 0.5), random.vector(n)];
    const { x, attempts } = solve({ P, q: b.map((v) => -v) });
    expect(attempts).toMatchObject([{ method, iterations: 0 }]);
    expect(distance(x, solveLinear(P, b))).toBeLessThan(1e-13);
  }
});

test("auto keeps it where few of 100 bounds bind, and lets it go at once where most do", () => {
  const random = seededRandom(6);
  const [P, q] = [gram(random.matrix(100, 100), 100, 10), random.vector(100)];
  const [few, most] = [-0.07, 0.03].map((lb) => ({ P, q, lb }));
  expect(solve(few).attempts).toMatchObject([{ method, outcome: "optimal" }]);
  const [first, second] = solve(most).attempts;
  expect([first.outcome, second.outcome]).toEqual(["over-budget", "optimal"]);
  expect(first.iterations).toBeLessThan(3);
  for (const problem of [few, most]) expectProven(problem, solve(problem));
});

test("auto gives it a small singular P, but a linear program still ends on a vertex", () => {
  const random = seededRandom(7);
  const singular = { P: gram(random.matrix(4, 8), 8), q: random.vector(8), A: random.matrix(200, 8), u: 1 };
  const result = solve(singular);
  expect(result.attempts).toMatchObject([{ method, outcome: "optimal" }]);
  expectProven(singular, result);
  expect([...solve({ q: [-1, -1], A: [[1, 1]], u: 1, lb: 0 }).x].sort()).toEqual([0, 1]);
});

test("a start at the answer takes no iteration, and limits and progress count single ones", () => {
  const problem = plantedDense(40);
  const cold = solve(problem, { method });
  const seen = [];
  expect(solve(problem, { method, x0: cold.x, y0: cold.y })).toMatchObject({ status: "optimal", iterations: 0 });
  expect(solve(problem, { method, iterationLimit: 3 })).toMatchObject({ status: "iteration-limit", iterations: 3 });
  expect(solve(problem, { method, onProgress: ({ iteration }) => void seen.push(iteration) }).x).toEqual(cold.x);
  expect(seen).toEqual(range(cold.iterations));
});

test("a nonconvex problem is refused", () => {
  expect(() => solve(plantedDense(10, 1, -0.5), { method })).toThrow(/Use "active-set"/);
});

test("a kept workspace leaves no trace: the same bits as the long way in, whatever was solved before", () => {
  const flat = (M) => ({ rows: M.length, cols: M[0]?.length ?? 0, values: M.flat() });
  for (const seed of range(600)) {
    const problem = degenerateProblem(seed, { rows: 2, soft: seed % 2 === 1, indefinite: seed % 3 === 0 });
    const long = solve({ ...problem, P: flat(problem.P), A: { ...flat(problem.A), cols: problem.q.length } });
    expect(timeless(solve(problem))).toEqual(timeless(long));
  }
});

test("a solve of the same shape inside onProgress disturbs nothing", () => {
  const [outer, inner] = [plantedDense(12, 1), plantedDense(12, 2)];
  expect(solve(outer, { onProgress: () => void solve(inner) }).x).toEqual(solve(outer).x);
});

test("a conflict takes the same iterations whether or not they are watched", () => {
  const problem = { P: [[1]], q: [0], A: [[0]], l: -1, u: -1 };
  expect(timeless(solve(problem, { method, onProgress() {} }))).toEqual(timeless(solve(problem, { method })));
});

test("proximal steps do not crawl where the smallest shift is a gentle slope away", () => {
  const problem = {
    P: [
      [5, 0, -1],
      [0, 9, 0],
      [-1, 0, 2],
    ],
    q: [1, -1, -1],
    A: [
      [200, -200, -200],
      [0.02, -0.01, 0.01],
      [0, 100, 200],
      [-1, 1, -1],
      [2000, 0, -2000],
    ],
    l: [-100, 0.01, -100, 1, null],
    u: [0, 0.01, 100, 1, 3000],
    penalty: [null, null, null, 2, null],
    lb: [null, -1, null],
    ub: [null, null, -1],
  };
  const result = solve(problem, { method });
  expectProven(problem, result, 1e-5);
  expect(result.iterations).toBeLessThan(50);
});
