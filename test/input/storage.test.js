// The problem decides how it is stored, whatever form it is written in.
import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { readProblem } from "../../src/input/problem.js";
import { range, table } from "../support/dense.js";
import { engines } from "../support/engines.js";
import { seededRandom } from "../support/random.js";

/** Every form, with or without the zeros, and triplets in three orders. */
function forms(M, zeros, random) {
  const shape = { rows: M.length, cols: M[0].length };
  const byRows = M.flatMap((row, i) => row.map((v, j) => ({ i, j, v, key: random.next() }))).filter(
    (e) => zeros || e.v,
  );
  const byColumns = byRows.toSorted((a, b) => a.j - b.j);
  const arrays = (entries, Type) => ({
    rowIdx: Type.from(entries, (e) => e.i),
    colIdx: Type.from(entries, (e) => e.j),
    values: Float64Array.from(entries, (e) => e.v),
  });
  const starts = (major, count) => range(count + 1).map((k) => byRows.reduce((sum, e) => sum + (e[major] < k), 0));
  return [
    M,
    { ...shape, values: Float64Array.from(M.flat()) },
    { ...shape, ...arrays(byColumns, Int32Array), colIdx: undefined, colPtr: starts("j", shape.cols) },
    { ...shape, ...arrays(byRows, Array), rowIdx: undefined, rowPtr: starts("i", shape.rows) },
    { ...shape, ...arrays(byRows, Uint32Array) },
    { ...shape, ...arrays(byColumns, Float64Array) },
    {
      ...shape,
      ...arrays(
        byRows.toSorted((a, b) => a.key - b.key),
        Int32Array,
      ),
    },
  ];
}

/** What is stored, column by column. */
function stored(arena, { rows, cols, dense, colPtr, rowIdx, values }) {
  const columns = table(cols, rows, () => 0);
  for (let j = 0, p = 0; j < cols; j++) {
    for (let last = -1; p < arena.getIndex(colPtr, j + 1); p++) {
      const i = dense ? p - j * rows : arena.getIndex(rowIdx, p);
      if (i <= last) throw new Error("A column is not sorted");
      columns[j][(last = i)] = arena.get(values, p);
    }
  }
  return JSON.stringify({ dense, columns });
}

function example(n, density, seed = n) {
  const random = seededRandom(seed);
  // The first rows are full, so that a reader meets whole columns and then others.
  const draw = (i) => (i < 2 || random.next() < density ? random.integer(1, 99) : 0);
  const half = table(n, n, draw);
  return { random, P: table(n, n, (i, j) => half[Math.min(i, j)][Math.max(i, j)]), A: table(n + 7, n, draw) };
}

describe.each(engines)("%s", (_, engine) => {
  test.each([
    [101, 1, true],
    [70, 0.6, true],
    [70, 0.1, false],
    [9, 0.1, true],
  ])("%i variables at a density of %f", (n, density, dense) => {
    const { random, P, A } = example(n, density);
    const read = (problem, field) => engine.run((arena) => stored(arena, readProblem(arena, problem).problem[field]));
    const [wantedP, wantedA] = [P, A].map((columns) => JSON.stringify({ dense, columns }));
    const lower = table(n, n, (i, j) => (i >= j ? P[i][j] : 0));
    for (const zeros of [false, true]) {
      for (const form of forms(P, zeros, random)) expect(read({ P: form }, "P")).toBe(wantedP);
      for (const form of forms(lower, zeros, random)) expect(read({ P: form, triangle: "lower" }, "P")).toBe(wantedP);
      for (const form of forms(A, zeros, random)) expect(read({ A: form }, "At")).toBe(wantedA);
    }
  });
});

test.each([1, 0.1])("one bad entry of a large P at a density of %f is named in every form", (density) => {
  const { random, P } = example(83, density);
  const changed = (i, j, value) => forms(P.with(i, P[i].with(j, value)), false, random);
  for (const [i, j] of [
    [82, 3],
    [70, 69],
    [9, 0],
  ]) {
    for (const form of changed(i, j, 1000))
      expect(() => solve({ P: form })).toThrow(`P[${i}][${j}] is 1000 but P[${j}][${i}] is ${P[j][i]}.`);
    for (const form of changed(i, j, Infinity)) expect(() => solve({ P: form })).toThrow(/\d\] is Infinity/);
  }
});

test("a kept workspace holds nothing of the problem before, over more shapes than are kept", () => {
  const problemOf = (n, m, seed) => {
    const { random, P, A } = example(n, 0.5, seed);
    const definite = P.map((row, i) => row.with(i, 100 * n));
    return { P: forms(definite, false, random)[seed % 7], q: random.vector(n), A: A.slice(0, m), u: -1 };
  };
  const first = range(7).map((seed) => solve(problemOf(6, 2, seed)).x);
  const heap = engines[0][1].run(({ heap }) => heap);
  for (let m = 1; m < 3000; m++)
    solve({ P: [[1]], A: { rows: m, cols: 1, values: new Float64Array(m).fill(1) }, u: 1 });
  expect(heap.usedBytes).toBeLessThan(64e6);
  for (const seed of range(7).reverse()) expect(solve(problemOf(6, 2, seed)).x).toEqual(first[seed]);
});

test("a time limit stops the reading of a large matrix where x = 0 is a start, and the result is measured", () => {
  const n = 700;
  const values = new Float64Array(n * n).fill(1);
  const problem = { P: { rows: n, cols: n, values }, q: Array(n).fill(-2), A: [Array(n).fill(1)], l: 3, offset: 5 };
  expect(solve({ ...problem, lb: 1 }, { timeLimit: 0 })).toMatchObject({
    status: "time-limit",
    objective: 0.5 * n * n - 2 * n + 5,
  });
  values[n * n - 1] = NaN; // It is never reached.
  expect(solve({ ...problem, lb: 0 }, { timeLimit: 0 })).toMatchObject({
    status: "time-limit",
    x: new Float64Array(n),
    objective: 5,
    residuals: { primal: 3, dual: 2 },
  });
});
