// A long sum of variables is stored as numbers. It must mean the same as the sum written term by term.
import { abs, dot, Model, square, sum } from "qpwasm/model";
import { expect, test } from "vitest";
import { distance, range } from "../support/dense.js";
import { seededRandom } from "../support/random.js";

function solveWith(combine, seed) {
  const { integer, next, signed } = seededRandom(seed);
  const model = new Model();
  const x = model.variables("x", 50, { lb: -1, ub: 1 });
  const p = model.parameter("p", 0.7);
  const draw = () => {
    const terms = next() < 0.5 ? x : range(60).map(() => x[integer(0, 49)]);
    const density = next() < 0.5 ? 0.1 : 0.9;
    return combine(
      terms.map(() => (next() < density ? signed() : 0)),
      terms,
    );
  };
  const [a, b, c, d] = range(4).map(draw);
  model.constrain("soft", a.atLeast(1), { penalty: 2 });
  model.constrain("again", a.atMost(p));
  model.constrain("mixed", b.times(p).plus(abs(c)).atMost(0.5));
  model.minimize(sum([...x.map(square), square(a), square(d), abs(b), c.times(p), d]));
  model.toProblem({ softRows: false }); // It appends to rows, which must leave the expressions as they are.
  const solution = model.solve();
  return [solution.objective, ...solution.value([a, b, c, d, ...x]), ...solution.rate([a, d], p)];
}

test.each(range(10))("dot agrees with plus and times (seed %i)", (seed) => {
  const byTerms = (weights, terms) => terms.reduce((total, term, k) => total.plus(term.times(weights[k])), sum([]));
  expect(distance(solveWith(dot, seed), solveWith(byTerms, seed))).toBeLessThan(1e-7);
});

test("the variables of an array are found by name, and names beside them stay free", () => {
  const model = new Model();
  const x = model.variables("x(1)", 3, { lb: (j) => j, ub: (j) => j });
  for (const name of ["x(1)", "x(1)(3)", "x(1)(02)"]) model.variable(name, { lb: 7, ub: 7 });
  expect(model.solve().value(["x(1)(2)", "x(1)(3)", "x(1)(02)", x[1].name])).toEqual([2, 7, 7, 1]);
  expect(model.toProblem().variableNames.slice(0, 4)).toEqual(["x(1)(0)", "x(1)(1)", "x(1)(2)", "x(1)"]);
});

test("an array may change between two sums, and the first keeps its terms", () => {
  const model = new Model();
  const x = model.variables("x", 40, { lb: (j) => j, ub: (j) => j });
  const list = [...x];
  const first = sum(list);
  list[20] = x[0];
  const second = sum(list);
  list.pop();
  expect(model.solve().value([first, second, sum(list)])).toEqual([780, 760, 721]);
});
