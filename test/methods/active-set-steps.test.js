// The worked examples of Crespo Menéndez (2021), followed step by step through `activeSet.onStep`.
import { describe, expect, test } from "vitest";
import { plantedDense } from "../../bench/problems.js";
import { solve, Solver } from "../../src/index.js";
import { diagonal, distance, dot, range, table, times } from "../support/dense.js";

function follow(problem, x0) {
  const steps = [];
  const result = solve(problem, { method: "active-set", x0, activeSet: { onStep: (step) => steps.push(step) } });
  return { steps, result };
}

/** The steps as the thesis prints them. `rowNumbers` has the numbers of each row's lower and upper side (Table 2.1). */
function printed(steps, rowNumbers) {
  const numberOf = ({ kind, index, side }) =>
    kind === "bound" ? (side === "upper" ? 1 : -1) * (index + 1) : rowNumbers[index][Number(side === "upper")];
  return steps.map(({ dropped, workingSet, curvature, added }) => [
    dropped.map(numberOf),
    workingSet.map(numberOf),
    curvature,
    added && numberOf(added),
  ]);
}

describe("section 2.5.1", () => {
  const bunchKaufman = {
    P: table(8, 8, (i, j) => Math.abs(i - j) || 1.69),
    q: range(8).map((i) => 7 - i),
    A: table(7, 8, (i, j) => Number(i === j) - Number(j === i + 1)),
    u: range(7).map((i) => 1 + i / 20),
    lb: range(8).map((i) => -1 - 1.1 * i),
    ub: range(8).map((i) => i + 1),
  };
  const numbers = range(7).map((i) => [NaN, 9 + i]);

  // A direction of negative curvature depends on the basis of the null space, so the paths part after the first step.
  test("example 1 starts and ends as in the thesis", () => {
    const { steps, result } = follow(bunchKaufman, [-1, -2, -3, -4, -5, -6, -7, -8]);
    expect(printed(steps, numbers)[0]).toEqual([[], [-1, 9], "negative", 10]);
    expect(printed(steps, numbers)[1].slice(0, 3)).toEqual([[], [-1, 9, 10], "negative"]);
    expect(distance(result.x, [-1, -2, -3.05, -4.15, -5.3, 6, 7, 8])).toBeLessThan(1e-12);
    expect(result.objective).toBeCloseTo(-621.487825, 9);
  });

  test("example 1 takes the thesis's last step from its last vertex", () => {
    const { steps } = follow(bunchKaufman, [-1, -2, -3.05, -4.15, -5.3, -6.5, 7, 8]);
    expect(printed(steps, numbers)).toEqual([[[-6], [-1, 7, 8, 9, 10, 11, 12], "positive", 6]]);
  });

  test("example 2 drops its inequality and takes a whole Newton step", () => {
    // prettier-ignore
    const P = [[1, 2, 4, 1], [2, 13, 11, 5], [4, 11, 17, 5], [1, 5, 5, 2]], A = [[1, 2, 4, 1], [1, -7, 1, -2]];
    const { steps, result } = follow({ P, q: [-3, -15, -15, -6], A, l: [0, null], u: 0 }, [0, 0, 0, 0]);
    // prettier-ignore
    expect(printed(steps, [[5, 5], [NaN, 6]])).toEqual([[[6], [5], "positive", undefined]]);
    expect(steps[0].length).toBeCloseTo(1, 12);
    expect(result.objective).toBeCloseTo(-4.5, 12);
  });

  test("example 3 crosses from one side of a row to the other", () => {
    // prettier-ignore
    const problem = {
      P: [[-1, 0, 0, 0, 0], [0, 0.36, 0.48, 0, 0], [0, 0.48, 0.64, 0, 0], [0, 0, 0, 0, 0], [0, 0, 0, 0, 1]],
      q: [2, 1.2, 1.6, 1, -7],
      A: [[0, 0.6, 0.8, 0, 0], [1, 0, 0, -1, 1]], l: [-2, null], u: [1, -10],
      lb: [0, null, null, -200, null], ub: [1, null, null, 5, null],
    };
    const { steps, result } = follow(problem, [0, -5, 5, 5, -5]);
    // The Newton step ends exactly on the far side, so rounding decides whether that side is said to block it.
    // prettier-ignore
    expect(printed(steps, [[7, 6], [NaN, 8]])).toEqual([[[6], [-1, 4, 8], "positive", expect.toBeOneOf([7, undefined])]]);
    expect(dot(problem.A[0], result.x)).toBeCloseTo(-2, 12);
    expect(result.objective).toBeCloseTo(50.5, 12);
  });

  test("example 4 follows negative curvature to its row, and then takes a Newton step", () => {
    const P = table(100, 100, (i, j) => (i === j ? (i ? -1963 : -19801) : i * j ? -2044 : -11692));
    const { steps, result } = follow({ P, q: Array(100).fill(-1), A: [Array(100).fill(1)], l: -10, u: 10 });
    expect(printed(steps, [[102, 101]])).toEqual([
      [[], [], "negative", 101],
      [[], [101], "positive", undefined],
    ]);
    expect(result.objective).toBeCloseTo(-3125243.28905, 4);
  });

  test("example 5 adds one bound in each step", () => {
    const { steps, result } = follow({ P: diagonal(Array(100).fill(-1)), q: Array(100).fill(0), lb: -1, ub: 1 });
    expect(steps.map((step) => [step.workingSet.length, step.curvature])).toEqual(
      range(100).map((k) => [k, "negative"]),
    );
    expect(result.objective).toBe(-50);
  });
});

describe("the directions of sections 2.1 to 2.3", () => {
  // prettier-ignore
  const [definite, singular, indefinite] = [
    [[1.69, 1], [1, 1.69]],
    [[4, -2, 2, 2], [-2, 2, 2, 1], [2, 2, 10, 7], [2, 1, 7, 5]],
    [[7.3148, -2.742, 1.6468, -0.3105], [-2.742, -1.177, 5.7882, 0.9989], [1.6468, 5.7882, 1.9622, -3.66], [-0.3105, 0.9989, -3.66, 5.9]],
  ];
  const first = (P, q) => {
    const [{ direction: d, curvature, length }] = follow({ P, q }).steps;
    return { d, curvature, length, slope: dot(q, d), bend: dot(d, times(P, d)) };
  };

  test("2.1.1, definite", () => {
    expect(distance(first(definite, [1, 2]).d, [0.1670169, -1.2822585])).toBeLessThan(1e-7);
  });

  test("2.2.1, singular, with a gradient outside the range and with one inside", () => {
    const outside = first(singular, [1, 2, 3, 4]);
    expect(outside).toMatchObject({ curvature: "zero", length: Infinity, bend: expect.closeTo(0, 12) });
    expect(outside.slope).toBeLessThan(0);
    expect(first(singular, [1, -1.5, -2.5, -1.5])).toMatchObject({
      curvature: "positive",
      slope: expect.closeTo(-1.25, 12),
      bend: expect.closeTo(1.25, 12),
    });
  });

  test("2.3.1, indefinite", () => {
    const { curvature, slope, bend } = first(indefinite, [1, 2, 3, 4]);
    expect([curvature, Math.sign(slope), Math.sign(bend)]).toEqual(["negative", -1, -1]);
  });
});

test.each([0.1, -0.2])("each step leads to the next, in the caller's units and numbering (shift %f)", (shift) => {
  const n = 12;
  const units = range(n).map((j) => 10 ** ((j % 5) - 2));
  const { P, q, A, l, u } = { l: null, u: null, ...plantedDense(n, 3, shift) };
  const dense = (M) => (Array.isArray(M) ? M : table(M.rows, M.cols, (i, j) => M.values[i * M.cols + j]));
  const rows = dense(A).map((row) => Array.from(row, (a, j) => a * units[j]));
  const side = (s, i) => (s === null || typeof s === "number" ? s : s[i]);
  // An empty first row, which presolve would take out, and sparse storage, for which presolve is on by default.
  const entries = rows.flatMap((row, i) => row.map((a, j) => [i + 1, j, a]));
  const [rowIdx, colIdx, values] = range(3).map((k) => entries.map((entry) => entry[k]));
  const problem = {
    P: dense(P).map((row, i) => Array.from(row, (p, j) => p * units[i] * units[j])),
    q: units.map((unit, j) => q[j] * unit),
    A: { rows: rows.length + 1, cols: n, rowIdx, colIdx, values },
    l: [null, ...rows.map((_, i) => side(l, i))],
    u: [null, ...rows.map((_, i) => side(u, i))],
    lb: units.map((unit) => -1 / unit),
    ub: units.map((unit) => 1 / unit),
  };
  const { steps, result } = follow(problem);
  expect(steps).toHaveLength(result.iterations);
  expect(steps.length).toBeGreaterThan(5);
  steps.forEach(({ x, direction, length, workingSet, added }, k) => {
    const next = x.map((xj, j) => xj + length * direction[j]);
    expect(distance(next, steps[k + 1]?.x ?? result.x)).toBeLessThan(1e-9);
    for (const { kind, index, side } of added ? [...workingSet, added] : workingSet) {
      const limit = problem[(side === "upper" ? "u" : "l") + (kind === "bound" ? "b" : "")][index];
      expect(kind === "bound" ? next[index] : dot(rows[index - 1], next)).toBeCloseTo(limit, 9);
    }
  });
});

test("a Solver reports its steps, the first phase's among them", () => {
  const phases = [];
  const options = { method: "active-set", activeSet: { onStep: ({ phase }) => phases.push(phase) } };
  const solver = new Solver(
    { P: diagonal([1, 1]), q: [0, 0], A: [[1, 2]], l: 5, lb: [0.5, null], ub: [9, 0.25] },
    options,
  );
  expect(solver.solve().status).toBe("optimal");
  expect(phases[0]).toBe(1);
});
