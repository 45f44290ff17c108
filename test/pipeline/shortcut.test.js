// A `Solver` always goes through the planner, so its first answer is what the shortcut must give, to the bit.
import { describe, expect, test, vi } from "vitest";
import { plantedDense } from "../../bench/problems.js";
import { Session } from "../../src/pipeline/session/session.js";
import { solveOn } from "../../src/pipeline/solve.js";
import { EngineSolver } from "../../src/pipeline/solver/solver.js";
import { range } from "../support/dense.js";
import { engines } from "../support/engines.js";
import { degenerateProblem } from "../support/small.js";

const text = (result) => JSON.stringify({ ...result.toJSON(), seconds: 0 });

describe.each(engines)("%s", (_, engine) => {
  function planned(problem, options) {
    const solver = new EngineSolver(engine, problem, options);
    const result = solver.solve();
    solver.dispose();
    return result;
  }

  function usesSession(problem, options) {
    const begin = vi.spyOn(Session.prototype, "begin");
    solveOn(engine, problem, options);
    const { length } = begin.mock.calls;
    begin.mockRestore();
    return length > 0;
  }

  test.each([
    undefined,
    { absoluteTolerance: 1e-3 },
    { absoluteTolerance: 0, relativeTolerance: 0 },
    { iterationLimit: 0 },
    { iterationLimit: 2 },
    { method: "dual-active-set" },
    { interiorPoint: { polish: false } },
    { convexify: true },
  ])("small problems of every status get the planner's answer with %j", (options) => {
    const degenerate = range(150).map((seed) => {
      const problem = degenerateProblem(seed, { soft: seed % 2 === 1 });
      const P = problem.P.map((row, i) => row.with(i, row[i] + (seed % 3)));
      return { ...problem, P, offset: seed, ...(seed % 5 === 0 && { integers: [0] }) };
    });
    for (const problem of [...degenerate, ...[1, 7, 24, 25, 30, 31].map((n) => plantedDense(n, n))])
      expect(text(solveOn(engine, problem, options))).toBe(text(planned(problem, options)));
  });

  test("a definite P needs no session, except right after a singular one of its shape", () => {
    const definite = plantedDense(9, 1);
    const linear = { ...definite, P: undefined, lb: -1e3, ub: 1e3 };
    expect([definite, linear, definite, definite].map((problem) => usesSession(problem))).toEqual([
      false,
      true,
      true,
      false,
    ]);
    expect(usesSession(definite, { timeLimit: 60, relativeTolerance: 1e-7 })).toBe(false);
  });

  test.each([{ onProgress() {} }, { x0: [1, 2, 3] }, { y0: [0, 0, 1] }, { z0: [0, 0, 1] }, { presolve: true }])(
    "%o is left to a session",
    (options) => expect(usesSession(plantedDense(3, 1), options)).toBe(true),
  );
});
