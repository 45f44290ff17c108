import { describe, expect, test } from "vitest";
import { portfolio, Triplets } from "../../bench/problems.js";
import { solve, Solver } from "../../src/index.js";
import * as js from "../../src/js.js";
import { distance, gram, range, sum } from "../support/dense.js";
import { expectProven } from "../support/proofs.js";
import { seededRandom } from "../support/random.js";

const METHOD = "primal-dual-active-set";

/** The nearest point to `data`, under rows of first differences. */
function chain(data) {
  const n = data.length;
  const [P, A] = [new Triplets(n, n), new Triplets(n - 1, n)];
  for (const j of range(n)) P.add(j, j, 1);
  for (const i of range(n - 1)) [-1, 1].forEach((v, k) => A.add(i, i + k, v));
  return { P, q: data.map((v) => -v), A };
}

function poolAdjacentViolators(data) {
  const pools = [];
  for (const value of data) {
    let pool = [value];
    while (pools.length > 0 && sum(pools.at(-1)) / pools.at(-1).length > sum(pool) / pool.length)
      pool = [...pools.pop(), ...pool];
    pools.push(pool);
  }
  return pools.flatMap((pool) => pool.map(() => sum(pool) / pool.length));
}

describe.each([
  ["Wasm", solve],
  ["JavaScript", js.solve],
])("%s", (_, solve) => {
  test("an isotonic fit is that of pooling adjacent violators", () => {
    const data = seededRandom(1)
      .vector(2000)
      .map((v, i) => v + i / 500);
    const result = solve({ ...chain(data), l: 0 });
    expect(result.attempts).toMatchObject([{ method: METHOD, outcome: "optimal" }]);
    expect(distance(result.x, poolAdjacentViolators(data))).toBeLessThan(1e-10);
  });

  test.each([
    ["equalities", 0],
    ["ranges", 0.05],
  ])("soft %s move between held, beyond and idle", (_, width) => {
    const data = seededRandom(2)
      .vector(500)
      .map((v, i) => v + Math.floor(i / 100));
    const problem = { ...chain(data), l: -width, u: width, penalty: 0.7 };
    const result = solve(problem);
    expect(result.method).toBe(METHOD);
    expectProven(problem, result, 1e-10);
  });

  test.each([40, 300])("a long-only portfolio with a dense P of rank %i takes a few faces", (rank) => {
    const random = seededRandom(rank);
    const n = 200;
    const problem = {
      P: gram(random.matrix(rank, n), n),
      q: random.vector(n).map((v) => 10 * v),
      A: [range(n).map(() => 1)],
      l: 1,
      u: 1,
      lb: 0,
    };
    const result = solve(problem);
    expect(result.attempts).toMatchObject([{ method: METHOD }]);
    expect(result.iterations).toBeLessThan(20);
    expectProven(problem, result, 1e-10);
  });
});

test.each([
  ["a factor model", () => portfolio(400, 10)],
  ["an isotonic fit", () => ({ ...chain(seededRandom(4).vector(300)), l: 0 })],
])("%s that is solved again after a tiny change takes one face", (_, make) => {
  const problem = make();
  const solver = new Solver(problem);
  solver.solve();
  const q = Array.from(problem.q, (v) => v * (1 + 1e-7));
  solver.update({ q });
  const result = solver.solve();
  solver.dispose();
  expect(result.attempts).toEqual([{ method: METHOD, iterations: 1, outcome: "optimal" }]);
  expectProven({ ...problem, q }, result);
});

test("faces without a solution are given up, and the conflict is still proven", () => {
  const data = seededRandom(3).vector(100);
  const problem = { ...chain(data), l: 0.1, lb: 0, ub: 1 };
  const result = solve(problem);
  expect(result.attempts[0]).toMatchObject({ method: METHOD, outcome: "over-budget" });
  expect(result.status).toBe("infeasible");
  expectProven(problem, result);
});
