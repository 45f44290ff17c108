import { expect, test } from "vitest";
import { indefiniteBox } from "../../bench/discrete.js";
import { InputError, solve } from "../../src/index.js";
import { solve as solveInJavaScript } from "../../src/js.js";
import { faultOf, minimumByEnumeration, minimumByFaces, objectiveAt, smallDiscrete } from "../support/choices.js";
import { range, table } from "../support/dense.js";
import { seededRandom } from "../support/random.js";

const method = "branch-and-bound";
const negated = ({ P, q, offset, ...rest }) => ({
  ...rest,
  P: P.map((row) => row.map((v) => -v)),
  q: q.map((v) => -v),
  offset: -offset,
  maximize: true,
});

test.each([
  ["continuous", solve, 150, ["continuous"]],
  ["mixed", solve, 150, undefined],
  ["mixed, in JavaScript", solveInJavaScript, 60, undefined],
])("small %s problems have the least value of any face, and a true bound at a limit", (_, solveWith, count, types) => {
  for (const seed of range(count)) {
    const problem = smallDiscrete(seed, { indefinite: true, types });
    const minimum = minimumByEnumeration(problem, minimumByFaces);
    expect(faultOf(problem, solveWith(problem, { method }), minimum), `seed ${seed}`).toBeUndefined();
    const early = solveWith(negated(problem), { method, branchAndBound: { nodeLimit: 2 } });
    const mirrored = { ...early, objective: -early.objective, bound: -early.bound };
    expect(faultOf(problem, mirrored, minimum, true), `seed ${seed}`).toBeUndefined();
  }
});

test.each([1, 2, 3, 4])("a box of 8 variables has the least value of its 6,561 faces (seed %i)", (seed) => {
  const problem = {
    ...indefiniteBox(8, 1, seed),
    A: [],
    l: [],
    u: [],
    penalty: [],
    variableTypes: range(8).map(() => "continuous"),
  };
  expect(faultOf(problem, solve(problem, { method }), minimumByFaces(problem))).toBeUndefined();
});

test.each([1, 2])("auto finds the best of the 16,384 points of an indefinite binary problem (seed %i)", (seed) => {
  const problem = { ...indefiniteBox(14, 1, seed), variableTypes: "binary" };
  const values = range(2 ** 14).map((bits) =>
    objectiveAt(
      problem,
      range(14).map((j) => (bits >> j) & 1),
    ),
  );
  expect(solve(problem)).toMatchObject({ status: "optimal", method, objective: Math.min(...values) });
});

test("no local search beats the proven minimum of a box of 50 variables", () => {
  const problem = indefiniteBox(50, 0.5, 1);
  const { status, objective, bound } = solve(problem, { method });
  const local = solve(problem, { starts: 100 });
  expect(status).toBe("optimal");
  expect(objective - bound).toBeLessThanOrEqual(1e-6 * Math.abs(objective));
  expect(local.objective).toBeGreaterThanOrEqual(bound);
  expect(local.message).toContain(method);
});

test("the largest clique, by Motzkin and Straus, with upper bounds that only the row gives", () => {
  const { next } = seededRandom(3);
  const n = 6;
  const coins = table(n, n, () => next() < 0.5);
  const P = table(n, n, (i, j) => +(i !== j && coins[Math.min(i, j)][Math.max(i, j)]));
  const members = (bits) => range(n).filter((j) => (bits >> j) & 1);
  const cliques = range(2 ** n)
    .map(members)
    .filter((set) => set.every((i) => set.every((j) => i === j || P[i][j])));
  const largest = Math.max(...cliques.map((set) => set.length));
  const result = solve(
    { P, A: [range(n).map(() => 1)], l: 1, u: 1, lb: 0, maximize: true },
    { method, branchAndBound: { relativeGap: 1e-3 } },
  );
  expect(result.status).toBe("optimal");
  expect(result.objective).toBeCloseTo((1 - 1 / largest) / 2, 6);
});

test("bounds that no single row gives are found by linear programs", () => {
  // The farthest corner of a diamond from (0.1, 0.2).
  const problem = {
    P: [
      [-2, 0],
      [0, -2],
    ],
    q: [0.2, 0.4],
    A: [
      [1, 1],
      [1, -1],
    ],
    l: -1,
    u: 1,
  };
  const { status, x } = solve(problem, { method });
  expect(status).toBe("optimal");
  expect([...x]).toEqual([expect.closeTo(0, 8), expect.closeTo(-1, 8)]);
});

test("a variable needs no bounds where the objective is convex in it, or is on the equalities", () => {
  const mixed = {
    P: [
      [2, 3],
      [3, 0],
    ],
    q: [0, 1],
    lb: [null, -1],
    ub: [null, 2],
  };
  expect(solve(mixed, { method })).toMatchObject({ status: "optimal", objective: expect.closeTo(-7, 7) });
  const onLine = {
    P: [
      [-2, 0],
      [0, 4],
    ],
    q: [-2, 0],
    A: [[1, -1]],
    l: 0,
    u: 0,
  };
  expect(solve(onLine, { method })).toMatchObject({ status: "optimal", objective: expect.closeTo(-1, 7), nodes: 1 });
});

test("a variable that needs a bound and has none is named", () => {
  const problem = {
    P: [
      [0, 1],
      [1, 0],
    ],
    lb: [-1, 0],
    ub: [1, null],
    variableNames: ["price", "amount"],
  };
  expect(() => solve(problem, { method })).toThrow(InputError);
  expect(() => solve(problem, { method })).toThrow(/Variable 1 \("amount"\) needs both bounds.*ub\[1\]/);
});

test("a convex variable that narrows onto its bound does not keep the bound of a box from rising", () => {
  // prettier-ignore
  const P = [[-4, -2, -1, -1], [-2, 2, 2, 1], [-1, 2, -3, 3], [-1, 1, 3, -3]];
  const problem = { P, q: [-3, 1, 1, -4], lb: [-3, 0, 0, -1], ub: [2, 1, 2, 1] };
  const result = solve(problem, { method: "branch-and-bound", branchAndBound: { nodeLimit: 100 } });
  // The least of the stationary points of all 81 faces, at (2, 0, 2, 1).
  expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(-23.5, 9) });
});

test("the root gives a finite bound where the rows leave two variables no room", () => {
  // prettier-ignore
  const [P, A] = [[[4, -4, 2], [-4, 0, 3], [2, 3, -4]], [[2, 1, 1], [1, 0, -1], [-1, 0, 2]]];
  const problem = { P, q: [-5, 0, -2], A, l: [-2, null, -1], u: [2, 0, 0], lb: [0, -3, -3], ub: [4, 2, 2] };
  const { bound } = solve(problem, { method: "branch-and-bound", branchAndBound: { nodeLimit: 1 } });
  // 0 ≤ x₀ ≤ x₂ ≤ x₀/2 makes both 0, and with them the objective.
  expect(bound).toBeLessThanOrEqual(0);
  expect(bound).toBeGreaterThan(-Infinity);
});
