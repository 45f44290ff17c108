import { describe, expect, test } from "vitest";
import { InputError, solve, solveBatch, solveLeastSquares, Solver } from "../../src/index.js";
import { solve as solveInJavaScript } from "../../src/js.js";
import { facilities, fewHoldings, knapsacks } from "../../bench/discrete.js";
import { obstacleBetween } from "../../bench/problems.js";
import { faultOf, isAllowed, minimumByEnumeration, objectiveAt, smallDiscrete } from "../support/choices.js";
import { diagonal, dot, gram, range, solveLinear, sum, table, times, transpose } from "../support/dense.js";
import { seededRandom } from "../support/random.js";

const subsets = (list, size) =>
  size === 0 ? [[]] : list.flatMap((first, k) => subsets(list.slice(k + 1), size - 1).map((rest) => [first, ...rest]));

describe.each([
  ["Wasm", solve, 400],
  ["JavaScript", solveInJavaScript, 100],
])("small problems with every kind of choice, in %s", (_, solveWith, count) => {
  test("have the minimum that enumeration finds, and a true bound at any node limit", () => {
    const statuses = new Set();
    for (const seed of range(count)) {
      const problem = smallDiscrete(seed + count);
      const minimum = minimumByEnumeration(problem);
      const result = solveWith(problem);
      statuses.add(result.status);
      expect(faultOf(problem, result, minimum), `seed ${seed}`).toBeUndefined();
      const early = solveWith(problem, { method: "branch-and-bound", branchAndBound: { nodeLimit: 1 } });
      expect(early.nodes).toBeLessThanOrEqual(1);
      expect(faultOf(problem, early, minimum, true), `seed ${seed}`).toBeUndefined();
    }
    expect([...statuses].sort()).toEqual(["infeasible", "optimal"]);
  });
});

test("the minimum is the same in any units of the objective, the rows and the continuous variables", () => {
  for (const seed of range(150)) {
    const problem = smallDiscrete(seed, { types: ["continuous", "semicontinuous", "integer"] });
    const { integer } = seededRandom(seed);
    const cost = 10 ** integer(-9, 9);
    const d = problem.variableTypes.map((type) => (type === "integer" ? 1 : 2 ** integer(-12, 12)));
    const e = problem.A.map(() => 2 ** integer(-12, 12));
    const side = (sides) => sides.map((v, i) => v && v * e[i]);
    const { status, objective } = solve({
      ...problem,
      P: problem.P.map((row, i) => row.map((v, j) => cost * v * (d[i] * d[j]))),
      q: problem.q.map((v, j) => cost * v * d[j]),
      A: problem.A.map((row, i) => row.map((v, j) => v * e[i] * d[j])),
      l: side(problem.l),
      u: side(problem.u),
      penalty: problem.penalty.map((v, i) => v && (cost * v) / e[i]),
      lb: problem.lb.map((v, j) => v / d[j]),
      ub: problem.ub.map((v, j) => v / d[j]),
      offset: cost * problem.offset,
    });
    const minimum = minimumByEnumeration(problem);
    expect(status, `seed ${seed}`).toBe(minimum < Infinity ? "optimal" : "infeasible");
    if (minimum < Infinity) expect(objective / cost, `seed ${seed}`).toBeCloseTo(minimum, 4);
  }
});

test("a variable that plays no part may have a huge cost or far bounds", () => {
  for (const seed of [3057, 3076, 3165, 3665, ...range(60)]) {
    const base = smallDiscrete(seed);
    const minimum = minimumByEnumeration(base);
    for (const [curvature, cost, low, high] of [
      [0, 1e12, 0, 1],
      [1, 0, -1e11, 1e11],
    ]) {
      const problem = {
        ...base,
        P: [...base.P.map((row) => [...row, 0]), [...base.q.map(() => 0), curvature]],
        q: [...base.q, cost],
        A: base.A.map((row) => [...row, 0]),
        lb: [...base.lb, low],
        ub: [...base.ub, high],
        variableTypes: [...base.variableTypes, "integer"],
      };
      expect(faultOf(problem, solve(problem), minimum), `seed ${seed}`).toBeUndefined();
    }
  }
});

describe.each([1e3, 1e6, 1e9, 1e12])("a switch with M = %d", (M) => {
  const [targets, prices] = [
    [1, 5, 3, 6, 2],
    [4, 7, 10, 20, 3],
  ];
  const k = targets.length;
  const common = {
    P: diagonal(range(2 * k).map((j) => (j < k ? 2 : 0))),
    lb: 0,
    variableTypes: range(2 * k).map((j) => (j < k ? "continuous" : "binary")),
  };
  const minimum = sum(targets.map((t, j) => Math.min(0, prices[j] - t * t)));
  const rows = (sign) => table(k, 2 * k, (i, j) => (j === i ? 1 : j === k + i ? sign * M : 0));

  test.each([
    ["x ≤ My", { q: [...targets.map((t) => -2 * t), ...prices], A: rows(-1), u: 0 }],
    [
      "x ≤ M(1 − y)",
      { q: [...targets.map((t) => -2 * t), ...prices.map((p) => -p)], offset: sum(prices), A: rows(1), u: M },
    ],
  ])("%s is paid for in full", (_, part) => {
    const { status, objective, bound, x } = solve({ ...common, ...part });
    expect(status).toBe("optimal");
    expect(objective).toBeCloseTo(minimum, 6);
    expect(bound).toBeLessThanOrEqual(minimum + 1e-9);
    targets.forEach((t, j) => expect(x[j]).toBeCloseTo(prices[j] < t * t ? t : 0, 6));
  });
});

test.each([1, 2, 3])("few holdings: the best of all subsets, with multipliers for the one chosen (seed %i)", (seed) => {
  const problem = fewHoldings(14, 3, seed);
  const { variableTypes, cardinality, ...continuous } = problem;
  const confined = (held) => ({
    ...continuous,
    lb: problem.lb.map((v, j) => (held.includes(j) ? v : 0)),
    ub: problem.ub.map((v, j) => (held.includes(j) ? v : 0)),
  });
  const values = [1, 2, 3].flatMap((size) => subsets(range(14), size)).map((held) => solve(confined(held)));
  const minimum = Math.min(...values.filter(({ status }) => status === "optimal").map(({ objective }) => objective));
  const { status, x, y, z, objective } = solve(problem);
  expect(status).toBe("optimal");
  expect(objective / minimum).toBeCloseTo(1, 5);
  expect(isAllowed({ ...continuous, variableTypes, cardinality }, x)).toBe(true);
  const slopes = times(problem.P, x).map((v, j) => v + dot(transpose(problem.A)[j], y) + z[j]);
  for (const slope of slopes) expect(Math.abs(slope)).toBeLessThan(1e-9);
});

test("the perspective closes most of the gap of facilities with quadratic costs", () => {
  const [sites, customers] = [8, 12];
  const problem = facilities(sites, customers, 1);
  // With the open sites given, a customer's cost is 1/Σ(1/c) for the costs c·share².
  const weight = (i, j) => problem.P.values[sites + i * customers + j] / 2;
  const cost = (open) =>
    sum(open.map((i) => problem.q[i])) + sum(range(customers).map((j) => 1 / sum(open.map((i) => 1 / weight(i, j)))));
  const minimum = Math.min(
    ...range(sites)
      .flatMap((size) => subsets(range(sites), size + 1))
      .map(cost),
  );
  expect(solve(problem).objective / minimum).toBeCloseTo(1, 6);
  const plain = solve({ ...problem, variableTypes: undefined }).objective;
  const { bound } = solve(problem, { branchAndBound: { nodeLimit: 1 } });
  expect(bound).toBeLessThanOrEqual(minimum * (1 + 1e-9));
  expect(minimum - bound).toBeLessThan(0.1 * (minimum - plain));
});

test.each([1, 2, 3])("a knapsack has the value that dynamic programming gives (seed %i)", (seed) => {
  const problem = knapsacks(40, 1, seed);
  const best = new Float64Array(problem.u[0] + 1);
  problem.A[0].forEach((weight, j) => {
    for (let room = problem.u[0]; room >= weight; room--)
      best[room] = Math.max(best[room], best[room - weight] + problem.q[j]);
  });
  expect(solve(problem)).toMatchObject({ status: "optimal", objective: best.at(-1), bound: best.at(-1) });
});

test("least squares picks the best subset of unbounded coefficients", () => {
  const { matrix, vector } = seededRandom(4);
  const [C, d] = [matrix(20, 9), vector(20)];
  const misfit = (chosen) => {
    const F = C.map((row) => chosen.map((j) => row[j]));
    const fitted = times(F, solveLinear(gram(F, chosen.length), times(transpose(F), d)));
    return sum(fitted.map((v, i) => (v - d[i]) ** 2));
  };
  const { status, x, objective } = solveLeastSquares({ C, d, cardinality: [{ variables: range(9), atMost: 3 }] });
  expect([status, x.length, x.filter((v) => v !== 0).length]).toEqual(["optimal", 9, 3]);
  expect(objective).toBeCloseTo(Math.min(...subsets(range(9), 3).map(misfit)), 7);
});

test("a sparse chain of 3,000 variables is pinned at whole heights", () => {
  // Between two pins the chain is straight, so only the pins' heights matter.
  const [links, span] = [3000, 1000];
  const [pins, pulls] = [
    [1000, 2000, 3000],
    [0.0023, -0.0031, 0.0017],
  ];
  const entries = range(links).flatMap((j) => [[j, j, j + 1 < links ? 2 : 1], ...(j > 0 ? [[j - 1, j, -1]] : [])]);
  const P = {
    rows: links,
    cols: links,
    rowIdx: entries.map((e) => e[0]),
    colIdx: entries.map((e) => e[1]),
    values: entries.map((e) => e[2]),
  };
  const q = range(links).map((j) => -(pulls[pins.indexOf(j + 1)] ?? 0));
  const result = solve({ P, triangle: "upper", q, variableTypes: q.map((v) => (v ? "integer" : "continuous")) });
  const heights = range(9 ** 3).map((k) => [k % 9, Math.floor(k / 9) % 9, Math.floor(k / 81)].map((h) => h - 4));
  const energy = (h) => sum(h.map((v, k) => (v - (h[k - 1] ?? 0)) ** 2 / (2 * span))) - dot(pulls, h);
  expect(result.status).toBe("optimal");
  expect(result.objective).toBeCloseTo(Math.min(...heights.map(energy)), 9);
});

test("a grid of 2,500 heights, four of them whole, has the best of the roundings around its relaxation", () => {
  const { P, triangle, q } = obstacleBetween(50);
  const problem = { P, triangle, q: q.map((v) => 40 * v) };
  const pins = [310, 1020, 1490, 2130];
  const { x } = solve(problem);
  const pinned = (bits) => {
    const heights = Array.from(q, (_, j) =>
      pins.includes(j) ? Math.floor(x[j]) + ((bits >> pins.indexOf(j)) & 1) : null,
    );
    return solve({ ...problem, lb: heights, ub: heights }).objective;
  };
  const variableTypes = Array.from(q, (_, j) => (pins.includes(j) ? "integer" : "continuous"));
  const { status, objective } = solve({ ...problem, variableTypes }, { branchAndBound: { relativeGap: 0 } });
  expect(status).toBe("optimal");
  expect(objective).toBeCloseTo(Math.min(...range(16).map(pinned)), 7);
});

test("a fit that is exact is proven, although its objective is only rounding", () => {
  const C = seededRandom(6).matrix(30, 8);
  const planted = [0, 3, 0, 0, -2, 0, 0, 0];
  for (const choices of [{ variableTypes: "integer" }, { cardinality: [{ variables: range(8), atMost: 2 }] }]) {
    const { status, x } = solveLeastSquares({ C, d: times(C, planted), ...choices });
    expect([status, ...x]).toEqual(["optimal", ...planted.map((v) => expect.closeTo(v, 9))]);
  }
});

describe("limits", () => {
  const problem = knapsacks(45, 5, 1);
  const { objective: maximum, nodes } = solve(problem);
  const allowed = (x) =>
    isAllowed(
      { ...problem, l: [], lb: x.map(() => 0), ub: x.map(() => 1), variableTypes: range(45).map(() => "binary") },
      x,
    );

  test.each([
    [{ branchAndBound: { nodeLimit: 60 } }, "iteration-limit", /node limit, with the best point/],
    [{ iterationLimit: 2500 }, "iteration-limit", /iteration limit, with the best point/],
    [{ onProgress: (progress) => progress.nodes < 60 }, "aborted", /request, with the best point/],
  ])("%o leaves an allowed point and an upper bound", (options, status, message) => {
    const result = solve(problem, options);
    expect(result).toMatchObject({ status, message: expect.stringMatching(message), method: "branch-and-bound" });
    expect(result.nodes).toBeLessThan(nodes);
    expect(allowed(result.x)).toBe(true);
    expect(result.objective).toBeLessThanOrEqual(maximum);
    expect(result.bound).toBeGreaterThanOrEqual(maximum);
    expect(result.bound).toBeLessThan(1.05 * maximum);
  });

  test("before any point is found, the message and the residual say so", () => {
    // Equalities are hard to meet by rounding.
    const result = solve({ ...problem, l: problem.u }, { branchAndBound: { nodeLimit: 1 } });
    expect(result.message).toMatch(/before any feasible point/);
    expect(result.residuals.primal).toBe(Math.max(...result.x.map((v) => Math.abs(v - Math.round(v)))));
    expect(solve(problem, { timeLimit: 0 })).toMatchObject({ status: "time-limit", bound: Infinity, nodes: 0 });
  });

  test("progress has a best value that rises and a bound that falls", () => {
    const seen = [];
    solve(problem, { onProgress: (progress) => void seen.push({ ...progress, x: progress.x() }) });
    expect(seen[0]).toMatchObject({ nodes: 0, objective: -Infinity, bound: Infinity });
    for (const [k, { objective, bound, x }] of [...seen.entries()].slice(1)) {
      expect(objective).toBeGreaterThanOrEqual(seen[k - 1].objective);
      expect(bound).toBeLessThanOrEqual(seen[k - 1].bound);
      expect(bound).toBeGreaterThanOrEqual(maximum);
      if (objective > -Infinity) expect(dot(problem.q, x)).toBe(objective);
    }
  });

  test.each([{ relativeGap: 0.02 }, { absoluteGap: 0.02 * maximum }])(
    "%o ends early, within the gap",
    (branchAndBound) => {
      const result = solve(problem, { branchAndBound });
      expect(result.status).toBe("optimal");
      expect(result.nodes).toBeLessThan(nodes);
      expect(result.bound).toBeGreaterThanOrEqual(maximum);
      expect(result.bound - result.objective).toBeLessThanOrEqual(0.02 * maximum);
    },
  );

  test("x0 gives a first point, and one that is not allowed does no harm", () => {
    const branchAndBound = { nodeLimit: 1 };
    expect(solve(problem, { x0: solve(problem).x, branchAndBound }).objective).toBe(maximum);
    expect(solve(problem, { x0: range(45).map(() => 0.9) }).objective).toBe(maximum);
  });
});

describe("without an answer", () => {
  test("a conflict of the rows has a shift, and one of the choices says so", () => {
    const rows = solve({ A: [[1, 1]], l: 3, variableTypes: "binary" });
    expect(rows).toMatchObject({ status: "infeasible", bound: Infinity });
    expect(rows.shift[0]).toBeCloseTo(1, 8);
    for (const problem of [
      { A: [[2, -2]], l: 1, u: 1, variableTypes: "integer" },
      { q: [1], lb: 0.2, ub: 0.8, variableTypes: "integer" },
      { q: [1], lb: 2, variableTypes: "binary" },
      { A: [[1, 1]], l: 1.5, lb: 0, ub: 1, cardinality: [{ variables: [0, 1], atMost: 1 }] },
    ]) {
      const result = solve(problem);
      expect(result).toMatchObject({
        status: "infeasible",
        message: expect.stringMatching(/whole numbers and choices/),
      });
      expect(result.shift).toBeUndefined();
    }
  });

  test.each([
    { q: [-1, 1], lb: 0, variableTypes: ["continuous", "binary"] },
    { q: [-1, 0], A: [[2, -3]], l: 1, u: 1, lb: 0, variableTypes: "integer" },
    { q: [-1, -1], lb: 1, variableTypes: "semicontinuous", cardinality: [{ variables: [0, 1], atMost: 1 }] },
  ])("%j is unbounded from an allowed point", (problem) => {
    const { status, x, direction, bound, residuals } = solve(problem);
    expect([status, bound, residuals.primal]).toEqual(["unbounded", -Infinity, 0]);
    expect(dot(problem.q, direction)).toBeLessThan(0);
    if (problem.cardinality) expect(range(2).filter((j) => x[j] || direction[j])).toHaveLength(1);
  });

  test("an unbounded relaxation does not make the problem unbounded", () => {
    const problem = { q: [-1, -1], A: [[1, -1]], l: -2, u: 3, lb: 0, cardinality: [{ variables: [0, 1], atMost: 1 }] };
    expect(solve(problem)).toMatchObject({ status: "optimal", objective: expect.closeTo(-3, 8) });
  });
});

test("a Solver and a batch keep the choices as the data change", () => {
  const problem = fewHoldings(10, 3, 5);
  const solver = new Solver(problem);
  const sides = [0.8, 1, 1.1].map((factor) => [1, factor * problem.l[1]]);
  const batch = solveBatch(problem, { l: sides.flat() });
  sides.forEach((l, k) => {
    solver.update({ l, ...(k === 2 && { P: { rows: 10, cols: 10, values: problem.P.flat() } }) });
    const { x } = solver.solve();
    expect(isAllowed({ ...problem, l }, x)).toBe(true);
    const fresh = solve({ ...problem, l }).objective;
    expect(objectiveAt({ ...problem, l }, [...x]) / fresh).toBeCloseTo(1, 5);
    expect(batch.objective[k]).toBe(fresh);
  });
});

test("types that are all continuous keep the usual methods, and add a bound", () => {
  const result = solve({ P: [[2]], q: [-1], variableTypes: "continuous" }, { method: "active-set" });
  expect(result).toMatchObject({ method: "active-set", bound: expect.closeTo(-0.25, 12), nodes: 1 });
});

test("a cardinality of the caller's own is ignored, with a warning", () => {
  const result = solve({ P: [[2]], q: [-1], cardinality: 3 });
  expect(result.x[0]).toBeCloseTo(0.5, 12);
  expect(result.warnings).toEqual([expect.stringMatching(/"cardinality" was ignored/)]);
});

test.each([
  [{ variableTypes: "int" }, {}, /variableTypes is "int", but must be one of "continuous"/],
  [{ variableTypes: ["binary"] }, {}, /variableTypes.*one for each variable/],
  [{ variableTypes: ["binary", 1] }, {}, /variableTypes\[1\] is 1/],
  [{ cardinality: [{ variables: [0, 2], atMost: 1 }] }, {}, /cardinality\[0\].variables\[1\] is 2/],
  [{ cardinality: [{ variables: [1, 1], atMost: 1 }] }, {}, /listed twice/],
  [{ cardinality: [{ variables: [0], atMost: -1 }] }, {}, /atMost is -1/],
  [{ variableTypes: "binary" }, { method: "active-set" }, /continuous variables only/],
  [{ variableTypes: "binary" }, { branchAndBound: { gap: 1 } }, /no option "branchAndBound.gap"/],
])("%j with %j is refused", (fields, options, message) => {
  const call = () => solve({ q: [1, 1], ...fields }, options);
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
