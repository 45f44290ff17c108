// Convex problems only: on others, a change of the path may rightly end at another local minimum.
import fc from "fast-check";
import { expect } from "vitest";
import { solve } from "../../src/index.js";
import { expectSameOutcome, timeless } from "../support/agreement.js";
import { anyCases, convexCases, notations, numbers, orderBy, withOneMethod, written } from "../support/arbitraries.js";
import { range } from "../support/dense.js";
import { property } from "../support/property.js";

const convex = withOneMethod(convexCases());
const pick = (values, order) => order.map((k) => values[k]);
const scaled = (values, factor) => values.map((v, k) => (v === null ? null : v * factor(k)));

function withRows(problem, order) {
  const [A, l, u, penalty] = [problem.A, problem.l, problem.u, problem.penalty].map((values) => pick(values, order));
  return { ...problem, A, l, u, penalty };
}

/** A row's units and its repeats weigh in the smallest shift, so of a conflict only the status is kept. */
function expectSameUnlessShifted(result, reference) {
  if (reference.shift) expect(result.status, result.message).toBe("infeasible");
  else expectSameOutcome(result, reference);
}

property(
  "permuting the rows and the variables permutes the shift and changes nothing else",
  400,
  { drawn: convex, rowKeys: numbers(0, 9), variableKeys: numbers(0, 9), notation: notations },
  ({ drawn: { problem, method }, rowKeys, variableKeys, notation }) => {
    const rows = orderBy(rowKeys, problem.A.length);
    const columns = (values) => pick(values, orderBy(variableKeys, problem.q.length));
    const { P, q, A, lb, ub, ...rest } = withRows(problem, rows);
    const permuted = {
      ...rest,
      P: columns(P).map(columns),
      A: A.map(columns),
      q: columns(q),
      lb: columns(lb),
      ub: columns(ub),
    };
    const reference = solve(problem, { method });
    const shift = reference.shift && pick(reference.shift, rows);
    expectSameOutcome(solve(written(permuted, notation), { method }), { ...reference, shift });
  },
);

property(
  "multiplying rows by any factors, negative too, changes nothing",
  400,
  { drawn: convex, exponents: numbers(-3, 3), flips: numbers(0, 1), notation: notations },
  ({ drawn: { problem, method }, exponents, flips, notation }) => {
    const { A, l, u, penalty } = problem;
    const factor = (i) => (flips[i] ? -1 : 1) * 10 ** exponents[i];
    const side = (kept, flipped) =>
      scaled(
        kept.map((v, i) => (flips[i] ? flipped[i] : v)),
        factor,
      );
    const rescaled = {
      ...problem,
      A: A.map((row, i) => scaled(row, () => factor(i))),
      l: side(l, u),
      u: side(u, l),
      penalty: scaled(penalty, (i) => 1 / Math.abs(factor(i))),
    };
    expectSameUnlessShifted(solve(written(rescaled, notation), { method }), solve(problem, { method }));
  },
);

property(
  "the units of the variables and of the objective change nothing",
  400,
  { drawn: convex, exponents: numbers(-4, 4), costExponent: fc.integer({ min: -6, max: 6 }), notation: notations },
  ({ drawn: { problem, method }, exponents, costExponent, notation }) => {
    const { P, q, A, lb, ub, penalty } = problem;
    const [unit, cost] = [(j) => 10 ** exponents[j], 10 ** costExponent];
    const rescaled = {
      ...problem,
      P: P.map((row, i) => scaled(row, (j) => cost * (unit(i) * unit(j)))),
      q: scaled(q, (j) => cost * unit(j)),
      A: A.map((row) => scaled(row, unit)),
      lb: scaled(lb, (j) => 1 / unit(j)),
      ub: scaled(ub, (j) => 1 / unit(j)),
      penalty: scaled(penalty, () => cost),
    };
    const result = solve(written(rescaled, notation), { method });
    expectSameOutcome({ ...result, objective: result.objective / cost }, solve(problem, { method }));
  },
);

property(
  "repeating rows, with a soft row's penalty shared out, changes nothing",
  400,
  { drawn: convex, copies: numbers(1, 3), notation: notations },
  ({ drawn: { problem, method }, copies, notation }) => {
    const shared = { ...problem, penalty: scaled(problem.penalty, (i) => 1 / copies[i]) };
    const repeated = withRows(
      shared,
      range(problem.A.length).flatMap((i) => Array(copies[i]).fill(i)),
    );
    expectSameUnlessShifted(solve(written(repeated, notation), { method }), solve(problem, { method }));
  },
);

property(
  "maximizing the negated objective gives the same bits, and leaves the input as it was",
  200,
  { drawn: withOneMethod(anyCases()), notation: notations },
  ({ drawn: { problem, method }, notation }) => {
    const negate = (values) => values.map((v) => 0 - v);
    const negated = written({ ...problem, P: problem.P.map(negate), q: negate(problem.q), maximize: true }, notation);
    const copy = structuredClone(negated);
    const [most, least] = [negated, written(problem, notation)].map((given) => timeless(solve(given, { method })));
    const withoutSignedZeros = (result) => JSON.stringify({ ...result, message: "" });
    expect(withoutSignedZeros({ ...most, objective: -most.objective })).toBe(withoutSignedZeros(least));
    expect(negated).toEqual(copy);
  },
);
