// After any error, the next solve is right.
import fc from "fast-check";
import { describe, expect, vi } from "vitest";
import * as wasm from "../../src/index.js";
import * as javascript from "../../src/js.js";
import { Heap } from "../../src/runtime/heap.js";
import { expectSameOutcome, timeless } from "../support/agreement.js";
import { anyCases, convexCases, notations, problems, withOneMethod, written } from "../support/arbitraries.js";
import { expectProven } from "../support/proofs.js";
import { property } from "../support/property.js";

const { InputError, OutOfMemoryError } = wasm;
const lastReplaced = (values, value) => [...values.slice(0, -1), value];

/** Changes that make a problem invalid. Each fault is at the end of its field, after what is valid has been read. */
const FAULTS = {
  "NaN in q": ({ q }) => ({ q: lastReplaced(q, NaN) }),
  "NaN in P": ({ P }) => ({ P: lastReplaced(P, lastReplaced(P.at(-1), NaN)) }),
  "a long u": ({ u }) => ({ u: [...u, 1] }),
  "crossed bounds": ({ lb, ub }) => ({ lb: lastReplaced(lb, 1), ub: lastReplaced(ub, 0) }),
  "an index out of range": ({ q: { length: n } }) => ({
    P: { rows: n, cols: n, rowIdx: [n], colIdx: [n], values: [1] },
  }),
};
const faults = fc.constantFrom(...Object.keys(FAULTS));

/** Runs `work`, in which allocation number `at` fails, if there are so many. Returns whether it did. */
function runOutOfMemory(at, work) {
  const { allocate } = Heap.prototype;
  const failure = new OutOfMemoryError(2, 1);
  let count = 0;
  const spy = vi.spyOn(Heap.prototype, "allocate").mockImplementation(function (size) {
    if (count++ === at) throw failure;
    return allocate.call(this, size);
  });
  try {
    work();
    expect(count).toBeLessThanOrEqual(at);
  } catch (error) {
    if (error !== failure) throw error;
  } finally {
    spy.mockRestore();
  }
  return count > at;
}

/** Runs `solve` with an `onProgress` that throws in iteration `at`, if there are so many. */
function throwInProgress(at, solve) {
  const failure = new Error("from onProgress");
  const onProgress = ({ iteration }) => {
    if (iteration === at) throw failure;
  };
  try {
    expect(solve({ onProgress }).iterations).toBeLessThanOrEqual(at);
  } catch (error) {
    if (error !== failure) throw error;
  }
}

const MISHAPS = { "out of memory": (at, solve) => runOutOfMemory(at, () => solve({})), onProgress: throwInProgress };
const mishap = { kind: fc.constantFrom(...Object.keys(MISHAPS)), at: fc.nat(10) };

describe.each([
  ["Wasm", wasm],
  ["JavaScript", javascript],
])("%s", (_, { solve, Solver }) => {
  // Problems of one shape share a workspace, so the failure is in the memory that the next solve uses.
  const SHAPE = { variables: 4, rows: 3, full: true };
  const pair = { drawn: withOneMethod(anyCases(SHAPE)), other: problems(SHAPE), notation: notations };
  const convexPair = { ...pair, drawn: withOneMethod(convexCases(SHAPE)) };

  property("bad input leaves no trace", 100, { ...pair, fault: faults }, ({ drawn, other, notation, fault }) => {
    const run = () => timeless(solve(written(drawn.problem, notation), { method: drawn.method }));
    const before = run();
    expect(() => solve({ ...written(other, notation), ...FAULTS[fault](other) })).toThrow(InputError);
    expect(run()).toEqual(before);
  });

  property(
    "a solve that throws leaves no trace",
    200,
    { ...pair, ...mishap },
    ({ drawn, other, notation, kind, at }) => {
      const run = (problem, options) =>
        timeless(solve(written(problem, notation), { method: drawn.method, ...options }));
      const before = run(drawn.problem);
      MISHAPS[kind](at, (options) => run(other, options));
      const after = run(drawn.problem);
      expect(after).toEqual(before);
      expectProven(drawn.problem, after, 1e-6);
    },
  );

  property(
    "a Solver whose solve has thrown gives the right answer next",
    200,
    { ...convexPair, ...mishap },
    ({ drawn: { problem, method }, notation, kind, at }) => {
      const solver = new Solver(written(problem, notation), { method });
      MISHAPS[kind](at, (options) => solver.solve(options));
      expectSameOutcome(solver.solve(), solve(problem));
      solver.dispose();
    },
  );

  property(
    "an update that is refused changes nothing",
    100,
    { ...convexPair, fault: faults },
    ({ drawn: { problem, method }, other, notation, fault }) => {
      const [solver, twin] = [0, 1].map(() => new Solver(written(problem, notation), { method }));
      for (const each of [solver, twin]) each.solve();
      expect(() => solver.update({ ...written(other, notation), ...FAULTS[fault](other) })).toThrow(InputError);
      expect(timeless(solver.solve())).toEqual(timeless(twin.solve()));
      for (const each of [solver, twin]) each.dispose();
    },
  );

  property(
    "an update that runs out of memory changes nothing",
    200,
    { ...convexPair, at: fc.nat(4) },
    ({ drawn: { problem, method }, other, notation, at }) => {
      const solver = new Solver(written(problem, notation), { method });
      solver.solve();
      const failed = runOutOfMemory(at, () => solver.update(written(other, notation)));
      expectSameOutcome(solver.solve(), solve(failed ? problem : other));
      solver.dispose();
    },
  );
});
