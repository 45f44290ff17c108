import { describe, expect, test } from "vitest";
import { obstacleBelow, obstacleBetween, spline, torsion } from "../../bench/problems.js";
import { ReflectivePath, ScaledModel } from "../../src/generated/kernels.js";
import * as wasm from "../../src/index.js";
import { readProblem } from "../../src/input/problem.js";
import * as js from "../../src/js.js";
import { solveTrustRegion } from "../../src/methods/reflective-newton/trust-region.js";
import { wasmEngine } from "../../src/runtime/wasm.js";
import { distance, gram, range, table } from "../support/dense.js";
import { expectFirstOrder, expectProven, objective } from "../support/proofs.js";
import { seededRandom } from "../support/random.js";
import { degenerateProblem, enumerateFaces } from "../support/small.js";

const method = "reflective-newton";
const symmetric = (M) => table(M.length, M.length, (i, j) => M[i][j] + M[j][i]);

test("the two-dimensional trust region is no worse than any point of a fine mesh, the hard case included", () => {
  const random = seededRandom(1);
  const hard = [
    [-1, 0, 2, 0, 1, 3],
    [-1, 0, 2, 1e-200, 1, 3],
    [-1, 0, -1, 0, 0, 2],
    [0, 0, 1, 0, 1, 5],
    [1, 2, 1, 1, 1, 4],
  ];
  for (const [a, b, c, g1, g2, radius] of [
    ...hard,
    ...range(200).map(() => [...random.vector(5), 3 * random.next()]),
  ]) {
    const value = ([s, t]) => g1 * s + g2 * t + (a * s * s + 2 * b * s * t + c * t * t) / 2;
    const mesh = table(21, 360, (r, k) => value([Math.cos(k), Math.sin(k)].map((v) => (v * r * radius) / 20)));
    const step = solveTrustRegion(a, b, c, g1, g2, radius);
    expect(Math.hypot(...step)).toBeLessThanOrEqual(radius * (1 + 1e-10));
    expect(value(step)).toBeLessThanOrEqual(Math.min(...mesh.flat()) + 1e-12);
  }
});

test("the exact search stops at the first minimum along the path that a bouncing point traces", () => {
  const n = 12;
  for (const seed of range(30)) {
    const random = seededRandom(seed);
    const problem = { P: symmetric(random.matrix(n, n)), q: random.vector(n), lb: -1, ub: 1 };
    const [start, s] = [random.vector(n), random.vector(n)];
    const bounce = (v) => (Math.abs(v) > 1 ? bounce(2 * Math.sign(v) - v) : v);
    const along = (alpha) =>
      objective(
        problem,
        start.map((v, j) => bounce(v + alpha * s[j])),
      );
    const tick = along(3 + 1e-7) < along(3) ? 1e-3 : -1e-3;
    let expected = 3;
    while (Math.abs(expected - 3) < 2 && along(expected + tick) < along(expected)) expected += tick;
    wasmEngine.run((arena) => {
      const { kernels } = arena;
      const vectors = (...names) => Object.fromEntries(names.map((name) => [name, arena.vector(n)]));
      const model = new ScaledModel(arena, {
        problem: readProblem(arena, problem).problem,
        x: arena.vectorOf(start),
        ...vectors("g", "D", "shift", "gBar"),
      });
      const path = new ReflectivePath(arena, {
        model,
        s: arena.vectorOf(s),
        owners: arena.indices(n),
        ...vectors("p", "Pp", "heading", "bend", "breakpoints"),
      });
      kernels.lagrangianGradient(model.problem.ref, model.x, model.x, model.g);
      expect(kernels.walkPath(path.ref, 3)).toBeCloseTo(along(3) - along(0), 11);
      expect(Math.abs(3 + kernels.improveOnPath(path.ref, 1000, 2, 2) - expected)).toBeLessThan(2e-3);
    });
  }
});

describe.each([
  ["Wasm", wasm],
  ["JavaScript", js],
])("%s", (_, { solve }) => {
  test.each([
    [obstacleBelow, 1.962983737652],
    [obstacleBetween, 7.3613870824951],
    [torsion, -0.41839102666426],
  ])(
    "%o on 100 × 100 reaches the known value in the paper's iterations, with active variables exactly on their bounds",
    (family, value) => {
      const problem = family(100);
      const result = solve(problem, { method });
      expect(result.status).toBe("optimal");
      expect(result.objective).toBeCloseTo(value, 11);
      expect(result.iterations).toBeLessThanOrEqual(15);
      expectFirstOrder(problem, result, 1e-12);
      expect(result.z.every((z, j) => z === 0 || result.x[j] === (z > 0 ? problem.ub : problem.lb)[j])).toBe(true);
    },
  );

  test("a spline, whose P is not diagonally dominant, is proven convex", () => {
    const problem = spline(8);
    const result = solve(problem, { method });
    expect(result.status).toBe("optimal");
    expectFirstOrder(problem, result, 1e-12);
  });

  test("strictly convex problems match the enumeration of faces", () => {
    for (const seed of range(60)) {
      const random = seededRandom(seed);
      const problem = {
        P: gram(random.matrix(4, 4), 4, 0.01),
        q: random.vector(4),
        lb: [-0.3, null, 0, 0.2],
        ub: [0.3, 0.1, null, 0.2],
      };
      expect(distance(solve(problem, { method }).x, enumerateFaces(problem).x)).toBeLessThan(1e-10);
    }
  });

  test.each([false, true])("degenerate problems, bounded or not, end with a proof (indefinite: %s)", (indefinite) => {
    for (const seed of range(600)) {
      const problem = degenerateProblem(seed, { rows: 0, indefinite });
      expectProven(problem, solve(problem, { method }));
    }
  });
});

const { solve } = wasm;

test.each([[[0, 0]], [[-1, 1]], [[9, -9]]])("a saddle is left from the start %j", (x0) => {
  const result = solve(
    {
      P: [
        [0, -1],
        [-1, 0],
      ],
      q: [0, 0],
      lb: -1,
      ub: 1,
    },
    { method, x0 },
  );
  expect(result).toMatchObject({ status: "local-optimum", objective: -1 });
});

test("dense indefinite problems end at second-order points, with the paper's 20 breakpoints or none", () => {
  for (const breakpoints of [0, 20]) {
    const random = seededRandom(breakpoints);
    const problem = { P: symmetric(random.matrix(40, 40)), q: random.vector(40), lb: 0, ub: 1 };
    expectProven(problem, solve(problem, { method, reflectiveNewton: { breakpoints } }));
  }
});

test("curvature too faint for (3.9) is still followed", () => {
  const problem = {
    P: [
      [1, 1],
      [1, 1 - 1e-6],
    ],
    q: [0, 0],
    lb: -1,
    ub: 1,
  };
  const result = solve(problem, { method });
  expect(result.status).toBe("local-optimum");
  expect(result.objective).toBeCloseTo(enumerateFaces(problem).objective, 14);
});

test("a solution far from the start takes few iterations", () => {
  const result = solve(
    {
      P: [
        [1, 1],
        [1, 1 + 2 ** -20],
      ],
      q: [0, -1],
      lb: [null, 1],
    },
    { method },
  );
  expect(result.status).toBe("optimal");
  expect(result.x[1] / 2 ** 20).toBeCloseTo(1, 8);
  expect(result.iterations).toBeLessThan(30);
});

test("the answer does not depend on the units", () => {
  const random = seededRandom(5);
  const problem = { P: gram(random.matrix(6, 5), 5), q: random.vector(5), lb: -0.2 };
  const { x } = enumerateFaces(problem);
  for (const c of [1e-30, 1, 1e30]) {
    const d = random.vector(5).map((v) => 10 ** (8 * v));
    const changed = {
      P: table(5, 5, (i, j) => c * d[i] * d[j] * problem.P[i][j]),
      q: d.map((v, j) => c * v * problem.q[j]),
      lb: d.map((v) => -0.2 / v),
    };
    const result = solve(changed, { method });
    expect(result.status).toBe("optimal");
    expect(
      distance(
        result.x.map((v, j) => v * d[j]),
        x,
      ),
    ).toBeLessThan(1e-10);
  }
});
