import fc from "fast-check";
import { expect } from "vitest";
import { solve, Solver } from "../../src/index.js";
import * as javascript from "../../src/js.js";
import { expectNear, expectSameOutcome } from "../support/agreement.js";
import {
  anyCases,
  convexCases,
  indefiniteCases,
  notations,
  numbers,
  problems,
  withOneMethod,
  written,
} from "../support/arbitraries.js";
import { expectProven } from "../support/proofs.js";
import { property } from "../support/property.js";
import { enumerateFaces } from "../support/small.js";

/** The faces number up to 3ⁿ·5ᵐ. */
const ENUMERABLE = { variables: 4, rows: 3 };

property(
  "every method proves the same outcome of a convex problem",
  400,
  { drawn: convexCases({ variables: 7, rows: 7 }), notation: notations },
  ({ drawn: { problem, methods }, notation }) => {
    const results = methods.map((method) => solve(written(problem, notation), { method }));
    for (const result of results) {
      expectProven(problem, result, 1e-6);
      expectSameOutcome(result, results[0]);
    }
  },
);

property(
  "every method proves its status on an indefinite problem",
  400,
  { drawn: indefiniteCases({ variables: 7, rows: 7 }), notation: notations },
  ({ drawn: { problem, methods }, notation }) => {
    for (const method of methods) expectProven(problem, solve(written(problem, notation), { method }), 1e-6);
  },
);

property(
  "enumerating the active sets finds the same conflicts and global minima, and nothing above a local one",
  400,
  { drawn: anyCases(ENUMERABLE) },
  ({ drawn: { problem, methods, convex } }) => {
    const least = enumerateFaces(problem).objective;
    for (const method of methods) {
      const { status, objective } = solve(problem, { method });
      expect(status === "infeasible", method).toBe(least === Infinity);
      if (convex) expect(["optimal", "infeasible", "unbounded"], method).toContain(status);
      if (status === "optimal") expectNear(objective, least, method);
      if (status === "local-optimum") expectNear(Math.min(objective, least), least, method);
    }
  },
);

property(
  "Wasm and JavaScript agree on a convex problem",
  300,
  { drawn: withOneMethod(convexCases()), notation: notations },
  ({ drawn: { problem, method }, notation }) => {
    const given = written(problem, notation);
    expectSameOutcome(javascript.solve(given, { method }), solve(given, { method }));
  },
);

// The builds round differently, so on an indefinite problem a tie may send them to different minima.
property(
  "JavaScript proves its status on an indefinite problem",
  200,
  { drawn: withOneMethod(indefiniteCases()), notation: notations },
  ({ drawn: { problem, method }, notation }) =>
    expectProven(problem, javascript.solve(written(problem, notation), { method }), 1e-6),
);

property(
  "the outcome of a convex problem depends on neither the start nor presolve",
  400,
  {
    drawn: withOneMethod(convexCases()),
    x: fc.option(numbers(-3, 3)),
    y: fc.option(numbers(-3, 3)),
    presolve: fc.boolean(),
  },
  ({ drawn: { problem, method }, x, y, presolve }) => {
    const start = { x0: x?.slice(0, problem.q.length), y0: y?.slice(0, problem.A.length) };
    expectSameOutcome(solve(problem, { method, presolve, ...start }), solve(problem));
  },
);

const lagrangianSettings = fc.record(
  {
    stepRule: fc.constantFrom("exact", "armijo", "goldstein"),
    strategy: fc.constantFrom("more-toraldo", "hit-and-fix"),
    preconditioner: fc.constantFrom("cholesky", "diagonal", "none"),
    polish: fc.boolean(),
  },
  { noNullPrototype: true },
);

property(
  "the outcome of the augmented Lagrangian depends on none of its variants",
  300,
  { problem: problems(), augmentedLagrangian: lagrangianSettings },
  ({ problem, augmentedLagrangian }) =>
    expectSameOutcome(solve(problem, { method: "augmented-lagrangian", augmentedLagrangian }), solve(problem)),
);

const FIELD_GROUPS = [["q"], ["l", "u"], ["lb", "ub"], ["penalty"], ["P"], ["A"]];
const SHAPE = { variables: 4, rows: 4, full: true };

property(
  "after any updates, a Solver agrees with a fresh solve",
  300,
  {
    drawn: withOneMethod(convexCases(SHAPE)),
    steps: fc.array(fc.tuple(problems(SHAPE), fc.subarray(FIELD_GROUPS, { minLength: 1 })), { maxLength: 4 }),
    notation: notations,
  },
  ({ drawn: { problem, method }, steps, notation }) => {
    const solver = new Solver(written(problem, notation), { method });
    solver.solve();
    for (const [source, groups] of steps) {
      const changed = (from) => Object.fromEntries(groups.flat().map((field) => [field, from[field]]));
      problem = { ...problem, ...changed(source) };
      solver.update(changed(written(source, notation)));
      expectSameOutcome(solver.solve(), solve(problem));
    }
    solver.dispose();
  },
);
