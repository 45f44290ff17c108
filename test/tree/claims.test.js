// Problems on which rounding, or a range without an end, could lead the search to a claim that is not true.
import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { faultOf, isAllowed, isSemi, isWhole, objectiveAt } from "../support/choices.js";
import { minimumByEnumeration, minimumByFaces, smallDiscrete } from "../support/choices.js";
import { dot, range, table } from "../support/dense.js";
import { seededRandom } from "../support/random.js";

const method = "branch-and-bound";
const TYPES = ["continuous", "integer", "binary", "semicontinuous", "semiinteger"];

/** A singular P, entries that span six orders of magnitude, and an allowed point `x0` that is far from the best. */
function illScaled(seed, indefinite) {
  const { integer, next, signed } = seededRandom(seed);
  const size = () => 10 ** (signed() * 3);
  const n = integer(8, indefinite ? 12 : 24);
  const variableTypes = range(n).map(() => TYPES[integer(0, 4)]);
  const lb = variableTypes.map((type) => (type === "binary" ? 0 : integer(-4, 2)));
  const ub = lb.map((low, j) => (variableTypes[j] === "binary" ? 1 : low + integer(1, 500)));
  const x0 = variableTypes.map((type, j) => {
    if (isSemi(type) && next() < 0.5) return 0;
    if (isWhole(type)) return integer(lb[j], ub[j]);
    return next() < 0.4 ? lb[j] : lb[j] + next() * (ub[j] - lb[j]);
  });
  const F = table(integer(0, n), n, () => (next() < 0.7 ? 0 : signed() * size()));
  const signs = F.map(() => (indefinite && next() < 0.4 ? -1 : 1));
  const P = table(n, n, (i, j) => F.reduce((sum, f, k) => sum + signs[k] * (f[i] * f[j]), 0));
  const entry = () => (seed % 2 ? integer(-5, 5) : signed() * size());
  const A = table(integer(1, n / 2), n, () => (next() < 0.65 ? 0 : entry()));
  const sides = A.map((row) => {
    const [value, kind] = [dot(row, x0), next()];
    if (kind < 0.25) return [value, value];
    return [kind < 0.6 ? null : value - integer(0, 2), kind > 0.7 ? null : value + integer(0, 2)];
  });
  const cardinality = range(integer(0, 3)).map(() => {
    const variables = range(n).filter(() => next() < 0.5);
    return { variables, atMost: variables.filter((j) => x0[j] !== 0).length };
  });
  const q = range(n).map(() => signed() * 5 * size());
  const penalty = A.map(() => (next() < 0.15 ? 3 * size() : null));
  const [l, u] = [0, 1].map((k) => sides.map((pair) => pair[k]));
  return { problem: { P, q, A, l, u, lb, ub, penalty, variableTypes, cardinality }, x0 };
}

test.each([
  ["a nearly singular basis puts x far outside its bounds", false, [49, 1335, 1814]],
  ["fixed variables dominate an equality of a nonconvex problem", true, [834, 1794, 1976]],
])("no bound is above an allowed point, and the gap is closed, where %s", (_, indefinite, seeds) => {
  for (const seed of [...seeds, ...range(20)]) {
    const { problem, x0 } = illScaled(seed, indefinite);
    const results = [solve(problem, { method }), solve(problem, { method, x0 })];
    for (const { x } of results) expect(isAllowed(problem, x), `seed ${seed}`).toBe(true);
    const best = Math.min(...results.map(({ x }) => objectiveAt(problem, [...x])));
    for (const { status, x, objective, bound } of results) {
      const sizes = x.map(Math.abs);
      const terms = objectiveAt({ P: problem.P.map((row) => row.map(Math.abs)), q: problem.q.map(Math.abs) }, sizes);
      expect(status, `seed ${seed}`).toBe("optimal");
      expect(bound, `seed ${seed}`).toBeLessThanOrEqual(best + 1e-9 * Math.abs(best));
      expect(objective - bound, `seed ${seed}`).toBeLessThanOrEqual(1e-6 * Math.abs(objective) + 1e-9 * terms);
    }
  }
});

// prettier-ignore
describe("a feasible problem is not called infeasible", () => {
  test("when two equalities agree only to the rounding of a large fixed variable", () => {
    const { status, x } = solve({
      A: [[-0.1, 0, 0.4], [-0.4, -0.30000000000000004, 0.4]], l: [35999.15, 35876.9], u: [35999.15, 35876.9],
      P: [[0.09, 0, 0], [0, 0, 0], [0, 0, 0]], lb: [6.5, 398.5, 90000], ub: [8.5, 400, 90000],
      variableTypes: ["continuous", "integer", "integer"],
    });
    expect([status, ...x]).toEqual(["optimal", expect.closeTo(8.5, 8), 399, 90000]);
  });

  test("when equalities at zero narrow a range round after round", () => {
    const { status, x } = solve({
      q: [45, 2e10], A: [[150, 2e11], [-0.19999999999999998, 0]], l: 0, u: 0,
      lb: [-1e4, 0], ub: [1e4, 1.5e-5], variableTypes: "semicontinuous",
    });
    expect([status, ...x]).toEqual(["optimal", expect.closeTo(0, 12), expect.closeTo(0, 12)]);
  });
});

test.each([1e4, 1e7, 1e12])("a row that holds only if a binary with M = %d releases it is paid for", (M) => {
  for (const [row, side] of [
    [M, { l: 0.5 }],
    [-M, { u: -0.5 }],
  ]) {
    const result = solve({ q: [3], A: [[row]], ...side, variableTypes: "binary" });
    expect(result).toMatchObject({ status: "optimal", objective: 3, bound: expect.closeTo(3, 9) });
  }
});

// prettier-ignore
test("a point on a switched equality is kept, although M has rounded the sides", () => {
  const P = [[10, -15, -9, 9, 1], [-15, 25, 7, -12, -3], [-9, 7, 25, -12, 3], [9, -12, -12, 9, 0], [1, -3, 3, 0, 1]];
  const { status, x } = solve({
    P: table(7, 7, (i, j) => (P[i]?.[j] ?? 0) / 100), q: [0.8, -0.3, -0.9, -0.2, -0.8, -2.75, -2.75],
    A: [[0.4, -0.4, 0, 0, 0.1, -1e6, 0], [0.4, -0.4, 0, 0, 0.1, 1e6, 0], [-0.2, 0.3, -0.1, -0.4, 0, 0, 1e6]],
    l: [-1000000.4, null, null], u: [null, 999999.6, 1000000.3],
    lb: [-0.5, 0, 0, 0, 1.5, 0, 0], ub: [1, 1, 1, 1, 2.5, 1, 1],
    variableTypes: range(7).map((j) => (j === 0 || j === 4 ? "semiinteger" : "binary")),
  });
  expect([status, ...x]).toEqual(["optimal", 0, 1, 1, 1, 0, 1, 1]);
});

// prettier-ignore
test("the root's bound counts a slight slope of a binary over its whole range", () => {
  const problem = {
    P: [[9.5, 0], [0, 0]], q: [3, 0], A: [[-4, 0], [1, -1e11]], l: [-4, null], u: [-4, 0], penalty: [1, null],
    lb: 0, variableTypes: ["continuous", "binary"],
  };
  // With the switch on, the objective is 4.75x² − x + 4.
  expect(solve(problem, { branchAndBound: { nodeLimit: 1 } }).bound).toBeLessThanOrEqual(4 - 1 / 19 + 1e-12);
});

test("a penalty that the offset cancels counts among the objective's terms", () => {
  const problem = { q: [266], A: [[0]], u: -1e6, penalty: 1e-4, offset: -100, variableTypes: "binary" };
  expect(solve(problem)).toMatchObject({ status: "optimal", objective: expect.closeTo(0, 9) });
});

test("a ray along whole numbers is found in a few nodes, and a finite answer is no worse than within bounds", () => {
  let rays = 0;
  for (const seed of range(400)) {
    const boxed = smallDiscrete(seed);
    const minimum = minimumByEnumeration(boxed);
    if (minimum === Infinity) continue;
    const { next } = seededRandom(seed + 1000);
    const opened = (ends, end) => ends.map((value) => (next() < 0.5 ? end : value));
    const problem = { ...boxed, lb: opened(boxed.lb, -Infinity), ub: opened(boxed.ub, Infinity) };
    const { status, x, bound } = solve(problem, { branchAndBound: { nodeLimit: 200 } });
    expect(["optimal", "unbounded"], `seed ${seed}`).toContain(status);
    expect(isAllowed(problem, x), `seed ${seed}`).toBe(true);
    expect(bound, `seed ${seed}`).toBeLessThanOrEqual(minimum + 1e-8);
    rays += status === "unbounded";
  }
  expect(rays).toBeGreaterThan(20);
});

test("the node limit ends a search along whole numbers that have no bounds and no solution", () => {
  const problem = { q: [1, 1], A: [[0.5, -0.5]], l: 0.25, u: 0.25, lb: 0, variableTypes: "integer" };
  const result = solve(problem, { branchAndBound: { nodeLimit: 100 } });
  expect(result).toMatchObject({ status: "iteration-limit", nodes: 100 });
});

describe("a nonconvex problem is proven in few nodes", () => {
  const options = { method, branchAndBound: { nodeLimit: 2000 } };

  test.each([1e6, 1e11])("beside a variable in which it is convex, with bounds of %d", (far) => {
    for (const seed of range(60)) {
      // The new variable adds ½(w + c'x)², which is zero at its best.
      const base = smallDiscrete(seed, { indefinite: true });
      const c = base.q.map((_, j) => ((seed + j) % 5) - 2);
      const problem = {
        ...base,
        P: [...base.P.map((row, i) => [...row.map((v, j) => v + c[i] * c[j]), c[i]]), [...c, 1]],
        q: [...base.q, 0],
        A: [...base.A.map((row) => [...row, 0]), [...c.map(() => 0), 1]],
        l: [...base.l, -2 * far],
        u: [...base.u, 2 * far],
        penalty: [...base.penalty, null],
        lb: [...base.lb, -far],
        ub: [...base.ub, far],
        variableTypes: [...base.variableTypes, "continuous"],
      };
      const minimum = minimumByEnumeration(base, minimumByFaces);
      expect(faultOf(problem, solve(problem, options), minimum), `seed ${seed}`).toBeUndefined();
    }
  });

  test("if its minimum and all its terms are zero along a whole edge", () => {
    const P = table(3, 3, (i, j) => (i === j ? i / 3 : 2 / 9));
    const problem = { P, A: [[-1, 1, 1]], l: -2, u: 0, lb: 0, ub: 1 };
    expect(solve(problem, options)).toMatchObject({ status: "optimal", objective: expect.closeTo(0, 12) });
  });

  test("in any units of its variables", () => {
    for (const seed of range(150)) {
      const base = smallDiscrete(seed, { indefinite: true, types: ["continuous"] });
      const { integer } = seededRandom(seed + 1000);
      const units = base.q.map(() => 10 ** integer(-6, 6));
      const problem = {
        ...base,
        P: base.P.map((row, i) => row.map((v, j) => v * (units[i] * units[j]))),
        q: base.q.map((v, j) => v * units[j]),
        A: base.A.map((row) => row.map((v, j) => v * units[j])),
        lb: base.lb.map((v, j) => v / units[j]),
        ub: base.ub.map((v, j) => v / units[j]),
      };
      expect(faultOf(problem, solve(problem, options), minimumByFaces(base)), `seed ${seed}`).toBeUndefined();
    }
  });
});
