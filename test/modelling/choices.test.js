// Variable types and limits on nonzeros, from a model through branch and bound and back to the names.
import { solve } from "qpwasm";
import { formatProblem, parseProblem } from "qpwasm/io";
import { abs, dot, max, Model, square, sum, sumOfSquares } from "qpwasm/model";
import { expect, test } from "vitest";
import { range } from "../support/dense.js";
import { seededRandom } from "../support/random.js";

/** Every list with one entry from each of the lists. */
const products = (lists) => lists.reduce((all, list) => all.flatMap((start) => list.map((v) => [...start, v])), [[]]);

const KINDS = [
  [{ type: "integer", lb: -2, ub: 2 }, [-2, -1, 0, 1, 2]],
  [{ type: "binary" }, [0, 1]],
  [{ type: "semiinteger", lb: 2, ub: 3 }, [0, 2, 3]],
];

test.each(range(25))("a model with whole numbers has the least objective of all its points (seed %i)", (seed) => {
  const { integer, next, signed } = seededRandom(seed);
  const kinds = range(6).map(() => KINDS[integer(0, 2)]);
  const [a, b, c] = range(3).map(() => kinds.map(() => 2 * signed()));
  const [atMost, room, sense] = [integer(1, 4), next(), seed % 2 ? 1 : -1];

  const model = new Model();
  const x = kinds.map(([options], j) => model.variable(`x${j}`, options));
  const p = model.parameter("p", 0);
  model.constrain("room", dot(c, x).plus(max(x[0], x[1])).atMost(room));
  model.limitNonzeros(x.slice(1), atMost);
  const cost = sum([square(dot(a, x).minus(p)), abs(dot(b, x).minus(1)), sumOfSquares(x).times(0.01)]);
  model[sense > 0 ? "minimize" : "maximize"](cost.times(sense));

  const inner = (w, v) => v.reduce((total, entry, j) => total + w[j] * entry, 0);
  const allowed = products(kinds.map(([, values]) => values)).filter(
    (v) => inner(c, v) + Math.max(v[0], v[1]) <= room && v.slice(1).filter(Boolean).length <= atMost,
  );
  for (const value of [1.5, -2.5]) {
    p.set(value);
    const costs = allowed.map((v) => (inner(a, v) - value) ** 2 + Math.abs(inner(b, v) - 1) + 0.01 * inner(v, v));
    const solution = model.solve();
    expect(solution.status).toBe("optimal");
    expect(allowed.map(String)).toContain(String(solution.value(x)));
    expect(sense * solution.objective).toBeCloseTo(Math.min(...costs), 5);
    expect(solution.value(cost)).toBeCloseTo(Math.min(...costs), 5);
  }
});

function plant() {
  const model = new Model();
  const least = model.parameter("least", 10);
  const output = model.variable("output", { type: "semicontinuous", lb: least, ub: 50 });
  model.minimize(square(output.minus(6)));
  return { model, least, output };
}

test("a semicontinuous variable is off or within bounds that a parameter moves", () => {
  const { model, least, output } = plant();
  const outputs = [10, 13, 4].map((value) => (least.set(value), model.solve().value(output)));
  expect(outputs).toEqual([10, 0, expect.closeTo(6, 8)]);
  expect(() => model.solve().rate(output, least)).toThrow(/after branch and bound/);
});

test.each(["lp", "mps", "json"])("the types go through a file of %s", (format) => {
  const { model, output } = plant();
  expect(model.solutionOf(solve(parseProblem(formatProblem(model.toProblem(), format)))).value(output)).toBe(10);
});

test("when only the whole numbers conflict, the message says so and no constraint is blamed", () => {
  const model = new Model();
  model.constrain("half", model.variable("x", { type: "integer" }).times(2).equals(1));
  expect(model.solve()).toMatchObject({
    status: "infeasible",
    conflicts: [],
    message: expect.stringMatching(/whole|choices/),
  });
});
