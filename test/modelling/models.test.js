// Models with names, against answers worked out by hand.
import { inspect } from "node:util";
import { solve, Solver } from "qpwasm";
import { formatProblem, parseProblem } from "qpwasm/io";
import { abs, dot, max, min, Model, quadraticForm, square, sum, sumOfSquares } from "qpwasm/model";
import { createPool } from "qpwasm/pool";
import { afterEach, describe, expect, test, vi } from "vitest";
import { distance, range } from "../support/dense.js";

afterEach(() => vi.restoreAllMocks());

const near = (value) => expect.closeTo(value, 6);

/** Marginal costs meet where 0.2·coal + 20 = 0.6·gas + 10. */
function dispatch(sense = "minimize") {
  const model = new Model();
  const coal = model.variable("coal", { lb: 0, ub: 80 });
  const gas = model.variable("gas", { lb: 0 });
  const demand = model.parameter("demand", 100);
  model.constrain("balance", coal.plus(gas).equals(demand));
  const cost = sum([square(coal).times(0.1), coal.times(20), square(gas).times(0.3), gas.times(10)]);
  model[sense](sense === "minimize" ? cost : cost.times(-1));
  return { model, coal, gas, demand };
}

describe("a solution", () => {
  test.each([
    ["minimize", 1],
    ["maximize", -1],
  ])("gives values, prices and slacks in the sense of %s", (sense, sign) => {
    const { model, coal, gas, demand } = dispatch(sense);
    model.constrain("pipeline", gas.atMost(100));
    const first = model.solve();
    demand.set(140);
    const second = model.solve();
    expect(first.status).toBe("optimal");
    expect(first.values).toEqual({ coal: near(62.5), gas: near(37.5) });
    expect(first.value([demand, "gas", coal.times(gas)])).toEqual([100, near(37.5), near(62.5 * 37.5)]);
    expect([first.price("balance"), first.price("pipeline")]).toEqual([near(sign * 32.5), near(0)]);
    expect(first.slack("pipeline")).toBeCloseTo(62.5, 6);
    expect(second.value({ coal, gas })).toEqual({ coal: near(80), gas: near(60) });
    expect([second.price("balance"), second.price(coal)]).toEqual([near(sign * 46), near(sign * (36 - 46))]);
  });

  test("prints as a table, with control characters spelt out", () => {
    const { model, gas } = dispatch();
    model.constrain("pipe\nline", gas.atMost(30));
    const solution = model.solve();
    expect(String(solution).split("\n").slice(1)).toEqual([
      "objective: 2460",
      "",
      "variable  value  price",
      "coal         70      0",
      "gas          30      0",
      "",
      "constraint    slack  price",
      "balance           0     34",
      "pipe\\x0aline      0     -6",
    ]);
    expect(inspect(solution)).toBe(String(solution));
  });

  test("prices a variable by its name, unless a constraint has that name too", () => {
    const { model, gas, demand } = dispatch();
    model.constrain("gas", gas.atLeast(100));
    demand.set(200);
    const solution = model.solve();
    expect([solution.price("coal"), solution.price("gas")]).toEqual([near(36 - 82), near(0)]);
  });

  test("is written as JSON by name", () => {
    expect(JSON.parse(JSON.stringify(dispatch().model.solve()))).toMatchObject({
      status: "optimal",
      objective: near(2437.5),
      values: { coal: near(62.5), gas: near(37.5) },
    });
  });

  test("prints the direction of an unbounded model, and no objective", () => {
    const model = new Model();
    model.minimize(model.variable("held", { lb: 0, ub: 1 }).plus(model.variable("loose")));
    const lines = String(model.solve()).split("\n");
    expect(lines.slice(1)).toEqual(["", "variable  direction", "held              0", "loose            -1"]);
  });

  test("names the constraints that conflict, and how far each right side must move", () => {
    const model = new Model();
    const [x, y] = model.variables("x", 2);
    model.constrain("floor", x.atLeast(5));
    model.constrain("ceiling", x.between(0, 1));
    model.constrain("apart", y.atMost(1));
    model.constrain("wish", x.equals(100), { penalty: 1 });
    const { status, message, conflicts } = model.solve();
    expect(status).toBe("infeasible");
    expect(message).toMatch(/"floor" by 2/);
    expect(Object.fromEntries(conflicts.map(({ name, by }) => [name, by]))).toEqual({
      floor: near(-2),
      ceiling: near(2),
    });
  });

  test("tells a conflict inside an abs by the constraint that holds it", () => {
    const model = new Model();
    const x = model.variables("x", 2, { lb: [2, null], ub: [null, -3] });
    model.constrain("size", sum(x.map(abs)).atMost(1));
    const { message, conflicts } = model.solve();
    expect(conflicts).toEqual([{ name: "size", by: near(4) }]);
    expect(message).toBe('The constraints conflict. They can all hold after moving "size" by 4.');
  });

  test("takes any text as a name or a key", () => {
    const model = new Model();
    const keys = ["__proto__", "constructor", "a b"];
    const x = model.variables("x", keys, { lb: (key) => key.length });
    model.minimize(sum(x).plus(model.variable("__proto__", { lb: 1 })));
    const solution = model.solve();
    expect(Object.entries(solution.value(x))).toEqual(keys.map((key) => [key, near(key.length)]));
    expect(Object.keys(solution.values)).toEqual([...keys.map((key) => `x(${key})`), "__proto__"]);
  });
});

describe("the compiled problem", () => {
  const sizes = (model) => {
    const { q, l, P, A } = model.toProblem();
    return { variables: q.length, rows: l.length, P: P.values.length, A: A.values.length };
  };

  test("has a soft row for an abs or a max of two in the objective, and one range for a limit on an abs", () => {
    const model = new Model();
    const [x, y] = model.variables("x", 2);
    model.constrain("near", abs(x.minus(y)).atMost(1));
    model.minimize(sum([abs(x.minus(5)).times(3), max(y, 0).times(2)]));
    const { l, u, penalty } = model.toProblem();
    expect(sizes(model)).toEqual({ variables: 2, rows: 3, P: 0, A: 4 });
    expect([l, u, penalty].map((side) => [...side])).toEqual([
      [-1, 5, -Infinity],
      [1, 5, 0],
      [Infinity, 3, 2],
    ]);
    expect(model.solve().price("near")).toBeCloseTo(-2, 6);
  });

  test("has a diagonal P for a factor model", () => {
    const model = new Model();
    const w = model.variables("w", 200, { lb: 0 });
    const exposures = range(5).map((f) =>
      dot(
        w,
        range(200).map((j) => (j % 2) * (f + j)),
      ),
    );
    model.minimize(sumOfSquares([...w, ...exposures]));
    expect(sizes(model)).toEqual({ variables: 205, rows: 5, P: 205, A: 505 });
  });

  test("has no rows for many squares in a few variables", () => {
    const model = new Model();
    const b = model.variables("b", 6);
    model.minimize(
      sumOfSquares(
        range(100).map((i) =>
          dot(
            b,
            range(6).map((j) => 2 + Math.sin(i * j)),
          ).minus(i),
        ),
      ),
    );
    expect(sizes(model)).toEqual({ variables: 6, rows: 0, P: 36, A: 0 });
  });

  test("stays convex where a long square is subtracted from a convex sum", () => {
    const model = new Model();
    const x = model.variables("x", 8, { lb: (j) => j, ub: (j) => j + 1 });
    model.minimize(sumOfSquares(x).minus(square(sum(x)).dividedBy(8)));
    const solution = model.solve();
    expect(solution.status).toBe("optimal");
    expect(distance(solution.value(x), [1, 2, 3, 4, 4, 5, 6, 7])).toBeLessThan(1e-6);
  });

  test("gives each of two long sums a variable, where their product would fill P", () => {
    const model = new Model();
    const [x, y] = ["x", "y"].map((name) => model.variables(name, 1100));
    model.minimize(sum(x).plus(1).times(sum(y)));
    const { P, l } = model.toProblem();
    expect([P.colIdx, P.values, l].map((array) => [...array])).toEqual([
      [2201, 2200],
      [1, 1],
      [-1, 0],
    ]);
  });

  test("is the same from every form of a quadratic form's matrix, symmetric or not", () => {
    const shape = { rows: 2, cols: 2 };
    const forms = [
      [
        [1, 4],
        [0, 3],
      ],
      { ...shape, values: [1, 4, 0, 3] },
      { ...shape, colPtr: [0, 1, 3], rowIdx: [0, 0, 1], values: [1, 4, 3] },
      { ...shape, rowPtr: [0, 2, 3], colIdx: [0, 1, 1], values: [1, 4, 3] },
      { ...shape, rowIdx: [1, 0, 1, 0], colIdx: [1, 0, 0, 1], values: [3, 1, 1, 3] },
    ];
    for (const matrix of forms) {
      const model = new Model();
      model.minimize(quadraticForm(matrix, model.variables("x", 2)));
      expect([...model.toProblem().P.values]).toEqual([2, 4, 4, 6]);
    }
  });

  test("comes from a sum of any depth, and visits a shared expression once", () => {
    const model = new Model();
    const x = model.variables("x", 3);
    let [long, doubled, nested] = [sum([]), x[0], x[0]];
    for (let k = 0; k < 150_000; k++) long = long.plus(x[k % 3].times(2));
    for (let k = 0; k < 60; k++) doubled = doubled.plus(doubled);
    for (let k = 0; k < 20_000; k++) nested = max(nested, k);
    model.constrain("doubled", doubled.atMost(1));
    model.constrain("nested", nested.atMost(1));
    model.minimize(long);
    const { q, A } = model.toProblem();
    expect([...q.slice(0, 3), A.values[0], A.rows]).toEqual([1e5, 1e5, 1e5, 2 ** 60, 2 + 2 * 20_000]);
  });

  test("carries types and limits on nonzeros, and no result that ignored them is read", () => {
    const model = new Model();
    const x = model.variables("x", 5, { lb: 0, ub: 3, type: (j) => (j === 1 ? "integer" : "continuous") });
    model.limitNonzeros([x[4], x[2], x[0]], 1);
    model.minimize(square(sum(x).minus(2)));
    const { variableTypes, cardinality, ...relaxed } = model.toProblem();
    expect(variableTypes).toEqual(range(6).map((j) => (j === 1 ? "integer" : "continuous")));
    expect(cardinality).toEqual([{ variables: [4, 2, 0], atMost: 1 }]);
    expect(() => model.solutionOf(solve(relaxed))).toThrow(/has no bound, so they were ignored/);
  });

  test("shares no array with the model", () => {
    const { model } = dispatch();
    const [spoilt, copy] = [model.toProblem(), structuredClone(model.toProblem())];
    for (const array of [spoilt.q, spoilt.A.colIdx, spoilt.P.values, spoilt.rowNames]) array.fill(0);
    expect(model.toProblem()).toEqual(copy);
  });

  test.each(["mps", "lp", "json"])("goes to %s with its names", (format) => {
    const model = new Model();
    const make = model.variables("make", ["chairs", "desks"], { lb: 0, ub: { chairs: 4, desks: 9 } });
    model.constrain("wood", dot({ desks: 2, chairs: 1 }, make).atMost(6), { penalty: 10 });
    model.maximize(min(make.chairs, make.desks).minus(abs(make.chairs.minus(3)).times(2)));
    const read = parseProblem(formatProblem(model.toProblem({ softRows: format === "json" }), format), { format });
    expect(read.variableNames.slice(0, 2)).toEqual(["make(chairs)", "make(desks)"]);
    expect(read.rowNames[0]).toBe("wood");
    expect(solve(read).objective).toBeCloseTo(1.5, 6);
  });

  test("goes to the pool, and its result comes back by name", async () => {
    const { model } = dispatch();
    const pool = createPool({ workers: 1 });
    const result = await pool.solve(model.toProblem()).finally(() => pool.close());
    expect(model.solutionOf(result).price("balance")).toBeCloseTo(32.5, 6);
  });
});

describe("parameters", () => {
  test("update only the fields that they move, on one Solver", () => {
    const { model, coal, demand } = dispatch();
    const limit = model.parameter("limit", 200);
    model.constrain("mine", coal.atMost(limit));
    const [update, solved] = [vi.spyOn(Solver.prototype, "update"), vi.spyOn(Solver.prototype, "solve")];
    model.solve();
    limit.set(50);
    expect(model.solve().value(coal)).toBeCloseTo(50, 6);
    demand.set(20);
    expect(model.solve().value(coal)).toBeCloseTo(2.5, 6);
    model.solve();
    expect(update.mock.calls.map(([changes]) => Object.keys(changes))).toEqual([["u"], ["l", "u"]]);
    expect(new Set(solved.mock.contexts).size).toBe(1);
  });

  test("give the rate of any expression, for the latest solution", () => {
    const { model, coal, gas, demand } = dispatch();
    const first = model.solve();
    demand.set(140);
    expect(first.rate({ coal, gas }, demand)).toEqual({ coal: near(0.75), gas: near(0.25) });
    expect(first.rate(coal.times(gas).plus(demand), "demand")).toBeCloseTo(0.75 * 37.5 + 0.25 * 62.5 + 1, 6);
    expect(first.isDifferentiable()).toBe(true);
    const second = model.solve();
    expect(() => second.rate(coal, gas)).toThrow(/"gas" as its second argument/);
    model.solve();
    expect(() => second.rate(coal, demand)).toThrow(/Only the latest solution/);
    demand.set(80 + 26 / 0.6); // Coal has just reached its bound.
    expect(model.solve().isDifferentiable()).toBe(false);
  });

  test("work on after new options for the set-up, a new constraint and dispose", () => {
    const { model, coal } = dispatch();
    model.solve();
    expect(model.solve({ presolve: true, method: "interior-point" }).result.method).toBe("interior-point");
    model.constrain("mine", coal.atMost(50));
    expect(model.solve().value(coal)).toBeCloseTo(50, 6);
    model.dispose();
    expect(model.solve().value(coal)).toBeCloseTo(50, 6);
  });
});
