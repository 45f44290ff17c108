// Data that is right only up to its rounding: single precision, and typed decimals.
import { EigenvalueDecomposition } from "ml-matrix";
import ndarray from "ndarray";
import { createPool } from "qpwasm/pool";
import { describe, expect, test } from "vitest";
import { InputError, solve, Solver } from "../../src/index.js";
import { METHOD_NAMES } from "../../src/types.js";
import { gram, range, table } from "../support/dense.js";
import { seededRandom } from "../support/random.js";

/** From fewer observations than assets, so it is singular. */
const covariance = (seed, n, rank) =>
  gram(seededRandom(seed).matrix(rank, n), n).map((row) => row.map((v) => v / (8 * rank)));
const portfolio = (P, n = P.length) => ({
  P,
  q: seededRandom(n)
    .vector(n)
    .map((v) => v / 100),
  A: [Array(n).fill(1)],
  l: 1,
  u: 1,
  lb: 0,
});
const typed = (P) => P.map((row) => row.map((v) => Number(v.toFixed(4))));
const single = (P) => P.map((row) => Float32Array.from(row));
const plusDiagonal = (P, delta) => table(P.length, P.length, (i, j) => P[i][j] * (i === j ? 1 + delta : 1));

function deficitOf(P) {
  const unit = table(P.length, P.length, (i, j) => P[i][j] / Math.sqrt(P[i][i] * P[j][j]));
  return -Math.min(...new EigenvalueDecomposition(unit, { assumeSymmetric: true }).realEigenvalues);
}

function triplets(P, Type = Float64Array) {
  const n = P.length;
  const places = range(n * n).filter((p) => P[Math.floor(p / n)][p % n] !== 0);
  const [rowIdx, colIdx] = [places.map((p) => Math.floor(p / n)), places.map((p) => p % n)];
  return { rows: n, cols: n, rowIdx, colIdx, values: Type.from(rowIdx, (i, k) => P[i][colIdx[k]]) };
}

/** Large and empty enough to be stored sparse. */
const blocks = (B, count = 8, k = B.length) =>
  table(k * count, k * count, (i, j) => (Math.floor(i / k) === Math.floor(j / k) ? B[i % k][j % k] : 0));

describe("single precision", () => {
  const lopsided = table(6, 6, (i, j) => (i === j ? 2 : 0.25 + (i < j ? 2 ** -25 : 0)));

  test("halves that differ in the last bit are averaged, and in doubles refused", () => {
    const forms = [
      single(lopsided),
      triplets(blocks(lopsided), Float32Array),
      ndarray(Float32Array.from(lopsided.flat()), [6, 6]),
    ];
    // Each row sums to 3.25.
    for (const P of forms) expect(solve({ P, lb: 1 }).z[0]).toBeCloseTo(-3.25, 6);
    expect(() => solve({ P: lopsided })).toThrow(/not symmetric/);
    expect(() => solve({ P: single(table(2, 2, (i, j) => (i < j ? 0.51 : 0.5))) })).toThrow(/not symmetric/);
  });

  test.each(["auto", ...METHOD_NAMES.filter((name) => name !== "reflective-newton")])(
    "a singular covariance is convex for %s",
    (method) => {
      for (let seed = 1; seed <= 12; seed++) {
        const P = covariance(seed, 5 * seed, 1 + seed);
        const result = solve(portfolio(single(P)), { method });
        expect(result.status, `seed ${seed}`).toBe("optimal");
        // The weights sum to 1, so the objective moves by less than the rounding of P's largest entry.
        expect(result.objective).toBeCloseTo(solve(portfolio(P)).objective, 7);
      }
    },
  );

  test("it stays so with short sales, in a Solver and in a pool, and the same numbers as doubles do not", async () => {
    const P = single(covariance(1, 12, 4));
    expect(solve({ ...portfolio(P), q: undefined, lb: null })).toMatchObject({
      status: "optimal",
      objective: expect.closeTo(0, 7),
    });
    const solver = new Solver(portfolio(P.map((row) => [...row])), { presolve: true });
    expect(solver.solve().status).toBe("local-optimum");
    solver.update({ P });
    solver.update({ lb: -1 });
    expect(solver.solve().status).toBe("optimal");
    const pool = createPool({ workers: 1 });
    expect((await pool.solve(portfolio(P))).status).toBe("optimal");
    await pool.close();
  });

  test("the closest feasible problem is convex too", () => {
    const result = solve({
      ...portfolio(single(covariance(1, 12, 4))),
      q: undefined,
      lb: null,
      A: table(2, 12, () => 1),
      l: [1, 2],
      u: [1, 2],
    });
    expect(result).toMatchObject({ status: "infeasible", message: expect.stringMatching(/x solves that problem/) });
  });

  test("what is indefinite beyond that rounding is still so", () => {
    expect(solve(portfolio(single(typed(covariance(1, 12, 4))))).status).toBe("local-optimum");
  });
});

describe("a covariance with four decimals", () => {
  const P = typed(covariance(2, 10, 4));
  const delta = deficitOf(P);

  test.each([
    ["local-optimum", portfolio(P)],
    ["unbounded", { ...portfolio(P), lb: null }],
  ])("gets %s, with how slight the cause is", (status, problem) => {
    const result = solve(problem);
    expect(result.status).toBe(status);
    const [, stated] = /slightly indefinite.* adding (\S+) times its diagonal.*convexify/.exec(result.message);
    expect(stated / delta).toBeCloseTo(1, 0.7);
  });

  test("a P that is far from convex gets no such hint", () => {
    expect(solve(portfolio(plusDiagonal(P, -0.2))).message).not.toMatch(/convexify/);
  });

  test.each([
    ["dense", P, P],
    ["sparse", blocks(P), triplets(blocks(P))],
  ])("convexify adds the least multiple to a %s P, and solves that problem", (_, rows, given) => {
    const result = solve(portfolio(given, rows.length), { convexify: true });
    expect([result.status, result.convexified / delta]).toEqual(["optimal", expect.closeTo(1, 5)]);
    expect(result.objective).toBeCloseTo(solve(portfolio(plusDiagonal(rows, delta * 1.000001))).objective, 9);
  });

  test("convexify follows the sense, and leaves a convex P alone", () => {
    const negated = { ...portfolio(P.map((row) => row.map((v) => -v))), maximize: true };
    expect(solve(negated, { convexify: true }).convexified / delta).toBeCloseTo(1, 5);
    for (const problem of [portfolio(covariance(2, 10, 4)), { q: [1], lb: 0 }])
      expect(solve(problem, { convexify: true })).toMatchObject({ convexified: 0, x: solve(problem).x });
    expect(solve(portfolio(P))).not.toHaveProperty("convexified");
  });

  test.each([false, true])("a Solver convexifies each new P once, with presolve %s", (presolve) => {
    const solver = new Solver(portfolio(P), { convexify: true, presolve });
    solver.update({ ub: 0.5 });
    expect(solver.solve().convexified / delta).toBeCloseTo(1, 5);
    const next = typed(covariance(3, 10, 3));
    solver.update({ P: next });
    expect(() => solver.update({ P: plusDiagonal(P, -2) })).toThrow(InputError);
    const { status, convexified } = solver.solve();
    expect([status, convexified / deficitOf(next)]).toEqual(["optimal", expect.closeTo(1, 5)]);
  });

  test.each([-1, 0])("no multiple mends a diagonal entry of %i", (entry) => {
    const hopeless = table(2, 2, (i, j) => (i + j === 2 ? entry : 1));
    expect(() => solve({ P: hopeless }, { convexify: true })).toThrow(/convexify .* P\[1\]\[1\] is not positive/);
  });
});

test("a conflict of the size of the data's rounding is called so", () => {
  const thirds = (ub) => solve({ A: [[1, 1, 1]], l: 1, u: 1, lb: 0, ub });
  expect(thirds(0.3333)).toMatchObject({
    status: "infeasible",
    message: expect.stringMatching(/1\.0e-4 of its terms.*rounding/),
  });
  expect(thirds(0.3).message).not.toMatch(/rounding/);
});
