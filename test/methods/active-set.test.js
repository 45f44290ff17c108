import { expect, test } from "vitest";
import { plantedDense } from "../../bench/problems.js";
import { InputError, solve } from "../../src/index.js";
import { readProblem } from "../../src/input/problem.js";
import * as js from "../../src/js.js";
import { ActiveSet } from "../../src/methods/active-set/index.js";
import { Clock } from "../../src/pipeline/session/clock.js";
import { Session } from "../../src/pipeline/session/session.js";
import { wasmEngine } from "../../src/runtime/wasm.js";
import { written } from "../support/arbitraries.js";
import { diagonal, distance, dot, range, sum, table, times } from "../support/dense.js";
import { expectProven } from "../support/proofs.js";
import { seededRandom } from "../support/random.js";
import { degenerateProblem, enumerateFaces } from "../support/small.js";

const method = "active-set";

test.each([0.1, -0.2])(
  "the updated factors stay those of the working set, with no refactorization (shift %f)",
  (shift) => {
    const n = 24;
    wasmEngine.run((arena) => {
      const { problem } = readProblem(arena, { ...plantedDense(n, 3, shift), lb: -1, ub: 1 });
      const columns = (matrix, count, length = n) =>
        range(count).map((c) => [...arena.read(matrix, (c + 1) * length).slice(c * length)]);
      let checked = 0;
      const inspect = (session) => {
        const { Y, Z, R, H, rows, held, free, rank, curved } = solver.space;
        const [P, A] = [columns(session.problem.P.values, n), columns(session.problem.At.values, n)];
        const [y, z, r, h] = [columns(Y, held), columns(Z, free), columns(R, held), columns(H, free)];
        const Q = [...y, ...z];
        expect(
          distance(
            Q.flatMap((q) => times(Q, q)),
            diagonal(Q.map(() => 1)).flat(),
          ),
        ).toBeLessThan(1e-13);
        for (const k of range(held)) {
          expect(
            distance(
              times(Q, A[arena.getIndex(rows, k)]),
              Q.map((_, c) => (c <= k ? r[c][k] : 0)),
            ),
          ).toBeLessThan(1e-12);
        }
        if (!curved) return;
        const factored = (i, j) =>
          sum(range(Math.min(i + 1, j + 1, rank)).map((c) => h[c][i] * h[c][j])) +
          (Math.min(i, j) >= rank ? h[j][i] : 0);
        expect(
          distance(table(free, free, factored).flat(), table(free, free, (i, j) => dot(z[i], times(P, z[j]))).flat()),
        ).toBeLessThan(1e-11);
        checked++;
      };
      const session = new Session(arena, problem, {}, new Clock());
      session.begin({}, inspect);
      const solver = new ActiveSet(session);
      solver.run({ x: false, y: false, feasible: false });
      expect(checked).toBeGreaterThan(10);
      expect(solver.refactorizations).toBe(1);
    });
  },
);

test("Observation 2.4.1: a zero multiplier hides a way down", () => {
  const problem = {
    P: [
      [0, -2, 0],
      [-2, 0, 0],
      [0, 0, 2],
    ],
    q: [0, 0, 0],
    A: [
      [1, 1, 0],
      [1, -1, 0],
    ],
    l: [0, null],
    u: [2, -2],
  };
  expect(solve(problem, { method, x0: [-1, 1, 0] }).objective).toBeCloseTo(0, 12);
});

test("a way down that needs two constraints released is found, and one that leaves the box is not", () => {
  const corner = (sign) =>
    solve(
      {
        P: [
          [0, sign],
          [sign, 0],
        ],
        q: [0, 0],
        lb: 0,
        ub: 1,
      },
      { method, x0: [0, 0] },
    );
  expect(corner(-1)).toMatchObject({ status: "local-optimum", objective: -1 });
  expect(corner(1)).toMatchObject({ status: "local-optimum", objective: 0 });
});

test("Beale's linear program, which cycles under the textbook rule", () => {
  const problem = {
    q: [-0.75, 20, -0.5, 6],
    A: [
      [0.25, -8, -1, 9],
      [0.5, -12, -0.5, 3],
      [0, 0, 1, 0],
    ],
    u: [0, 0, 1],
    lb: 0,
  };
  expect(solve(problem, { method }).objective).toBeCloseTo(-1.25, 12);
});

test("a vertex where a hundred rows meet, some repeated, is left or proven", () => {
  for (const seed of range(20)) {
    const { integer } = seededRandom(seed);
    const A = table(80, 12, () => integer(-1, 2));
    const problem = { q: range(12).map(() => integer(-3, 2)), A: [...A, ...A.slice(0, 20)], l: 0, lb: -1, ub: 1 };
    expectProven(problem, solve(problem, { method }));
  }
});

test("one step passes many kinks: the least absolute deviation is the median", () => {
  const data = range(101).map((i) => 1 + i * i);
  const result = solve({ q: [0], A: data.map(() => [1]), l: data, u: data, penalty: 1 }, { method });
  expect(result).toMatchObject({ status: "optimal", iterations: 1 });
  expect(result.x[0]).toBeCloseTo(2501, 9);
});

test.each([
  ["Wasm", solve],
  ["JavaScript", js.solve],
])("%s: degenerate problems of every kind end with a proof", (_, solve) => {
  for (const seed of range(1200)) {
    const problem = degenerateProblem(seed, { soft: seed % 2 === 1, indefinite: seed % 3 > 0 });
    expectProven(problem, solve(problem, { method }));
  }
});

test.each([method, "reflective-newton"])(
  "%s: many starts find the global minimum that one misses, repeatably",
  (method) => {
    let missed = 0;
    for (const seed of range(15)) {
      const random = seededRandom(seed);
      const M = random.matrix(6, 6);
      const problem = {
        P: table(6, 6, (i, j) => M[i][j] + M[j][i]),
        q: random.vector(6),
        lb: -1,
        ub: 1,
        ...(method === "active-set" && { A: random.matrix(1, 6), u: 0.1 }),
      };
      const best = enumerateFaces(problem).objective;
      const result = solve(problem, { method, starts: 60, seed });
      expect(result.objective).toBeCloseTo(best, 9);
      expect(solve(problem, { method, starts: 60, seed }).x).toEqual(result.x);
      if (solve(problem, { method }).objective > best + 1e-6) missed++;
    }
    expect(missed).toBeGreaterThan(0);
  },
);

test("a limit during the starts returns the best finished search", () => {
  const problem = plantedDense(10, 1, -0.5);
  const one = solve(problem, { method });
  const cut = solve(problem, { method, starts: 50, iterationLimit: one.iterations + 2 });
  expect(cut).toMatchObject({ status: "iteration-limit", objective: one.objective });
});

test("a problem past the size limit is refused", () => {
  const run = () => solve({ q: new Float64Array(5001), lb: 0 }, { method });
  expect(run).toThrow(InputError);
  expect(run).toThrow(/up to 5000 variables; this problem has 5001/);
});

test("a pivot that is only rounding does not send a Newton step far out along a ray", () => {
  const P = [
    [12, -2, 2, -10, 6, 2],
    [-2, 9, -4, 4, 1, -1],
    [2, -4, 5, -3, -4, 2],
    [-10, 4, -3, 9, -4, -2],
    [6, 1, -4, -4, 9, -1],
    [2, -1, 2, -2, -1, 1],
  ];
  const A = [
    [-2, 0, 0, -1, 2, 1],
    [1, -1, 1, 0, 2, 2],
    [-2, 1, -1, 1, 2, -1],
    [0, 0, 2, 2, 1, -2],
  ];
  const problem = {
    P,
    q: [1, -2, 1, -2, 0, 1],
    A,
    l: [1, -1, null, -2],
    u: [2, null, null, null],
    penalty: [null, 2, 2, null],
    lb: [null, null, null, null, 1, -1],
    ub: [null, 2, null, null, null, null],
  };
  // The storage decides the order of the sums, and so the rounding.
  for (const format of ["rows", "csc"])
    expectProven(problem, solve(written(problem, { P: format, A: format }), { method }));
});
