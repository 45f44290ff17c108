import { describe, expect, test, vi } from "vitest";
import { gridFlow, portfolio } from "../../bench/problems.js";
import { InputError, solve } from "../../src/index.js";
import { readProblem } from "../../src/input/problem.js";
import * as js from "../../src/js.js";
import { Factorization } from "../../src/linalg/factorization.js";
import { AugmentationControl } from "../../src/methods/augmented-lagrangian/control.js";
import { AugmentedLagrangian } from "../../src/methods/augmented-lagrangian/index.js";
import { withDefaults } from "../../src/methods/augmented-lagrangian/settings.js";
import { StepRules } from "../../src/methods/augmented-lagrangian/steps.js";
import { Clock } from "../../src/pipeline/session/clock.js";
import { Session } from "../../src/pipeline/session/session.js";
import { wasmEngine } from "../../src/runtime/wasm.js";
import { diagonal, distance, dot, eigenvalues, gram, range, solveLinear, sum, times } from "../support/dense.js";
import { expectProven } from "../support/proofs.js";
import { seededRandom } from "../support/random.js";
import { degenerateProblem, enumerateFaces, mixedRowsProblem } from "../support/small.js";

const method = "augmented-lagrangian";
const run = (problem, settings, options) => solve(problem, { method, augmentedLagrangian: settings, ...options });

/** Runs the method alone, in the caller's units, and gives `inspect` its parts and the state before each iteration. */
function trace(source, settings, inspect, start = {}) {
  return wasmEngine.run((arena) => {
    const { problem } = readProblem(arena, source);
    const options = { augmentedLagrangian: { polish: false, ...settings } };
    const history = [];
    const { units } = new Session(arena, problem, options, new Clock()).form;
    arena.kernels.fill(problem.n, 1, units.variables);
    arena.kernels.fill(problem.n, 1, units.live);
    arena.kernels.fill(problem.m, 1, units.rows);
    units.cost = 1;
    const observer = ({ point }) =>
      history.push({ r: solver.control.r, x: arena.read(point.x, problem.n), y: arena.read(point.y, problem.m) });
    const session = new Session(arena, problem, options, new Clock(), units);
    session.begin(options, observer);
    const solver = new AugmentedLagrangian(session);
    session.iterate.moveTo(start.x && arena.vectorOf(start.x), start.y && arena.vectorOf(start.y));
    const suspicion = start.skip ? undefined : solver.run({ x: !!start.x, y: !!start.y, feasible: false });
    return inspect({ arena, session, solver, history, suspicion });
  });
}

const random = seededRandom(7);
const equalities = {
  P: gram(random.matrix(8, 8), 8, 5),
  q: random.vector(8),
  A: random.matrix(5, 8),
  l: random.vector(5),
};
equalities.u = equalities.l;
// The first row again, with another side: the smallest shift splits the difference.
const conflicting = { ...equalities, A: [...equalities.A, equalities.A[0]], l: [...equalities.l, equalities.l[0] + 2] };
conflicting.u = conflicting.l;

/** The ratios of successive norms of the violation less `shift`, while they are above rounding. */
function rates({ A, l }, history, shift = l.map(() => 0)) {
  const norms = history.slice(1).map(({ x }) => Math.hypot(...times(A, x).map((v, i) => l[i] - v - shift[i])));
  return norms
    .slice(1)
    .map((norm, k) => norm / norms[k])
    .filter((_, k) => norms[k + 1] > 1e-8);
}

describe("the control of r", () => {
  test.each([10, 100])("fixed keeps r = %i, and the rate is the proximal method's on the dual", (r) => {
    const { P, A } = equalities;
    const [least] = eigenvalues(A.map((row) => times(A, solveLinear(P, row))));
    trace(equalities, { control: "fixed", initialAugmentation: r }, ({ history }) => {
      expect(history.every((state) => state.r === r)).toBe(true);
      expect(Math.max(...rates(equalities, history)) * (1 + r * least)).toBeCloseTo(1, 1);
    });
  });

  test.each([
    ["constraint", 0.3],
    ["constraint", 0.05],
    ["constraint-change", 0.3],
    ["constraint-change", 0.05],
  ])("%s meets the desired rate %f", (control, desiredRate) => {
    const observed = trace(equalities, { control, desiredRate, initialAugmentation: 0.1 }, ({ history }) =>
      rates(equalities, history),
    );
    expect(observed[0]).toBeGreaterThan(0.5);
    expect(observed.at(-1)).toBeLessThan(desiredRate);
  });

  test("on a conflict, constraint-change meets the rate with a bounded r, while constraint blows r up and claims nothing", () => {
    trace(conflicting, {}, ({ history, suspicion }) => {
      expect(suspicion).toBe("conflict");
      expect(rates(conflicting, history, [-1, 0, 0, 0, 0, 1]).at(-1)).toBeLessThan(0.1);
      expect(history.at(-1).r).toBeLessThan(1e6);
    });
    expect(trace(conflicting, { control: "constraint" }, ({ history }) => history.at(-1).r)).toBeGreaterThan(1e9);
    expect(run(conflicting, { control: "constraint" }).status).toBe("stalled");
  });

  test("poor accuracy sends r back, three times at most", () => {
    const control = new AugmentationControl(withDefaults({ minimumAccuracy: 0.5 }), 1e6);
    const values = range(5).map(() => (control.update(0.4, false), control.r));
    expect(values).toEqual([1e5, 1e4, 1e3, 1e3, 1e3]);
  });

  test("stallRatio sets how poor a rate counts as stalled, by (3.7)", () => {
    const stalled = (stallRatio) => {
      const control = new AugmentationControl(withDefaults({ stallRatio }), 1);
      for (const norm of [1, 0.01, 0.005]) control.observe(norm, NaN);
      return control.constraint.stalled;
    };
    expect([0, 0.1, 0.2].map(stalled)).toEqual([false, false, true]);
  });

  test("a tolerance below rounding ends by itself, at a good point", () => {
    const result = run(equalities, {}, { absoluteTolerance: 1e-30 });
    expect(result.status).toBe("stalled");
    expect(result.iterations).toBeLessThan(200);
    expect(distance(result.x, run(equalities).x)).toBeLessThan(1e-10);
  });
});

test.each(range(20))("the step rules meet their conditions on φ, computed from its definition (seed %i)", (seed) => {
  const random = seededRandom(seed);
  const problem = {
    P: gram(random.matrix(2, 6), 6, 0.01),
    q: random.vector(6),
    A: random.matrix(5, 6),
    l: -0.1,
    u: 0.1,
    penalty: [0.3, 0.3, null, null, null],
    lb: -0.5,
    ub: 0.5,
  };
  const clamp = (v, size) => Math.min(Math.max(v, -size), size);
  const huber = (t, cap) => clamp(t, cap) * (t - clamp(t, cap) / 2);
  const phi = (x) =>
    dot(problem.q, x) +
    dot(x, times(problem.P, x)) / 2 +
    sum(times(problem.A, x).map((v, i) => huber(v - clamp(v, 0.1), problem.penalty[i] ?? Infinity)));
  const at = (alpha) => problem.q.map((v) => clamp(-alpha * v, 0.5));
  trace(
    problem,
    {},
    ({
      arena,
      solver: {
        inner: { sub },
      },
    }) => {
      const rules = new StepRules(arena, sub);
      const d = arena.vector(6);
      sub.r = 1;
      arena.kernels.openSubproblem(sub.ref);
      arena.kernels.steepestDescent(sub.ref, d);
      const share = (alpha) => phi(at(alpha)) / dot(problem.q, at(alpha));
      expect(share(rules.search("armijo", d, 1e3, 1e9))).toBeGreaterThanOrEqual(0.01);
      expect(rules.search("armijo", d, 1e-6, 1e9)).toBe(1e-6);
      const goldstein = rules.search("goldstein", d, 1e-6, 1e9);
      expect(share(goldstein)).toBeLessThanOrEqual(0.99);
      expect(rules.change).toBeCloseTo(phi(at(goldstein)), 13);
      let first = 0;
      while (phi(at(first + 1e-3)) < phi(at(first))) first += 1e-3;
      expect(Math.abs(arena.kernels.searchPath(rules.path.ref, d) - first)).toBeLessThan(2e-3);
    },
    { skip: true },
  );
});

const combinations = ["none", "diagonal", "cholesky"].flatMap((preconditioner) =>
  ["hit-and-fix", "more-toraldo"].flatMap((strategy) =>
    ["armijo", "goldstein", "exact"].map((stepRule) => ({ preconditioner, strategy, stepRule })),
  ),
);

describe.each(combinations)("$preconditioner, $strategy, $stepRule", (settings) => {
  test("matches the enumeration of faces", () => {
    for (const seed of range(5)) {
      const problem = mixedRowsProblem(seed);
      expect(distance(run(problem, settings).x, enumerateFaces(problem).x)).toBeLessThan(1e-7);
    }
  });

  test("finds the rays of counter-examples 3.5 and 3.6, and none in 3.11", () => {
    expect(run({ P: diagonal([0, 1]), q: [-1, 0], lb: [null, -1] }, settings, { x0: [1, -1] }).direction).toEqual(
      Float64Array.of(1, 0),
    );
    expect(
      run({ P: diagonal([0, 1, 1]), q: [-Math.SQRT2, 0, 0], lb: [null, -1, null] }, settings, { x0: [0, -1, -1] })
        .direction,
    ).toEqual(Float64Array.of(1, 0, 0));
    expect(run({ q: [1], A: [[1]], l: [0] }, settings, { x0: [-1], y0: [1] }).status).toBe("optimal");
  });
});

test.each([
  ["projection", "none", { q: [-1], lb: 0 }],
  ["conjugate-gradients", "none", { P: diagonal([0, 1, 2]), q: [-1, 1, 1] }],
  ["preconditioner", "diagonal", { P: diagonal([0, 1, 2]), q: [-1, 1, 1] }],
  [
    "preconditioner",
    "cholesky",
    {
      P: [
        [1, -1],
        [-1, 1],
      ],
      q: [-1, 0],
    },
  ],
])("a ray is found in the %s with the preconditioner %s", (source, preconditioner, problem) => {
  expect(trace(problem, { preconditioner }, ({ solver }) => solver.inner.raySource)).toBe(source);
  expectProven(problem, run(problem, { preconditioner }));
});

describe("conjugate gradients on the first face", () => {
  const firstFace = (problem, settings) =>
    trace(
      problem,
      settings,
      ({
        arena,
        solver: {
          inner: { sub, face },
        },
      }) => {
        sub.r = 1;
        arena.kernels.openSubproblem(sub.ref);
        arena.kernels.markFace(face.cg.ref, false);
        face.minimize(1e-7);
        return { iterations: face.cg.iterations, step: arena.read(face.cg.step, problem.q.length) };
      },
      { skip: true },
    );
  const spread = { P: diagonal(range(20).map((j) => 2 ** j)), q: range(20).map(() => -1) };

  test("take one iteration with the exact preconditioner, and many without", () => {
    expect(firstFace(spread, { preconditioner: "none" }).iterations).toBeGreaterThanOrEqual(20);
    expect(firstFace(spread, { preconditioner: "diagonal" }).iterations).toBe(1);
    expect(firstFace(equalities, { preconditioner: "diagonal" }).iterations).toBeGreaterThan(4);
    expect(firstFace(equalities, { preconditioner: "cholesky" }).iterations).toBe(1);
  });

  test("stay in the box under hit-and-fix, and leave it under Moré–Toraldo", () => {
    const step = (strategy) => firstFace({ ...spread, ub: 0.1 }, { strategy }).step[0];
    expect(step("hit-and-fix")).toBe(0.1);
    expect(step("more-toraldo")).toBeCloseTo(1, 6);
  });

  test("stop early under Rosen's criterion when a fixed variable wants to move", () => {
    const iterations = (rosen) =>
      firstFace({ ...spread, lb: range(20).map((j) => (j === 0 ? 0 : null)) }, { preconditioner: "none", rosen })
        .iterations;
    expect(iterations(0)).toBeLessThan(iterations(Infinity));
  });
});

test("without Cholesky nothing is factored; with it, a dense row stays one row and every face shares one factor", () => {
  const problem = portfolio(1000, 3);
  const spy = vi.spyOn(Factorization.prototype, "runWith");
  for (const preconditioner of ["none", "diagonal"]) expect(run(problem, { preconditioner }).status).toBe("optimal");
  expect(spy).not.toHaveBeenCalled();
  expectProven(problem, run(problem));
  expect(spy.mock.calls.length).toBeGreaterThan(3);
  expect(new Set(spy.mock.contexts).size).toBe(1);
  expect(spy.mock.contexts[0].record.size).toBeLessThan(10);
  spy.mockRestore();
});

test("the starts of 3.6.1: zero, the bounds that the multipliers point to, or the caller's", () => {
  const problem = { P: diagonal([1, 1]), q: [0, 0], A: [[1, -1]], l: [1], lb: -2, ub: 3 };
  const first = (start) => [...trace(problem, {}, ({ history }) => history[0].x, start)];
  expect(first({})).toEqual([0, 0]);
  expect(first({ y: [-1] })).toEqual([3, -2]);
  expect(first({ x: [1, 9], y: [-1] })).toEqual([1, 3]);
});

test.each([true, false])("a warm start needs fewer iterations (polish: %s)", (polish) => {
  const before = gridFlow(8);
  const { x: x0, y: y0 } = run(before);
  const problem = { ...before, q: before.q.map((v, j) => v * (j % 2 ? 1.01 : 0.99)) };
  const [cold, warm] = [run(problem, { polish }), run(problem, { polish }, { x0, y0 })];
  expectProven(problem, warm);
  expect(warm.iterations).toBeLessThan(cold.iterations);
});

test("a nonconvex problem is refused, naming a method that fits", () => {
  const saddle = {
    P: [
      [1, 2],
      [2, 1],
    ],
    q: [0, 0],
    lb: 0,
    ub: 1,
  };
  expect(() => run(saddle)).toThrow(InputError);
  expect(() => run(saddle)).toThrow(/Use "reflective-newton"/);
  expect(() => run({ ...saddle, A: [[1, 1]], u: 1 })).toThrow(/Use "active-set"/);
});

test.each([
  ["Wasm", solve],
  ["JavaScript", js.solve],
])("%s: degenerate problems with hard and soft rows end with a proof", (_, solve) => {
  for (const seed of range(800)) {
    const problem = degenerateProblem(seed, { soft: seed % 2 === 1 });
    expectProven(problem, solve(problem, { method }));
  }
});

test("Armijo's rule reaches the bounds of a degenerate linear program, and agrees with the interior point", () => {
  const problem = { ...gridFlow(8), P: undefined };
  const result = solve(problem, { method, augmentedLagrangian: { stepRule: "armijo", polish: false } });
  expectProven(problem, result, 1e-6);
  expect(result.objective / solve(problem, { method: "interior-point" }).objective).toBeCloseTo(1, 7);
});

test("a ray along more rows than there are variables is found before x runs away", () => {
  const A = [
    [2, 0, -1, 0],
    [2, 1, 2, 2],
    [1, 0, 1, 1],
    [1, 0, -2, -1],
    [-2, 0, 2, -1],
  ];
  const problem = {
    q: [1, 0, 2, -2],
    A,
    l: [1, null, -1, 0, null],
    u: [4, null, 1, 1, null],
    lb: [null, null, null, -1],
    ub: [null, 1, null, null],
  };
  expectProven(problem, solve(problem, { method, x0: [-3, -1, -3, -1], y0: [1, -3, 2, 0, 1] }));
});
