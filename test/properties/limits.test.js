import fc from "fast-check";
import { expect, vi } from "vitest";
import { solve, Solver } from "../../src/index.js";
import { expectNear, expectSameOutcome, timeless } from "../support/agreement.js";
import { anyCases, convexCases, notations, withOneMethod, written } from "../support/arbitraries.js";
import { maxAbs } from "../support/dense.js";
import { expectProven, largestViolation, objective } from "../support/proofs.js";
import { property } from "../support/property.js";

const cases = { drawn: withOneMethod(anyCases()), notation: notations };

/** A finite point, with its true objective and violation. */
function expectHonestStop(problem, result, status) {
  expect(result.status).toBe(status);
  for (const vector of [result.x, result.y, result.z]) expect(maxAbs(vector)).toBeLessThan(Infinity);
  expectNear(result.objective, objective(problem, result.x));
  expectNear(result.residuals.primal, largestViolation(problem, result.x));
}

/** Runs `work` under a clock that gains a second at every reading. Returns its result, and the number of readings. */
function withTickingClock(work) {
  let readings = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => 1000 * readings++);
  try {
    return [work(), readings];
  } finally {
    clock.mockRestore();
  }
}

property(
  "an iteration limit is never passed, and changes nothing unless it is reached",
  500,
  { ...cases, iterationLimit: fc.nat(12) },
  ({ drawn: { problem, method }, notation, iterationLimit }) => {
    const given = written(problem, notation);
    const [free, limited] = [solve(given, { method }), solve(given, { method, iterationLimit })];
    expect(limited.iterations).toBe(Math.min(iterationLimit, free.iterations));
    if (free.iterations <= iterationLimit) expect(timeless(limited)).toEqual(timeless(free));
    else expectHonestStop(problem, limited, "iteration-limit");
  },
);

property(
  "onProgress sees every iteration once, and no iteration follows its false",
  500,
  { ...cases, last: fc.nat(12) },
  ({ drawn: { problem, method }, notation, last }) => {
    const given = written(problem, notation);
    const seen = [];
    const result = solve(given, { method, onProgress: ({ iteration }) => seen.push(iteration) <= last });
    const free = solve(given, { method });
    expect(seen).toEqual([...Array(Math.min(last + 1, free.iterations)).keys()]);
    expect(result.iterations).toBe(Math.min(last, free.iterations));
    if (free.iterations <= last) expect(timeless(result)).toEqual(timeless(free));
    else expectHonestStop(problem, result, "aborted");
  },
);

property(
  "a solve ends at the first reading of the clock past its time limit",
  500,
  { ...cases, ticks: fc.nat(40) },
  ({ drawn: { problem, method }, notation, ticks }) => {
    const [result, readings] = withTickingClock(() =>
      solve(written(problem, notation), { method, timeLimit: ticks + 0.5 }),
    );
    // One reading starts the clock, one is past the limit, and one gives `seconds`.
    expect(readings).toBeLessThanOrEqual(ticks + 3);
    if (readings === ticks + 3) expectHonestStop(problem, result, "time-limit");
    else expectProven(problem, result, 1e-6);
  },
);

property(
  "a Solver that a limit has stopped goes on to the right answer",
  400,
  {
    ...cases,
    drawn: withOneMethod(convexCases()),
    limit: fc.constantFrom("iterationLimit", "timeLimit"),
    at: fc.nat(12),
  },
  ({ drawn: { problem, method }, notation, limit, at }) => {
    const solver = new Solver(written(problem, notation), { method });
    withTickingClock(() => solver.solve({ [limit]: at }));
    expectSameOutcome(solver.solve(), solve(problem));
    solver.dispose();
  },
);
