import { describe, expect, test, vi } from "vitest";
import { plantedDense } from "../../bench/problems.js";
import * as wasm from "../../src/index.js";
import * as js from "../../src/js.js";
import { solveOn } from "../../src/pipeline/solve.js";
import { wasmEngine } from "../../src/runtime/wasm.js";
import { gram, range, table } from "../support/dense.js";
import { expectFirstOrder } from "../support/proofs.js";
import { seededRandom } from "../support/random.js";
import { degenerateProblem, enumerateFaces } from "../support/small.js";

// To count the items that the kernel leaves.
vi.mock("../../src/pipeline/solve.js", { spy: true });

const { solveBatch, InputError } = wasm;
const stack = (variants) =>
  Object.fromEntries(Object.keys(variants[0]).map((field) => [field, variants.flatMap((v) => [...v[field]].flat())]));

function itemOf(result, k) {
  const part = (numbers, length = numbers.length / result.status.length) => numbers.slice(k * length, (k + 1) * length);
  const { status, objective, x, y, z } = result;
  return { status: status[k], objective: objective[k], x: part(x), y: part(y), z: part(z) };
}

/** Each makes the fields that vary in one item of a problem with 6 variables and 3 rows. */
const VARIATIONS = {
  "q, over twelve orders of magnitude": (random, size = 10 ** random.integer(-9, 3)) => ({
    q: random.vector(6).map((v) => v * size),
  }),
  "the sides": (random) => ({ l: random.vector(3).map((v) => (v > 0.5 ? null : v / 50 - 0.02)), u: [0.02, 1e20, 1] }),
  "bounds that fix some variables": (random, lb = random.vector(6).map((v) => -Math.abs(v))) => ({
    lb: lb.map((v) => (v > -0.2 ? v / 100 : v)),
    ub: lb.map((v) => (v > -0.2 ? v / 100 : 1 - v)),
  }),
  "A and q": (random) => ({ A: random.matrix(3, 6), q: random.vector(6) }),
  P: (random) => ({ P: gram(random.matrix(6, 6), 6, 0.1) }),
};

describe.each([
  ["Wasm", wasm],
  ["JavaScript", js],
])("%s", (_, { solveBatch }) => {
  describe.each([
    ["definite", 6, 0.1],
    ["singular", 3, 0],
    ["zero", 0, 0],
  ])("with a %s P", (_, rank, ridge) => {
    test.each(Object.keys(VARIATIONS))("the kernel settles items that vary in %s, however they are cut up", (name) => {
      const random = seededRandom(rank);
      const P = gram(random.matrix(rank, 6), 6, ridge);
      const shared = { P, q: random.vector(6), A: random.matrix(3, 6), l: -0.1, u: 0.2, lb: -1, ub: 2, offset: 3 };
      shared.penalty = [null, null, 0.5];
      const variants = range(300).map(() => VARIATIONS[name](random));
      solveOn.mockClear();
      const result = solveBatch(shared, stack(variants));
      expect(solveOn.mock.calls.length).toBeLessThanOrEqual(ridge ? 0 : 30);
      expect(new Set(result.status)).toEqual(new Set(["optimal"]));
      variants.forEach((variant, k) => k % 3 || expectFirstOrder({ ...shared, ...variant }, itemOf(result, k), 1e-6));
      const reversed = solveBatch(shared, stack(variants.slice(250).reverse()));
      for (const k of range(50)) expect(itemOf(reversed, 49 - k)).toEqual(itemOf(result, 250 + k));
    });
  });
});

test.each([{}, { soft: true }, { indefinite: true }])("degenerate items get the status of solve (%o)", (kind) => {
  const seen = new Set();
  for (let seed = 1; seed <= 120; seed++) {
    const shared = degenerateProblem(seed, kind);
    const { integer } = seededRandom(seed);
    const variants = range(4).map(() => ({
      q: shared.q.map(() => integer(-2, 2)),
      lb: shared.lb.map((v) => (v === null ? v : v - integer(0, 2))),
    }));
    const result = solveBatch(shared, stack(variants));
    variants.forEach((variant, k) => {
      const problem = { ...shared, ...variant };
      seen.add(result.status[k]);
      expect(result.status[k], `seed ${seed}`).toBe(wasm.solve(problem).status);
      if (result.status[k] !== "optimal") return;
      expectFirstOrder(problem, itemOf(result, k));
      if (k === 0) expect(result.objective[k]).toBeCloseTo(enumerateFaces(problem).objective, 6);
    });
  }
  expect([...seen]).toEqual(expect.arrayContaining(["optimal", "infeasible", "unbounded"]));
});

test.each([3, 150])("a sparse triangle of %i variables varies in its own pattern, under maximize", (n) => {
  // The diagonal is given twice, as halves.
  const places = [...range(n), ...range(n)];
  const forms = [
    { rowIdx: [...places, 0], colIdx: [...places, 1] },
    { rowPtr: range(n + 1).map((i) => 2 * i + (i > 0)), colIdx: [1, ...range(2 * n).map((p) => p >> 1)] },
  ];
  for (const form of forms) {
    const values = (d) => (form.rowPtr ? [-1, ...places.map(() => -d / 2)] : [...places.map(() => -d / 2), -1]);
    const P = { rows: n, cols: n, ...form, values: values(0) };
    const problem = { P, triangle: "upper", q: Array(n).fill(12), maximize: true, offset: 1 };
    const { x, objective } = solveBatch(problem, { P: Float64Array.from([2, 3].flatMap(values)) });
    const expected = [2, 3].map((d) => range(n).map((j) => 12 / (j < 2 ? d + 1 : d)));
    expect([...x]).toEqual(expected.flat().map((v) => expect.closeTo(v, 7)));
    expect([...objective]).toEqual(expected.map((v) => expect.closeTo(1 + 6 * v.reduce((a, b) => a + b), 5)));
  }
});

test("a large dense problem shares its factor, and an item with many binding rows goes to the planner", () => {
  const shared = plantedDense(210, 1);
  const l = [shared.l.map((v) => v - 100), shared.l.map((v) => v + 3)];
  solveOn.mockClear();
  const result = solveBatch(shared, { l: l.flat() });
  expect(solveOn).toHaveBeenCalledTimes(1);
  l.forEach((l, k) => expectFirstOrder({ ...shared, l }, itemOf(result, k), 1e-5));
});

test("items with whole numbers are solved by branch and bound", () => {
  const { status, x } = solveBatch({ P: [[1]], variableTypes: "integer" }, { q: [-0.4, -2.6, 7.2] });
  expect([status, [...x].map((v) => v + 0)]).toEqual([Array(3).fill("optimal"), [0, 3, -7]]);
});

const square = { P: table(2, 2, (i, j) => +(i === j)), A: [[1, 1]], u: 1 };

test.each([
  [{ q: [1, 2, 3, NaN] }, /item 1: q\[1\] is NaN/],
  [{ q: Float32Array.from(range(2000), (p) => (p === 1400 ? Infinity : 1)) }, /item 700: q\[0\] is Infinity/],
  [{ q: [1, "2"] }, /item 0: q\[1\] is "2"/],
  [{ l: [0, 2] }, /item 1: l\[0\] = 2 is above u\[0\] = 1/],
  [{ ub: [1, 1, 1, NaN] }, /item 1: ub\[1\] is NaN/],
  [{ A: [1, 1, NaN, 1] }, /item 1: A.values\[0\] is NaN/],
  [{ P: [1, 0, 0, 1, 1, 2, 0, 1] }, /item 1: P is not symmetric/],
  [{ q: [1, 2, 3] }, /q has 3 entries, but must have 2 for each item/],
  [{ q: [1, 2], u: [1, 2] }, /q has 1 items, but its u has 2/],
  [
    {
      q: [
        [1, 2],
        [3, 4],
      ],
    },
    /must be one flat array/,
  ],
  [{ lb: 0 }, /lb must be an array/],
  [{ penalty: [1] }, /cannot vary "penalty"/],
  [{}, /Nothing varies/],
  [undefined, /The batch is undefined/],
])("bad items are named (%#)", (items, message) => {
  expect(() => solveBatch(square, items)).toThrow(InputError);
  expect(() => solveBatch(square, items)).toThrow(message);
});

test("the problem gives the shapes, and its faults belong to no item", () => {
  expect(() => solveBatch({ q: [1] }, { P: [1] })).toThrow(/problem has no P/);
  expect(() => solveBatch({ ...square, lb: NaN }, { q: [] })).toThrow(/^lb is NaN/);
  expect(solveBatch(square, { q: [] })).toMatchObject({ status: [], x: new Float64Array(0) });
  // Sides that vary replace the problem's, even where those would cross.
  expect(solveBatch({ ...square, l: 5 }, { l: [1] }).x[0]).toBeCloseTo(0.5, 12);
  expect(solveBatch({ ...square, u: undefined }, { u: [1] })).not.toHaveProperty("warnings");
  expect(solveBatch({ ...square, ints: [0] }, { u: [1] }).warnings).toHaveLength(1);
});

test("options hold for every item, and the time limit for the whole call", () => {
  const [shared, q] = [plantedDense(8, 1), seededRandom(1).vector(16)];
  for (const options of [{ method: "interior-point" }, { iterationLimit: 1 }]) {
    const { status, x } = wasm.solve({ ...shared, q: q.slice(8) }, options);
    expect(itemOf(solveBatch(shared, { q }, options), 1)).toMatchObject({ status, x });
  }
  expect(solveBatch(shared, { q }, { absoluteTolerance: 0 }).status).toEqual(["stalled", "stalled"]);
  expect(solveBatch(shared, { q }, { timeLimit: 0 })).toMatchObject({
    status: ["time-limit", "time-limit"],
    objective: Float64Array.of(NaN, NaN),
  });
});

test("the kernels' memory does not grow with the count", () => {
  const heap = wasmEngine.run(({ heap }) => heap);
  const run = (count) => solveBatch(square, { q: new Float64Array(2 * count).fill(-1) }).x.at(-1);
  run(1000);
  const { usedBytes, peakBytes } = heap;
  expect(run(300_000)).toBeCloseTo(0.5, 12);
  expect(heap).toMatchObject({ usedBytes, peakBytes });
});
