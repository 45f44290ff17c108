// Derivatives against central differences, and gradients against derivatives.
import { InputError, solve, Solver } from "qpwasm";
import { Solver as SolverInJavaScript } from "qpwasm/js";
import { describe, expect, test } from "vitest";
import { diagonal, distance, dot, gram, maxAbs, range, sum, table } from "../support/dense.js";
import { seededRandom } from "../support/random.js";
import { degenerateProblem } from "../support/small.js";

const VECTORS = ["q", "l", "u", "lb", "ub", "penalty"];
const FIELDS = ["P", "A", ...VECTORS, "offset"];
const ANSWER = ["x", "y", "z", "objective"];

const flat = (value) => (typeof value === "number" ? [value] : [...value].flat());
const pairing = (fields, a, b) => sum(fields.map((field) => dot(flat(a[field]), flat(b[field]))));
const mapDeep = (value, f, other) =>
  Array.isArray(value) ? value.map((v, k) => mapDeep(v, f, other?.[k])) : f(value, other);

/** Feasible at 0, with equalities, ranges, soft rows, fixed variables and missing sides; and a direction for each field. */
function randomCase(seed, { n, m, density = 1, curvature = 0.3 }) {
  const { signed, next, vector } = seededRandom(seed);
  const sparse = (rows) => table(rows, n, (i, j) => (i === j || next() < density ? signed() : 0));
  const sides = (count, equalShare) => {
    const pairs = range(count).map(() =>
      next() < equalShare ? [0, 0] : [-1, 1].map((sign) => (next() < 0.25 ? sign * Infinity : sign * (0.1 + next()))),
    );
    return [0, 1].map((k) => pairs.map((pair) => pair[k]));
  };
  const [[l, u], [lb, ub]] = [sides(m, 0.15), sides(n, 0.05)];
  const maximize = next() < 0.5;
  const P = mapDeep(gram(sparse(n), n, curvature), (entry) => (maximize ? -entry : entry));
  const penalty = range(m).map(() => (next() < 0.4 ? 0.1 + next() : Infinity));
  const problem = { P, q: vector(n).map((v) => 3 * v), A: sparse(m), l, u, lb, ub, penalty, offset: 1, maximize };
  if (curvature < 0) Object.assign(problem, { lb: lb.map((v) => Math.max(v, -2)), ub: ub.map((v) => Math.min(v, 2)) });
  const direction = Object.fromEntries(FIELDS.map((field) => [field, mapDeep(problem[field], signed)]));
  direction.P = table(n, n, (i, j) => direction.P[i][j] + direction.P[j][i]);
  const weights = { x: vector(n), y: vector(m), z: vector(n), objective: signed() };
  return { problem, direction, weights };
}

/** One field's part of the direction. The two sides of an equality can only move together. */
function along(problem, direction, field) {
  const other = { l: "u", u: "l", lb: "ub", ub: "lb" }[field];
  const partner = other && direction[field].map((rate, k) => (problem[field][k] === problem[other][k] ? rate : 0));
  return { [field]: direction[field], ...(other && { [other]: partner }) };
}

/** The step leaves an error of about STEP² from curvature, and the answers' rounding divided by STEP. */
const STEP = 1e-6;
const TOLERANCE = 1e-5;

function centralDifference(problem, change, { x, y }) {
  const [ahead, behind] = [STEP, -STEP].map((t) => {
    const moved = Object.entries(change).map(([key, rates]) => [
      key,
      mapDeep(problem[key], (v, r) => v + t * r, rates),
    ]);
    return solve({ ...problem, ...Object.fromEntries(moved) }, { method: "active-set", x0: x, y0: y });
  });
  return ANSWER.flatMap((field) => flat(ahead[field]).map((v, k) => (v - flat(behind[field])[k]) / (2 * STEP)));
}

const SMALL = { n: 6, m: 4 };
const FAMILIES = [
  ["auto", SMALL, 30],
  ["interior-point", SMALL, 10],
  ["augmented-lagrangian", SMALL, 10],
  ["active-set", SMALL, 10],
  ["dual-active-set", SMALL, 10],
  ["reflective-newton", { n: 7, m: 0 }, 10],
  ["auto", { n: 4, m: 7 }, 10],
  ["auto", { ...SMALL, curvature: -0.5 }, 10],
  ["interior-point", { n: 50, m: 30, density: 0.04 }, 3],
];

describe.each(FAMILIES)("after %s on %j", (method, shape, count) => {
  const seeds = range(count).map((k) => 100 * method.length + k);

  test("every field's derivative is its central difference", () => {
    let compared = 0;
    for (const seed of seeds) {
      const { problem, direction } = randomCase(seed, shape);
      const solver = new Solver(problem, { method, presolve: seed % 3 === 0 });
      const result = solver.solve();
      if (!solver.derivative({}).differentiable) continue;
      compared++;
      for (const field of FIELDS) {
        const change = along(problem, direction, field);
        const [rates, expected] = [solver.derivative(change), centralDifference(problem, change, result)];
        const error = distance(
          ANSWER.flatMap((part) => flat(rates[part])),
          expected,
        );
        expect(error, `seed ${seed}, ${field}`).toBeLessThan(TOLERANCE * (1 + maxAbs(expected)));
      }
    }
    // Random data are degenerate only where more equalities meet than there are variables to move.
    expect(compared).toBeGreaterThanOrEqual(0.8 * count);
  });

  test("the gradient is the derivative's adjoint", () => {
    for (const seed of seeds) {
      const { problem, direction, weights } = randomCase(seed, shape);
      const solver = new Solver(problem, { method });
      solver.solve();
      const forward = pairing(ANSWER, weights, solver.derivative(direction));
      const reverse = pairing(FIELDS, direction, solver.gradient(weights));
      expect(Math.abs(forward - reverse), `seed ${seed}`).toBeLessThan(1e-10 * (1 + Math.abs(forward)));
    }
  });
});

test("the derivative does not depend on the units, on wide bounds or on a large cost that plays no part", () => {
  for (const seed of range(20)) {
    const { problem, direction } = randomCase(seed, SMALL);
    const { signed } = seededRandom(seed + 1000);
    const [d, e, [c]] = [SMALL.n, SMALL.m, 1].map((count) => range(count).map(() => 10 ** (4 * signed())));
    const scaled = {
      P: [...problem.P.map((row, i) => [...row.map((v, j) => c * v * d[i] * d[j]), 0]), [...d, 0].map(() => 0)],
      q: [...problem.q.map((v, j) => c * v * d[j]), (problem.maximize ? -1e6 : 1e6) * c],
      A: problem.A.map((row, i) => [...row.map((v, j) => v * e[i] * d[j]), 0]),
      l: problem.l.map((v, i) => v * e[i]),
      u: problem.u.map((v, i) => v * e[i]),
      lb: [...problem.lb.map((v, j) => Math.max(v, -1e6) / d[j]), 0],
      ub: [...problem.ub.map((v, j) => Math.min(v, 1e6) / d[j]), Infinity],
      penalty: problem.penalty.map((v, i) => (c * v) / e[i]),
      maximize: problem.maximize,
    };
    const [plain, other] = [problem, scaled].map((data) => new Solver(data));
    expect([plain.solve().status, other.solve().status]).toEqual(["optimal", "optimal"]);
    const expected = plain.derivative({ q: direction.q });
    const found = other.derivative({ q: [...direction.q.map((v, j) => c * v * d[j]), 0] });
    expect(found.differentiable, `seed ${seed}`).toBe(expected.differentiable);
    expect(
      distance(
        d.map((unit, j) => unit * found.x[j]),
        expected.x,
      ),
      `seed ${seed}`,
    ).toBeLessThan(1e-8);
  }
});

describe("at a degenerate point", () => {
  const CASES = {
    "a bound with no multiplier": [{ P: [[1]], q: [0], lb: 0 }, { q: [1] }, [-1]],
    "a row with no multiplier": [{ P: [[1]], q: [-1], A: [[1]], u: 1 }, { q: [1] }, [-1]],
    "a soft row that is about to give way": [{ P: [[1]], q: [-2], A: [[1]], u: 1, penalty: 1 }, { q: [-1] }, [1]],
    "a repeated equality": [{ P: [[1]], q: [0], A: [[1], [1]], l: 1, u: 1 }, { l: 1, u: 1 }, [1]],
    "a flat direction": [{ P: diagonal([2, 0]), q: [-2, 0] }, { q: [1, 1] }, [-0.5, 0]],
    "an equality that no free variable is in": [{ q: [1], lb: 1, ub: 1, A: [[1]], l: 1, u: 1 }, { q: [1] }, [0]],
  };

  test.each(Object.entries(CASES))(
    "%s is not differentiable, and has the rates of one side",
    (_, [problem, change, x]) => {
      for (const method of ["auto", "interior-point", "augmented-lagrangian"]) {
        const solver = new Solver(problem, { method });
        solver.solve();
        const rates = solver.derivative(change);
        expect([rates.differentiable, solver.gradient({ x: 1 }).differentiable], method).toEqual([false, false]);
        expect(distance(rates.x, x), method).toBeLessThan(1e-8);
      }
    },
  );

  test("small integer problems have finite, adjoint rates, which are true where they claim to be", () => {
    const seen = { true: 0, false: 0 };
    for (const seed of range(400)) {
      const problem = degenerateProblem(seed, { soft: true, indefinite: seed % 4 === 0 });
      const solver = new Solver(problem);
      const result = solver.solve();
      if (result.status !== "optimal" && result.status !== "local-optimum") continue;
      const { vector } = seededRandom(seed);
      const [n, m] = [problem.q.length, problem.A.length];
      const change = { q: vector(n), A: table(m, n, () => vector(1)[0]) };
      const weights = { x: vector(n), y: vector(m), z: vector(n), objective: 1 };
      const rates = solver.derivative(change);
      const [forward, reverse] = [
        pairing(ANSWER, weights, rates),
        pairing(["q", "A"], change, solver.gradient(weights)),
      ];
      expect(Math.abs(forward), `seed ${seed}`).toBeLessThan(1e5);
      expect(Math.abs(forward - reverse), `seed ${seed}`).toBeLessThan(1e-7 * (1 + Math.abs(forward)));
      seen[rates.differentiable]++;
      if (!rates.differentiable) continue;
      const expected = centralDifference(problem, change, result);
      const error = distance(
        ANSWER.flatMap((part) => flat(rates[part])),
        expected,
      );
      expect(error, `seed ${seed}`).toBeLessThan(TOLERANCE * (1 + maxAbs(expected)));
    }
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(40);
  });
});

describe("a gradient's matrices keep their form", () => {
  // x = (1, 1), and the gradient of x[0] in q is −P⁻¹(1, 0) = (−2, 1)/3.
  const q = [-3, -3];
  const shape = { rows: 2, cols: 2 };
  const [whole, upper] = [
    [4, 1, 1, -2],
    [4, 2, 0, -2],
  ].map((entries) => entries.map((v) => -v / 6));
  const close = (values) => values.map((v) => expect.closeTo(v, 12));
  const plain = (matrix) => JSON.parse(JSON.stringify(matrix, (_, v) => (ArrayBuffer.isView(v) ? [...v] : v)));

  test.each([
    [{ ...shape, values: [2, 1, 1, 2] }, undefined, whole],
    [{ ...shape, values: [2, 1, 99, 2] }, "upper", upper],
    [{ ...shape, colPtr: [0, 1, 3], rowIdx: [0, 1, 0], values: [2, 2, 1] }, "upper", [0, 3, 1].map((k) => upper[k])],
    [{ ...shape, rowPtr: [0, 1, 3], colIdx: [0, 0, 1], values: [2, 1, 2] }, "lower", [0, 1, 3].map((k) => upper[k])],
    [
      { ...shape, rowIdx: [1, 0, 0, 1, 0], colIdx: [1, 0, 1, 0, 0], values: [2, 1, 1, 1, 1] },
      undefined,
      [3, 0, 1, 2, 0].map((k) => whole[k]),
    ],
  ])("%j, triangle %s", (P, triangle, values) => {
    const solver = new Solver({ P: diagonal([1, 1]), q, triangle });
    const given = structuredClone(P);
    solver.update({ P: given });
    given.rowIdx?.fill(0);
    solver.solve();
    expect(plain(solver.gradient({ x: [1, 0] }).P)).toEqual({ ...P, values: close(values) });
  });
});

describe("the calls", () => {
  const problem = { P: [[2]], q: [-2], ub: 5 };

  test.each([Solver, SolverInJavaScript])("follow updates, and ignore changes to a result", (AnySolver) => {
    const solver = new AnySolver(problem);
    solver.solve().x.fill(NaN);
    expect(solver.derivative({ P: [[1]] }).x[0]).toBeCloseTo(-0.5, 12);
    solver.update({ q: [-20] });
    expect(() => solver.derivative({})).toThrow(/Call solve first/);
    solver.solve();
    expect([...solver.derivative({ q: 1, ub: 3 }).x]).toEqual([3]);
  });

  test("work on a solver that others have pushed out of the kernels' memory", () => {
    const solver = new Solver(problem);
    solver.solve();
    const before = solver.derivative({ P: [[1]] });
    const crowd = range(2100).map(() => new Solver(problem));
    expect(solver.derivative({ P: [[1]] })).toEqual(before);
    for (const other of crowd) other.dispose();
  });

  test.each([
    [(solver) => solver.derivative({ q: [NaN] }), /q\[0\] is NaN/],
    [(solver) => solver.derivative({ ub: [1, 2] }), /ub has 2 entries, but must have 1/],
    [(solver) => solver.derivative({ A: [[1]] }), /A has 1 rows, but this Solver's has 0/],
    [(solver) => solver.derivative({ penalti: 1 }), /Did you mean penalty\?/],
    [(solver) => solver.gradient([1]), /got an array, but takes an object with any of x/],
    [(solver) => (solver.update({ P: [[0]], ub: null }), solver.solve(), solver.gradient({})), /ended as "unbounded"/],
    [(solver) => (solver.dispose(), solver.gradient({})), /disposed/],
  ])("refuse %s", (mistake, message) => {
    for (const expected of [InputError, message]) {
      const solver = new Solver(problem);
      solver.solve();
      expect(() => mistake(solver)).toThrow(expected);
    }
  });
});
