import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { distance } from "../support/dense.js";
import { expectProven } from "../support/proofs.js";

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
