import { describe, expect, test } from "vitest";
import { solve, solveLeastSquares, Solver } from "../../src/index.js";
import { solve as solveInJavaScript } from "../../src/js.js";
import { dot, gram, range, times, transpose } from "../support/dense.js";
import { seededRandom } from "../support/random.js";

// The best 6 of 24 columns for a right side of pure noise, which takes many nodes.
const n = 24;
const { matrix, vector } = seededRandom(2);
const [C, d] = [matrix(30, n), vector(30)];
const cardinality = [{ variables: range(n), atMost: 6 }];
const problem = {
  P: gram(C, n).map((row) => row.map((v) => 2 * v)),
  q: times(transpose(C), d).map((v) => -2 * v),
  offset: dot(d, d),
  cardinality,
};
const minimum = solve(problem).objective;

describe.each([
  ["solve", (options) => solve(problem, options)],
  ["a Solver", (options) => new Solver(problem).solve(options)],
  ["least squares", (options) => solveLeastSquares({ C, d, cardinality }, options)],
  ["qpwasm/js", (options) => solveInJavaScript(problem, options)],
])("a search in %s", (_, run) => {
  function expectBestSoFar({ x, objective, bound }) {
    expect(x.filter((v) => v !== 0).length).toBeLessThanOrEqual(6);
    expect(objective).toBeGreaterThanOrEqual(minimum * (1 - 1e-6));
    expect(bound).toBeGreaterThan(0);
    expect(bound).toBeLessThanOrEqual(minimum);
  }

  test("reports its best point, bound and nodes, and stops when it is told to", () => {
    let last;
    const result = run({ onProgress: (progress) => (last = { ...progress, x: progress.x() }).nodes < 10 });
    expect(result).toMatchObject({ status: "aborted", nodes: 10, objective: expect.closeTo(last.objective, 9) });
    expect(last.bound).toBeCloseTo(result.bound, 9);
    expect(last.x).toEqual(result.x);
    expectBestSoFar(result);
  });

  test("stops at the time limit with a true bound", () => {
    const timeLimit = 0.5;
    const wait = ({ nodes }) => {
      if (nodes === 5) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000 * timeLimit);
    };
    const result = run({ timeLimit, onProgress: wait });
    expect(result.status).toBe("time-limit");
    expect(result.nodes).toBeLessThanOrEqual(6);
    expect(result.bound).toBeLessThanOrEqual(minimum);
  });
});
