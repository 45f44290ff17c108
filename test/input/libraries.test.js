// Data as the real libraries hold it.
import { spawnSync } from "node:child_process";
import { matrix, sparse } from "mathjs";
import { Matrix, MatrixTransposeView } from "ml-matrix";
import ndarray from "ndarray";
import { createPool } from "qpwasm/pool";
import { afterAll, describe, expect, test } from "vitest";
import { solve, solveLeastSquares, Solver } from "../../src/index.js";
import { formatProblem, parseProblem } from "../../src/io.js";
import { transpose } from "../support/dense.js";

// With the first row active, 2x₀ = 4x₁ − 2 = 8x₂ and x₀ + x₁ + x₂ = 4 give x = (2, 1.5, 0.5).
// prettier-ignore
const PLAIN = {
  P: [[2, 0, 0], [0, 4, 0], [0, 0, 8]], q: [0, -2, 0],
  A: [[1, 1, 1], [0, 2, -1]], l: [4, -9], u: [Infinity, 9], lb: [0, 0, -Infinity],
};
const X = [2, 1.5, 0.5].map((value) => expect.closeTo(value, 7));

/** Backwards, with gaps and an offset. */
const strided = (v) =>
  ndarray(Float64Array.from([7, ...v.toReversed().flatMap((entry) => [entry, 7])]), [v.length], [-2], 2 * v.length - 1);

const LIBRARIES = {
  "ml-matrix": [(M) => new Matrix(M), (v) => Matrix.columnVector(v)],
  "views of ml-matrix": [(M) => new MatrixTransposeView(new Matrix(transpose(M))), (v) => Matrix.rowVector(v)],
  "dense mathjs": [(M) => matrix(M), (v) => matrix(v)],
  "sparse mathjs": [(M) => sparse(M), (v) => sparse(v)],
  ndarray: [(M) => ndarray(M.flat(), [M.length, M[0].length]), (v) => ndarray(v)],
  "ndarray with strides": [
    (M) => ndarray(Float32Array.from(transpose(M).flat()), [M[0].length, M.length]).transpose(1, 0),
    strided,
  ],
};

const pool = createPool({ workers: 1 });
afterAll(() => pool.close());

describe.each(Object.entries(LIBRARIES))("%s", (_, [toMatrix, toVector]) => {
  const convert = (fields) =>
    Object.fromEntries(
      Object.entries(fields).map(([key, value]) => [key, (/[A-Z]/.test(key) ? toMatrix : toVector)(value)]),
    );
  const problem = convert(PLAIN);

  test("is solved, here and in a pool", async () => {
    const options = convert({ x0: [1, 1, 1] });
    expect([...solve(problem, options).x]).toEqual(X);
    expect([...(await pool.solve(problem, options)).x]).toEqual(X);
    expect([...solve({ ...PLAIN, lb: problem.lb }).x]).toEqual(X);
  });

  test("updates a Solver, gives the size without q, and is written", () => {
    const solver = new Solver(convert({ P: PLAIN.P, A: [PLAIN.A[1], PLAIN.A[0]] }));
    solver.update(problem);
    expect([...solver.solve().x]).toEqual(X);
    expect(formatProblem(problem, "mps")).toBe(formatProblem(PLAIN, "mps"));
  });

  test("is fitted", () => {
    const { x } = solveLeastSquares(convert({ C: transpose(PLAIN.A), d: [3, 5, 2], weights: [1, 2, 3] }));
    expect([...x]).toEqual([3, 1].map((value) => expect.closeTo(value, 7)));
  });

  test("is named by its size where a vector belongs", () => {
    expect(() => solve({ ...problem, q: problem.P })).toThrow("q must be an array, but is a matrix of size 3 × 3.");
  });
});

test("a vector is no matrix", () => {
  for (const P of [matrix([1, 2]), ndarray([1, 2])])
    expect(() => solve({ P, q: [1, 1] })).toThrow(/must have two dimensions/);
});

test("q may be absent", () => {
  expect(solve({ P: [[2]], lb: 3 }).objective).toBeCloseTo(9, 7);
  expect(solve(parseProblem('{"A": [[1, 1]], "l": 2, "ub": 1}'))).toMatchObject({ status: "optimal", objective: 0 });
  expect(() => solve({ lb: [0] })).toThrow(/no q, and neither P nor A/);
});

test("the field Q is taken for P", () => {
  expect(() => solve({ Q: [[1]], q: [1] })).toThrow('no field "Q". Pass it as P.');
  expect(() => new Solver({ q: [1] }).update({ Q: [[1]] })).toThrow('"Q". Pass it as P.');
});

test("a misspelt variableTypes is not taken for variableNames", () => {
  expect(() => solve({ q: [1], variable_types: "integer" })).toThrow("Did you mean variableTypes?");
});

test("the types take the libraries' own", () => {
  const flags = "--strict --noEmit --skipLibCheck --target es2022 --module nodenext".split(" ");
  const args = ["node_modules/typescript/bin/tsc", ...flags, "test/fixtures/libraries.ts"];
  expect(spawnSync(process.execPath, args, { encoding: "utf8" }).stdout).toBe("");
});
