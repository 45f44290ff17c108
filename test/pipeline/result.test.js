// What a result holds besides the answer.
import { createPool } from "qpwasm/pool";
import { expect, test } from "vitest";
import { solve, solveBatch, solveLeastSquares, Solver } from "../../src/index.js";
import { parseResult } from "../../src/io.js";
import { gram, times } from "../support/dense.js";
import { seededRandom } from "../support/random.js";

const random = seededRandom(1);
const A = [...random.matrix(3, 4), [0, 1e6, 0, 0], [0, 0, 0, 0]];
const problem = { P: gram(random.matrix(4, 4), 4, 1), q: random.vector(4), A, l: -0.1, u: 0.1 };
const fit = { C: random.matrix(6, 4), d: random.vector(6), A, l: -0.1, u: 0.1 };

test.each(["integer", "ints", "binary", "binaries", "integrality", "isInteger", "constraints", "A_ub", "timeLimit"])(
  "the field %s is ignored, with a warning",
  (field) => {
    for (const presolve of [false, true]) {
      const { x, warnings, message } = solve({ ...problem, [field]: [0, 1] }, { presolve });
      expect(x).toEqual(solve(problem, { presolve }).x);
      expect(warnings).toEqual([expect.stringContaining(`"${field}" was ignored`)]);
      expect(message).toBe(`Found a global optimum. ${warnings[0]}`);
    }
  },
);

test("the advice on whole numbers names variableTypes", () => {
  expect(solve({ ...problem, integer: [0] }).message).toMatch(/"integer" in variableTypes/);
});

test("a field of the caller's own, or one that asks for nothing, passes without a word", () => {
  expect(solve({ ...problem, id: 7, label: "a", integer: [], binary: false })).not.toHaveProperty("warnings");
});

test.each([false, true])("an A without sides gets a warning until it has them, with presolve %s", (presolve) => {
  const warned = [expect.stringMatching(/neither l nor u/)];
  expect(solveLeastSquares({ C: fit.C, d: fit.d, A }).warnings).toEqual(warned);
  const solver = new Solver({ P: problem.P, A }, { presolve });
  solver.update({ q: problem.q });
  expect(solver.solve().warnings).toEqual(warned);
  solver.update({ u: 1 });
  expect(solver.solve()).not.toHaveProperty("warnings");
});

test.each([
  ["optimal", () => solve(problem)],
  ["optimal", () => solve(problem, { presolve: true, method: "interior-point" })],
  ["optimal", () => solveLeastSquares(fit)],
  ["iteration-limit", () => solve(problem, { iterationLimit: 1, method: "interior-point" })],
  ["infeasible", () => solve({ ...problem, lb: 1 })],
  ["unbounded", () => solve({ q: problem.q, A, l: [-1, null, null, null, null] })],
])("rowValues is Ax, and JSON has arrays, when the status is %s (%#)", (status, run) => {
  const result = run();
  expect(result.status).toBe(status);
  const Ax = times(A, result.x);
  expect([...result.rowValues]).toEqual(Ax.map((value) => expect.closeTo(value, 12 - Math.log10(1 + Math.abs(value)))));
  const text = JSON.stringify(result);
  expect(JSON.parse(text).x).toEqual([...result.x].map((value) => value + 0));
  expect(parseResult(text).rowValues).toHaveLength(A.length);
});

test("a pool's result is written as JSON in the same way", async () => {
  const pool = createPool({ workers: 1 });
  const written = JSON.parse(JSON.stringify(await pool.solve({ ...problem, ints: [1] })));
  await pool.close();
  expect(written).toEqual({
    ...JSON.parse(JSON.stringify(solve({ ...problem, ints: [1] }))),
    seconds: written.seconds,
  });
});

test("JSON.stringify writes the vectors of a batch and of derivatives as arrays", () => {
  const written = (value) => JSON.parse(JSON.stringify(value));
  const problem = { P: { rows: 1, cols: 1, values: [4] }, q: [-8] };
  expect(written(solveBatch(problem, { q: [-8, 4] }))).toMatchObject({ x: [2, -1], objective: [-8, -2] });
  const solver = new Solver(problem);
  solver.solve();
  expect(written(solver.derivative({ q: [1] })).x).toEqual([expect.closeTo(-0.25, 12)]);
  expect(written(solver.gradient({ x: [1] })).P.values).toEqual([expect.closeTo(-0.5, 12)]);
});
