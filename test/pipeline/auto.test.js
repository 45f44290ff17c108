import { describe, expect, test } from "vitest";
import { gridFlow, nonconvexChain, obstacleBelow } from "../../bench/problems.js";
import { solve } from "../../src/index.js";
import { readProblem } from "../../src/input/problem.js";
import { presolve } from "../../src/model/presolve.js";
import { wasmEngine } from "../../src/runtime/wasm.js";
import { diagonal, distance, range } from "../support/dense.js";
import { expectProven } from "../support/proofs.js";
import { seededRandom } from "../support/random.js";
import { degenerateProblem } from "../support/small.js";

test("the choice follows the structure", () => {
  const flow = gridFlow(20);
  const cold = solve(flow);
  const { lb, ...membrane } = obstacleBelow(20);
  const asRows = {
    ...membrane,
    A: { rows: 400, cols: 400, rowIdx: range(400), colIdx: range(400), values: range(400).map(() => 1) },
    l: lb,
  };
  expect(cold.method).toBe("interior-point");
  expect(solve(flow, { x0: cold.x, y0: cold.y }).method).toBe("primal-dual-active-set");
  expect(solve(nonconvexChain(100)).method).toBe("active-set");
  expect(solve(asRows).method).toBe(solve({ ...membrane, lb }).method);
  expectProven(asRows, solve(asRows));
});

test("when the check rejects an answer, another method goes on from it; a named one never hands over", () => {
  const methodsSeen = (method) => {
    const seen = new Set();
    solve(gridFlow(20), { method, absoluteTolerance: 1e-30, onProgress: (progress) => void seen.add(progress.method) });
    return [...seen];
  };
  expect(methodsSeen("auto").slice(1, 3)).toEqual(["interior-point", "augmented-lagrangian"]);
  expect(methodsSeen("interior-point")).toEqual(["interior-point"]);
});

test("degenerate problems of every kind end with a proof", () => {
  for (const seed of range(1500)) {
    const problem = degenerateProblem(seed, { soft: seed % 2 === 1, indefinite: seed % 3 === 0 });
    expectProven(problem, solve(problem, { presolve: seed % 4 < 2 }));
  }
});

describe("presolve", () => {
  const A = [
    [2, 0, 0, 0], // fixes x₀,
    [1, -1, 0, 0], // which makes this a bound,
    [0, 1, 1, 1],
    [5, -2, -2, -2], // and this a repeat of the row above.
    [0, 0, 0, 0],
    [1, 2, 3, 4],
  ];
  const problem = {
    P: diagonal([1, 1, 1, 1]),
    q: [0, 0, 0, 0],
    A,
    l: [2, null, 1, null, -1, null],
    u: [2, -2, null, -9, 1, null],
  };

  test("leaves one row of six", () => {
    expect(wasmEngine.run((arena) => presolve(arena, readProblem(arena, problem).problem).problem.m)).toBe(1);
  });

  test.each(["interior-point", "augmented-lagrangian", "active-set"])(
    "%s gets the multipliers of the caller's rows",
    (method) => {
      const { x, y, z } = solve(problem, { method, presolve: true });
      expect(distance([...x, ...y, ...z], [1, 3, 2, 2, -3.5, 1, 0, 1, 0, 0, 0, 0, 0, 0])).toBeLessThan(1e-10);
    },
  );
});

describe.each(["auto", "interior-point"])("inputs that break solvers, %s", (method) => {
  const expectSolution = (problem, x, tolerance = 1e-8) => {
    const result = solve(problem, { method });
    expect(result.status).toBe("optimal");
    expect(
      distance(
        result.x.map((v, j) => v / (Math.abs(x[j]) || 1)),
        x.map(Math.sign),
      ),
    ).toBeLessThan(tolerance);
  };

  test("a row parallel to an equality up to rounding", () => {
    const row = [0.3, -0.7, 0.11];
    const problem = {
      P: diagonal([1, 1, 1]),
      q: [0, 0, 0],
      A: [row, row.map((v) => v / 3)],
      l: [1, null],
      u: [1, 1 / 3],
    };
    expectSolution(
      problem,
      row.map((v) => v / 0.5921),
    );
  });

  test("one feasible point", () => {
    expectSolution(
      {
        P: diagonal([1, 1, 1]),
        q: [0, 0, 0],
        A: [
          [1, 1, 1],
          [0.7, 0, 31.1],
        ],
        l: [1, 0],
        u: [1, 0],
        lb: 0,
      },
      [0, 1, 0],
    );
  });

  test("sides of 1e20, and of 1e15, that bind nothing", () => {
    expectSolution(
      {
        P: diagonal([2, 2]),
        q: [-2, -4],
        A: [
          [1, 1],
          [1, -1],
          [1, 2],
        ],
        l: [-1e20, -1e15, null],
        u: [1e20, 1e15, 2.5],
      },
      [0.5, 1],
    );
  });

  test("sides that are zero but for rounding do not set the scale", () => {
    const flow = gridFlow(6);
    const lb = flow.q.map(() => 1e-17);
    expect(solve({ ...flow, lb }, { method }).objective).toBeCloseTo(solve(flow, { method }).objective, 7);
  });

  test.each([1e-20, 1e20])("an objective times %d, with rows and variables in any units", (c) => {
    const { vector } = seededRandom(1);
    const [d, e] = [vector(2), vector(2)].map((exponents) => exponents.map((v) => 10 ** (5 * v)));
    const A = [
      [1, 1],
      [1, -2],
    ].map((row, i) => row.map((v, j) => v * e[i] * d[j]));
    expectSolution({ P: diagonal(d.map((v) => c * v * v)), q: [0, 0], A, l: [3 * e[0], 0] }, [2 / d[0], 1 / d[1]]);
  });
});

test.each(["auto", "active-set", "augmented-lagrangian", "interior-point", "dual-active-set"])(
  "%s keeps its digits beside bounds of 1e9, and stays finite when x would overflow",
  (method) => {
    const result = solve({ P: diagonal([1, 1]), q: [0, 0], A: [[1, 2]], l: 0.001, lb: -1e9, ub: 1e9 }, { method });
    expect(distance(result.x, [0.0002, 0.0004])).toBeLessThan(1e-11);
    const { status, x, z } = solve({ P: [[1e-300]], q: [1e300] }, { method });
    expect(status).toBe("stalled");
    expect([...x, ...z].every(Number.isFinite)).toBe(true);
  },
);
