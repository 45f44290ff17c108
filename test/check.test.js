// The check must refuse what a faulty method could hand it.
import { expect, test } from "vitest";
import { decideStatus } from "../src/check/verdict.js";
import { readProblem } from "../src/input/problem.js";
import { Budget } from "../src/pipeline/budget.js";
import { Session } from "../src/pipeline/session.js";
import { wasmEngine } from "../src/runtime/wasm.js";

function statusOf(source, { x, y = [], z = x.map(() => 0), direction }, options = {}) {
  return wasmEngine.run((arena) => {
    const { problem } = readProblem(arena, source);
    const { answer, check, curvature, units, point } = new Session(arena, problem, options, new Budget(options));
    for (const [name, values] of Object.entries({ x, y, z })) arena.view(answer[name], values.length).set(values);
    arena.kernels.divideEntries(problem.n, 1, answer.x, units.variables, point.x);
    return decideStatus({
      arena,
      problem,
      answer,
      scaledX: point.x,
      direction: direction && arena.vectorOf(direction),
      check,
      curvature,
    });
  });
}

const bowl = { P: [[2]], q: [-2], lb: 0, ub: 3 };
const trough = {
  P: [
    [1, -1],
    [-1, 1],
  ],
  q: [-1, 0],
};

test.each([
  ["the minimum", bowl, { x: [1] }, "optimal"],
  ["a point six digits from it", bowl, { x: [1 + 1e-6] }, "stalled"],
  ["a multiplier on a bound that is not active", bowl, { x: [2], z: [-2] }, "stalled"],
  ["NaN", bowl, { x: [1], z: [NaN] }, "stalled"],
  ["zero, in tiny units", { P: [[1e-40]], q: [-1e-28] }, { x: [0] }, "stalled"],
  ["a huge x that hides its residual in rounding", trough, { x: [1e20, 1e20] }, "stalled"],
  [
    "a saddle",
    {
      P: [
        [1, 2],
        [2, 1],
      ],
      q: [0, 0],
      lb: -1,
      ub: 1,
    },
    { x: [0, 0] },
    "stalled",
  ],
  [
    "a saddle with a zero diagonal",
    {
      P: [
        [0, 1],
        [1, 0],
      ],
      q: [0, 0],
      lb: -1,
      ub: 1,
    },
    { x: [0, 0] },
    "stalled",
  ],
  ["a corner of a concave problem", { P: [[-1]], q: [0], lb: -1, ub: 2 }, { x: [-1], z: [-1] }, "local-optimum"],
  ["a ray", trough, { x: [0, 0], direction: [1, 1] }, "unbounded"],
  ["a ray the wrong way", trough, { x: [0, 0], direction: [-1, -1] }, "stalled"],
  ["a ray into a bound", { ...trough, ub: 1e15 }, { x: [0, 0], direction: [1, 1] }, "stalled"],
  ["a ray from an infeasible point", { ...trough, lb: 1 }, { x: [0, 0], direction: [1, 1] }, "stalled"],
  [
    "a flat direction with a trace of slope",
    { ...trough, q: [-1, 1] },
    { x: [0, 0], direction: [1 + 1e-7, 1] },
    "stalled",
  ],
])("%s", (_, problem, answer, status) => {
  expect(statusOf(problem, answer)).toBe(status);
});

test("a given tolerance is in the caller's units, and leaves the other at 0", () => {
  expect(statusOf(bowl, { x: [1 + 1e-6] }, { absoluteTolerance: 3e-6 })).toBe("optimal");
  expect(statusOf(bowl, { x: [1 + 1e-6] }, { absoluteTolerance: 1e-6 })).toBe("stalled");
  expect(statusOf(bowl, { x: [1 + 1e-6] }, { relativeTolerance: 1.1e-6 })).toBe("optimal");
});
