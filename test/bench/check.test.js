import { expect, test } from "vitest";
import { toConic } from "../../bench/peers/adapters/conic.ts";
import { qualityOf } from "../../bench/peers/check.ts";
import { toModel } from "../../bench/peers/model.ts";
import { judge } from "../../bench/peers/verdicts.ts";

// At x = (0.3, 0.7), Px + q = (2.9, 2.7). The row's multiplier cancels the first entry, and the upper bound the rest.
const problem = { P: [[4, 1], [1, 2]], q: [1, 1], A: [[1, 1]], l: 1, u: 1, lb: 0, ub: 0.7 }; // prettier-ignore
const right = { x: [0.3, 0.7], y: [-2.9], z: [0, 0.2] };

function verdictsOn(answers, model = toModel(problem)) {
  const attempts = answers.map(({ x, y, z }) => {
    const quality = qualityOf(model, { x: Float64Array.from(x), y: Float64Array.from(y), z: Float64Array.from(z) });
    return { status: "optimal", timed: { seconds: 2, solves: 1, quality } };
  });
  return judge(attempts, 1e-6);
}

test("the time of a right answer counts", () => {
  const [verdict] = verdictsOn([right]);
  expect(verdict.failure).toBeUndefined();
  expect(verdict.seconds).toBe(2);
  expect(verdict.objective).toBeCloseTo(1.88, 12);
});

test.each([
  ["breaks a row", { x: [0.3, 0.6999] }, /^primal/],
  ["breaks a bound", { x: [0.25, 0.75], y: [-2.75], z: [0, 0] }, /^primal/],
  ["is not stationary", { x: [0.4, 0.6] }, /^dual/],
  ["pushes on a bound that it does not touch", { x: [0.4, 0.6], y: [-3.2], z: [0, 0.6] }, /^gap/],
  ["holds NaN", { x: [NaN, 0.7] }, /^no finite/],
  ["holds an infinite multiplier", { y: [Infinity] }, /^no finite/],
  ["is too short", { x: [0.3] }, /^no finite/],
])("an answer that %s has no time, alone or beside a right one", (_, change, reason) => {
  const wrong = { ...right, ...change };
  expect(verdictsOn([wrong])[0].failure).toMatch(reason);
  expect(verdictsOn([wrong, right]).map(({ seconds }) => seconds)).toEqual([undefined, 2]);
});

test("a multiplier on an absent side proves nothing", () => {
  const [verdict] = verdictsOn([{ x: [0], y: [], z: [1] }], toModel({ q: [-1], lb: 0 }));
  expect(verdict.failure).toMatch(/^dual/);
});

test("a right x with wrong multipliers passes only beside a proved answer", () => {
  const unproved = { ...right, y: [0] };
  expect(verdictsOn([unproved, unproved])[0].seconds).toBeUndefined();
  expect(verdictsOn([unproved, right])[0].seconds).toBe(2);
});

test("a solver that gives no answer fails with its own words", () => {
  expect(judge([{ status: "time limit" }], 1e-6)).toEqual([{ status: "time limit", failure: "time limit" }]);
});

test.each([
  { P: { rows: 2, cols: 2, values: [4, 1, 1, 2] } },
  { P: { rows: 2, cols: 2, rowPtr: [0, 2, 4], colIdx: [1, 0, 0, 1], values: [1, 4, 9, 2] }, triangle: "upper" },
  { P: { rows: 2, cols: 2, colPtr: [0, 2, 4], rowIdx: [0, 1, 0, 1], values: [4, 1, 9, 2] }, triangle: "lower" },
  { A: { rows: 1, cols: 2, rowIdx: [0, 0, 0], colIdx: [1, 0, 1], values: [3, 1, -2] } },
  { P: problem.P.map((row) => row.map((entry) => -entry)), q: [-1, -1], maximize: true },
])("another way to write the problem gives the same model (%#)", (change) => {
  expect(toModel({ ...problem, ...change })).toEqual(toModel(problem));
});

test("soft rows are refused, since the peers would solve another problem", () => {
  expect(() => toModel({ ...problem, penalty: 1 })).toThrow(/soft/);
});

test("the conic form has the equalities first, and maps its multipliers back", () => {
  const { h, equalities, answer } = toConic(toModel({ ...problem, lb: [-5, null] }));
  expect([equalities, ...h]).toEqual([1, 1, 0.7, 0.7, 5]);
  const { y, z } = answer([0, 0], [1, 2, 4, 8]);
  expect([...y, ...z]).toEqual([1, -6, 4]);
});
