import { spawnSync } from "node:child_process";
import { describe, expect, test, vi } from "vitest";
import { gridFlow, obstacleBelow, plantedDense, predictiveControl } from "../../bench/problems.js";
import { InputError, solve, Solver } from "../../src/index.js";
import { Cholesky } from "../../src/linalg/cholesky.js";
import { wasmEngine } from "../../src/runtime/wasm.js";
import { distance, gram, range } from "../support/dense.js";
import { expectProven } from "../support/proofs.js";
import { seededRandom } from "../support/random.js";

const usedBytes = () => wasmEngine.run(({ heap }) => heap.usedBytes);

test("with presolve, an update keeps the factor while the same reductions hold, and is right when they do not", () => {
  const { lb, ...membrane } = obstacleBelow(30);
  const n = lb.length;
  const A = { rows: n, cols: n, rowIdx: range(n), colIdx: range(n), values: range(n).map(() => 2) };
  let problem = { ...membrane, A, l: Array.from(lb, (v) => 2 * v), u: range(n).map(() => 100) };
  const solver = new Solver(problem, { presolve: true });
  const analyses = vi.spyOn(Cholesky.prototype, "open");
  solver.solve();
  const factorsAfter = (changes) => {
    solver.update(changes);
    problem = { ...problem, ...changes };
    expectProven(problem, solver.solve());
    return analyses.mock.contexts.at(-1);
  };
  const first = factorsAfter({ l: problem.l.map((v) => 1.1 * v) });
  expect(first).toBeInstanceOf(Cholesky);
  expect(factorsAfter({ l: problem.l.map((v) => 0.7 * v) })).toBe(first);
  // The first row now fixes its variable.
  expect(factorsAfter({ l: problem.l.with(0, 1), u: problem.u.with(0, 1) })).not.toBe(first);
  analyses.mockRestore();
  solver.dispose();
});

describe.each(["auto", "dual-active-set", "active-set", "augmented-lagrangian", "interior-point", "reflective-newton"])(
  "%s",
  (method) => {
    test("after any sequence of updates, the answer is that of a fresh solve", () => {
      const random = seededRandom(1);
      const [n, m] = [5, method === "reflective-newton" ? 0 : 4];
      const side = (size, sign) => range(size).map(() => (random.next() < 0.3 ? null : sign * random.next()));
      const makers = [
        () => ({ q: random.vector(n).map((v) => 3 * v) }),
        () => ({ P: gram(random.matrix(n, n), n, 0.1) }),
        () => ({ A: random.matrix(m, n).map((row) => row.map((v) => (Math.abs(v) < 0.2 ? 0 : v))) }),
        () => ({ l: side(m, -1), u: side(m, 1) }),
        () => ({ l: range(m).map(() => 2), u: null }),
        () => ({ lb: side(n, -1), ub: side(n, 1) }),
        () => ({ lb: [0.1, ...side(n - 1, -1)], ub: [0.1, ...side(n - 1, 1)] }),
        () => ({ penalty: side(m, 1), offset: random.signed() }),
      ];
      let problem = Object.assign({}, ...makers.map((make) => make()));
      const solver = new Solver(problem, { method });
      for (let step = 0; step < 200; step++) {
        const changes = makers[random.integer(0, makers.length - 1)]();
        problem = { ...problem, ...changes };
        solver.update(changes);
        const result = solver.solve();
        expectProven(problem, result, 1e-6);
        expect(distance(result.x, solve(problem, { method: "active-set" }).x)).toBeLessThan(1e-6);
      }
      solver.dispose();
    });
  },
);

test("new vectors keep the factor, and new matrix values the analysis", () => {
  const control = predictiveControl(10);
  const dense = new Solver({ ...control.problem, ...control.at(control.start, 0) });
  const flow = gridFlow(12);
  const sparse = new Solver(flow);
  const cold = [dense.solve(), sparse.solve()];
  const spy = vi.spyOn(Cholesky.prototype, "run");
  dense.update(control.at(control.start, 1));
  expect(dense.solve().iterations).toBeLessThan(cold[0].iterations / 2);
  expect(spy).not.toHaveBeenCalled();
  for (const factor of [2, 3]) {
    const P = { ...flow.P, values: flow.P.values.map((v) => factor * v) };
    sparse.update({ P });
    expectProven({ ...flow, P }, sparse.solve());
  }
  expect(new Set(spy.mock.contexts).size).toBe(1);
  spy.mockRestore();
});

test("a matrix with another pattern is set up anew, and triangle and maximize carry over", () => {
  const n = 40;
  const upper = (coupling) => ({
    rows: n,
    cols: n,
    rowIdx: [...range(n), ...coupling.map(([i]) => i)],
    colIdx: [...range(n), ...coupling.map(([, j]) => j)],
    values: [...range(n).map(() => -2), ...coupling.map(() => 1)],
  });
  const problem = { P: upper([[0, 1]]), q: range(n).map(() => 1), triangle: "upper", maximize: true };
  const solver = new Solver(problem);
  for (const coupling of [
    [[3, 7]],
    [
      [0, 1],
      [1, 2],
    ],
  ]) {
    solver.update({ P: upper(coupling) });
    expect(solver.solve().objective).toBeCloseTo(solve({ ...problem, P: upper(coupling) }).objective, 10);
  }
});

test("vectors in other units keep eight digits", () => {
  const solver = new Solver({
    P: [
      [2, 1],
      [1, 2],
    ],
    q: [-3, -3],
  });
  for (const size of [1, 1e-20, 1e15]) {
    solver.update({ q: [-3 * size, -3 * size] });
    expect(solver.solve().x[0] / size).toBeCloseTo(1, 9);
  }
});

test.each([
  [{ q: [1, 1], lb: 2 }],
  [
    {
      q: [1, 1],
      P: [
        [1, 2],
        [0, 1],
      ],
    },
  ],
  [{ q: [1, NaN] }],
  [{ q: [1, 1], A: [[1, 1]] }],
  [{ q: [1, 1], maximize: true }],
])("the refused update %j changes nothing", (changes) => {
  const solver = new Solver({
    P: [
      [2, 0],
      [0, 2],
    ],
    q: [-1, -4],
    ub: 1,
  });
  expect(() => solver.update(changes)).toThrow(InputError);
  expect(distance(solver.solve().x, [0.5, 1])).toBeLessThan(1e-14);
});

test("disposal frees the memory, and later use is a clear error", () => {
  const before = usedBytes();
  const solver = new Solver(obstacleBelow(20));
  solver.solve();
  solver[Symbol.dispose]();
  solver.dispose();
  expect(usedBytes()).toBe(before);
  expect(() => solver.solve()).toThrow(/disposed/);
  expect(() => solver.update({})).toThrow(/disposed/);
});

test("inside onProgress, other solvers work and the solver itself refuses", () => {
  const [first, second] = [plantedDense(10, 1), plantedDense(10, 2)];
  const [outer, inner] = [new Solver(first), new Solver(second)];
  const onProgress = () => {
    expectProven(second, inner.solve());
    for (const call of ["solve", "update", "dispose"]) expect(() => outer[call]({})).toThrow(/middle of a solve/);
  };
  expect(outer.solve({ onProgress }).x).toEqual(solve(first).x);
});

test("memory is flat over many solves and re-solves, infeasible and unbounded ones included", () => {
  const solver = new Solver({
    q: [-1, 0],
    A: [
      [0, 1],
      [0, 1],
    ],
  });
  const round = () => {
    for (const l of [1, -1]) {
      solver.update({ l: [l, null], u: [null, 0] });
      expect(solver.solve().status).toBe(l > 0 ? "infeasible" : "unbounded");
    }
    for (const n of range(12)) solve(plantedDense(n + 1));
  };
  range(3).forEach(round);
  const before = usedBytes();
  range(200).forEach(round);
  expect(usedBytes()).toBe(before);
});

test("solvers that are dropped in one turn do not pile up, and one that was moved out still works", () => {
  const problem = plantedDense(4);
  const kept = new Solver(problem);
  kept.solve();
  const drop = (count) => range(count).forEach(() => new Solver(problem).solve());
  drop(2500);
  const before = usedBytes();
  drop(5000);
  expect(usedBytes()).toBeLessThanOrEqual(before);
  kept.update({ offset: 1 });
  expect(kept.solve()).toMatchObject({ status: "optimal", iterations: 0 });
  expectProven({ ...problem, offset: 1 }, kept.solve());
});

test("a forgotten solver is freed when it is collected", () => {
  const script = `
    import { Solver } from "./src/index.js";
    import { wasmEngine } from "./src/runtime/wasm.js";
    const used = () => wasmEngine.run(({ heap }) => heap.usedBytes);
    (() => { const solver = new Solver({ q: [1], lb: 0 }, { onProgress: () => !!solver }); solver.solve(); })();
    const held = used();
    for (let k = 0; k < 50 && used() > 0; k++) { gc(); await new Promise((resolve) => setTimeout(resolve, 10)); }
    console.log(held > 0, used());`;
  const { stdout } = spawnSync(process.execPath, ["--expose-gc", "--import=tsx", "--input-type=module", "-e", script], {
    encoding: "utf8",
  });
  expect(stdout).toBe("true 0\n");
});

test.each([
  ["auto", gridFlow(30)],
  ["augmented-lagrangian", gridFlow(30)],
  ["dual-active-set", obstacleBelow(20)],
])("a set-up that the time limit interrupts again and again holds no more memory: %s", (method, problem) => {
  const solver = new Solver(problem, { method });
  const sizes = range(6).map(() => (solver.solve({ timeLimit: 0 }), usedBytes()));
  expect(sizes.slice(2)).toEqual(sizes.slice(1, -1));
  expectProven(problem, solver.solve());
  solver.dispose();
});
