import { expect, test } from "vitest";
import { Triplets } from "../../bench/problems.js";
import { InputError, solveLeastSquares } from "../../src/index.js";
import { distance, dot, gram, range, sum, table, times, transpose } from "../support/dense.js";
import { seededRandom } from "../support/random.js";
import { enumerateFaces } from "../support/small.js";

function orthonormal(count, length, random) {
  const basis = [];
  for (let v of random.matrix(count, length)) {
    for (const b of [...basis, ...basis]) {
      const along = dot(b, v);
      v = v.map((e, i) => e - along * b[i]);
    }
    basis.push(v.map((e) => e / Math.hypot(...v)));
  }
  return basis;
}

/** U·Σ·V', with singular values from 1 down to 1/condition. */
function conditioned(rows, n, condition, random) {
  const [U, V] = [orthonormal(n, rows, random), orthonormal(n, n, random)];
  return table(rows, n, (i, j) => sum(range(n).map((k) => U[k][i] * condition ** (-k / (n - 1)) * V[k][j])));
}

test("weights, ridge, bounds and rows match the enumeration of faces on the normal equations", () => {
  for (const seed of range(30)) {
    const random = seededRandom(seed);
    const [C, d, weights] = [random.matrix(7, 4), random.vector(7), random.vector(7).map(Math.abs)];
    const constraints = { A: random.matrix(2, 4), l: [0.01, null], u: [0.01, 0.05], lb: -0.2 };
    const weighted = C.map((row, i) => row.map((v) => Math.sqrt(2 * weights[i]) * v));
    const q = times(
      transpose(C),
      d.map((v, i) => -2 * weights[i] * v),
    );
    const expected = enumerateFaces({
      P: gram(weighted, 4, 0.6),
      q,
      offset: sum(d.map((v, i) => weights[i] * v * v)),
      ...constraints,
    });
    const result = solveLeastSquares({ C, d, weights, ridge: 0.3, ...constraints });
    expect(result.status).toBe("optimal");
    expect(distance(result.x, expected.x)).toBeLessThan(1e-10);
    expect(result.objective).toBeCloseTo(expected.objective, 10);
    expect([result.y.length, result.z.length]).toEqual([2, 4]);
  }
});

test.each([
  [3, 2],
  [12, 5],
  [40, 10],
  [100, 40],
])("a %i × %i C of condition 1e8 gives x to about 1e8 roundings, however constrained", (rows, n) => {
  for (const seed of range(5)) {
    const random = seededRandom(seed);
    const C = conditioned(rows, n, 1e8, random).map((row) => row.map((v) => v * 100 ** (seed - 2)));
    const x = random.vector(n);
    const ones = [x.map(() => 1)];
    const kinds = [
      {},
      { lb: -2, ub: 2 },
      { lb: x.map((v, j) => (j === 0 ? v : v - 0.1)) },
      { A: ones, l: sum(x), u: sum(x) },
    ];
    for (const constraints of kinds) {
      const result = solveLeastSquares({ C, d: times(C, x), ...constraints });
      expect(result.status).toBe("optimal");
      expect(distance(result.x, x)).toBeLessThan(1e-6);
    }
  }
});

test("a sparse C of condition 4e7, second differences of 10,000 values, gives them back", () => {
  const n = 10_000;
  const x = range(n).map((j) => Math.sin(j / 1000));
  const C = new Triplets(n, n);
  for (const j of range(n)) {
    C.add(j, j, 2);
    if (j > 0) C.addPair(j, j - 1, -1);
  }
  const result = solveLeastSquares({ C, d: x.map((v, j) => 2 * v - (x[j - 1] ?? 0) - (x[j + 1] ?? 0)), lb: -2 });
  expect(distance(result.x, x)).toBeLessThan(1e-6);
});

test("a rank-deficient C fits as well as can be, and conflicting rows get their shift", () => {
  const flat = solveLeastSquares({
    C: [
      [1, 1],
      [1, 1],
    ],
    d: [1, 3],
  });
  expect(flat.objective).toBeCloseTo(2, 10);
  expect(Math.abs(flat.x[0])).toBeLessThan(10);
  const conflict = solveLeastSquares({ C: [[1]], d: [0], A: [[1]], l: 3, ub: 1, rowNames: ["demand"] });
  expect(conflict).toMatchObject({ status: "infeasible", x: Float64Array.of(1) });
  expect(conflict.message).toMatch(/"demand" by 2/);
});

test.each([
  [{ C: [[1, NaN]] }, /C\[0\]\[1\] is NaN/],
  [{ d: [1, 2] }, /d has 2 entries, but must have 1/],
  [{ weights: [-1] }, /weights\[0\] is -1/],
  [{ weight: [1] }, /Did you mean weights/],
  [{ C: undefined }, /C is undefined/],
])("bad input %# names its cause", (changes, message) => {
  const run = () => solveLeastSquares({ C: [[1, 2]], d: [1], ...changes });
  expect(run).toThrow(InputError);
  expect(run).toThrow(message);
});
