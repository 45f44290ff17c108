import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { distance, dot, maxAbs, range, table } from "../support/dense.js";
import { complete, expectProven } from "../support/proofs.js";
import { seededRandom } from "../support/random.js";

describe.each(["augmented-lagrangian", "active-set", "interior-point", "dual-active-set", "auto"])("%s", (method) => {
  test.each([1, 10, 1e3])("the shift is smallest in the caller's units (a row times %f)", (k) => {
    // x ≥ 1 against kx ≤ 0: (1 − x)² + (kx)² is least at x = 1/(1 + k²).
    const x = 1 / (1 + k * k);
    const result = solve(
      {
        P: [
          [1, 0],
          [0, 1],
        ],
        q: [0, -3],
        A: [
          [1, 0],
          [k, 0],
        ],
        l: [1, null],
        u: [null, 0],
      },
      { method },
    );
    expect(result.status).toBe("infeasible");
    expect(distance(result.shift, [1 - x, -k * x])).toBeLessThan(1e-9);
    expect(distance(result.x, [x, 3])).toBeLessThan(1e-9);
  });

  test("the message names the rows that conflict most, and a soft row has no shift", () => {
    const problem = {
      q: [1, 1],
      A: [
        [1, 0],
        [0, 1],
        [1, 1],
        [1, 1],
      ],
      l: [2, 5, 100, 0],
      penalty: [null, null, 1, null],
      lb: 0,
      ub: 1,
      rowNames: ["steel", "labour", "wish", "idle"],
    };
    const result = solve(problem, { method });
    expectProven(problem, result);
    expect(distance(result.shift, [1, 4, 0, 0])).toBeLessThan(1e-9);
    expect(result.message).toMatch(/row "labour" by 4, row "steel" by 1;/);
  });

  test("an empty row that excludes zero is a conflict, unless only by rounding", () => {
    expect(solve({ P: [[1]], q: [1], A: [[0]], u: [-1e-6] }, { method }).shift[0] / -1e-6).toBeCloseTo(1, 7);
    expect(solve({ P: [[1]], q: [1], A: [[0]], u: [-1e-17] }, { method }).status).toBe("optimal");
  });

  test("a row violated only by rounding is feasible", () => {
    expect(solve({ q: [1], A: [[1], [1]], l: [0.1 + 0.2, null], u: [null, 0.3] }, { method }).status).toBe("optimal");
  });

  test("a closest feasible problem that is unbounded has a shift and a direction", () => {
    const problem = {
      q: [0, -1],
      A: [
        [1, 0],
        [1, 0],
      ],
      l: [2, null],
      u: [null, 0],
    };
    const result = solve(problem, { method });
    expectProven(problem, result);
    expect(result.status).toBe("infeasible");
    expect(result.direction).toEqual(Float64Array.of(0, 1));
  });

  test.each([
    [0.5, 0.5, -0.5],
    [3, 2, -2],
  ])("a soft row with penalty %f gives way only to a stronger pull", (penalty, x, y) => {
    const result = solve({ P: [[1]], q: [0], A: [[1]], l: [2], penalty }, { method });
    expect(result.status).toBe("optimal");
    expect(
      distance([result.x[0], result.y[0], result.objective], [x, y, (x * x) / 2 + penalty * (2 - x)]),
    ).toBeLessThan(1e-9);
  });
});

test("a shift is exact although the method was told not to polish", () => {
  const problem = { P: [[0]], q: [1], A: [[1]], l: [1], u: [1], lb: [-2], ub: [0] };
  const result = solve(problem, { method: "augmented-lagrangian", augmentedLagrangian: { polish: false } });
  expectProven(problem, result, 1e-9);
});

test("the ray of a closest problem starts from a point that is on its rows", () => {
  const problem = {
    P: [
      [-1, -1],
      [-1, -1],
    ],
    q: [0, 0],
    A: [
      [0, 2],
      [0, 0],
    ],
    l: [0, 1],
    u: [0, 1],
  };
  expectProven(problem, solve(problem, { method: "interior-point" }), 1e-12);
});

test("a limit that comes after a conflict is proven still names it", () => {
  const problem = {
    P: [
      [2, 1],
      [1, 2],
    ],
    q: [1, -1],
    A: [
      [1, 1],
      [1, 1],
    ],
    l: [2, null],
    u: [null, 1],
    lb: -5,
  };
  const options = { method: "interior-point" };
  const { status, iterations, attempts } = solve(problem, options);
  expect(status).toBe("infeasible");
  const cut = solve(problem, { ...options, iterationLimit: iterations - attempts.at(-1).iterations + 1 });
  expect(cut.status).toBe("iteration-limit");
  expect(cut.message).toMatch(/^Stopped at the iteration limit.*conflict.* by 0\.5, .*not solved/);
  expect(cut.shift).toBeUndefined();
});

/**
 * A ring of equalities, each slightly off, with entries over two decades. The smallest shift fades along the ring, so
 * some variables are held on their bounds by next to nothing. Every tenth row is soft.
 */
function fadingConflict(seed, n = 60) {
  const random = seededRandom(seed);
  const x = range(n).map(() => (random.next() < 0.4 ? 0 : 10 ** (3 * random.next())));
  const A = range(0.9 * n).map((i) => {
    const row = range(n).map((j) => Number(j === i));
    for (let k = 0; k < 3; k++)
      row[(i + random.integer(1, 8)) % n] = Math.sign(random.signed()) * 10 ** (-2 * random.next());
    return row;
  });
  const b = A.map((row) => dot(row, x) + 1e-3 * random.signed());
  const P = table(n, n, (i, j) => (i === j && i % 2 ? 1e-3 : 0));
  return { P, q: random.vector(n), A, l: b, u: b, penalty: b.map((_, i) => (i % 10 ? null : 5)), lb: 0, ub: 1e4 };
}

const isNearlySolved = ({ message }) => /nearly solved/.test(message);

function expectNearlySolved(problem, { status, x, y, z, shift }) {
  expect(status).toBe("infeasible");
  // Without a cost, the closest problem is solved exactly.
  const smallest = solve({
    ...problem,
    P: undefined,
    q: x.map(() => 0),
    penalty: problem.penalty.map((p) => p && 0),
  });
  expect(smallest.message).toMatch(/x solves that problem/);
  const surplus = Math.hypot(...shift) / Math.hypot(...smallest.shift) - 1;
  expect(Math.abs(surplus)).toBeLessThanOrEqual(1e-5);

  const { q, l, penalty, timesP, timesA, timesAt } = complete(problem);
  const [Px, Aty] = [timesP(x), timesAt(y)];
  const lacks = timesA(x).map((v, i) => l[i] - shift[i] - v);
  expect(maxAbs(lacks.filter((_, i) => penalty[i] === Infinity))).toBeLessThanOrEqual(1e-9);
  const dual = maxAbs(Px.map((v, j) => v + q[j] + Aty[j] + z[j]));
  // Six digits of the largest force, which may be a penalty.
  expect(dual).toBeLessThanOrEqual(1e-6 * maxAbs([...Px, ...q, ...penalty.filter(Number.isFinite)]));
  // The gap, as each multiplier times its slack.
  const ofRows = lacks.reduce(
    (sum, v, i) => sum + (penalty[i] < Infinity ? y[i] * v + penalty[i] * Math.abs(v) : 0),
    0,
  );
  const ofBounds = z.reduce((sum, v, j) => sum + v * ((v > 0 ? problem.ub : problem.lb) - x[j]), 0);
  expect(ofRows + ofBounds).toBeLessThanOrEqual(1e-6 * (dot(x, Px) + Math.abs(dot(q, x))));
}

test.each([
  ["auto", [51, 119, 152, 164, 287]], // It solves all but about one in fifty exactly.
  ["interior-point", range(40)],
])("a closest problem that defeats %s is nearly solved, as the message says", (method, seeds) => {
  const solved = seeds.map((seed) => fadingConflict(seed)).map((problem) => [problem, solve(problem, { method })]);
  const nearly = solved.filter(([, result]) => isNearlySolved(result));
  expect(nearly.length).toBeGreaterThan(0);
  for (const [problem, result] of nearly) {
    expectNearlySolved(problem, result);
    if (method !== "auto") expect(result.attempts.every((attempt) => attempt.method === method)).toBe(true);
  }
});

test("a limit within the penalty form still names the conflict", () => {
  const options = { method: "interior-point" };
  const problem = fadingConflict(range(40).find((seed) => isNearlySolved(solve(fadingConflict(seed), options))));
  const cut = solve(problem, { ...options, iterationLimit: solve(problem, options).iterations - 2 });
  expect(cut.status).toBe("iteration-limit");
  expect(cut.message).toMatch(/conflict.*not solved/);
  expect(cut.shift).toBeUndefined();
});
