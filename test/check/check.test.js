// The check must refuse what a faulty method could hand it.
import { describe, expect, test } from "vitest";
import { decideStatus } from "../../src/check/verdict.js";
import { solve } from "../../src/index.js";
import { readProblem } from "../../src/input/problem.js";
import { Clock } from "../../src/pipeline/session/clock.js";
import { Session } from "../../src/pipeline/session/session.js";
import { wasmEngine } from "../../src/runtime/wasm.js";
import { range } from "../support/dense.js";
import { engines } from "../support/engines.js";
import { seededRandom } from "../support/random.js";
import { degenerateProblem } from "../support/small.js";

function statusOf(source, { x, y = [], z = x.map(() => 0), direction, shift }, options = {}) {
  return wasmEngine.run((arena) => {
    const { problem } = readProblem(arena, source);
    const candidate = new Session(arena, problem, options, new Clock()).iterate.candidate();
    const { answer, units, scaledX } = candidate;
    for (const [name, values] of Object.entries({ x, y, z })) arena.view(answer[name], values.length).set(values);
    arena.kernels.divideEntries(problem.n, 1, answer.x, units.variables, scaledX);
    const conflict = shift && { shift: arena.vectorOf(shift), witness: answer.x };
    return decideStatus({ ...candidate, direction: direction && arena.vectorOf(direction) }, conflict);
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
const apart = { q: [0], A: [[1], [10]], l: [1, null], u: [null, 0] };

test.each([
  ["the smallest shift", apart, { x: [1 / 101], shift: [100 / 101, -10 / 101] }, "infeasible"],
  ["the shift that is smallest in other units", apart, { x: [0.5], shift: [0.5, -5] }, "stalled"],
  ["a shift that is not the violation", apart, { x: [1 / 101], shift: [10, -1] }, "stalled"],
  [
    "a shift of rounding size",
    { q: [1], A: [[1], [1]], l: [0.1 + 0.2, null], u: [null, 0.3] },
    { x: [0.3], shift: [2 ** -55, -(2 ** -55)] },
    "stalled",
  ],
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
  [
    "a coupling of rounding size beside a zero diagonal",
    {
      P: [
        [1, 1e-9],
        [1e-9, 0],
      ],
      q: [0, 0],
      lb: -1,
      ub: 1,
    },
    { x: [0, 0] },
    "optimal",
  ],
  [
    "a larger one",
    {
      P: [
        [1, 1e-6],
        [1e-6, 0],
      ],
      q: [0, 0],
      lb: -1,
      ub: 1,
    },
    { x: [0, 0] },
    "stalled",
  ],
  ["a corner of a concave problem", { P: [[-1]], q: [0], lb: -1, ub: 2 }, { x: [-1], z: [-1] }, "local-optimum"],
  [
    "a saddle along a row",
    {
      P: [
        [-1, 0],
        [0, 2],
      ],
      q: [0, 0],
      A: [[0, 1]],
      l: 0,
      u: 0,
    },
    { x: [0, 0], y: [0] },
    "stalled",
  ],
  [
    "negative curvature that a row blocks",
    {
      P: [
        [-1, 0],
        [0, 2],
      ],
      q: [0, 0],
      A: [[1, 0]],
      l: 0,
      u: 0,
    },
    { x: [0, 0], y: [0] },
    "local-optimum",
  ],
  [
    "a point far along a flat direction, where rounding hides the objective",
    { ...trough, q: [-1, 1], lb: -1e9, ub: 1e9 },
    { x: [5e8 + 1.000001, 5e8] },
    "stalled",
  ],
  [
    "a wrong x beside a variable that is in neither P nor A",
    {
      P: [
        [1, 0],
        [0, 0],
      ],
      q: [-1, 1],
      lb: [-1e15, 0],
      ub: 1e15,
    },
    { x: [0, 0], z: [0, -1] },
    "stalled",
  ],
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

test("a point far along a flat direction gets no looser test of the gap", () => {
  // The objective is 0 wherever x₁ ≥ 0 and x₀ ≤ 0. At x₀ = 1 it is 1.
  const problem = {
    q: [0, -1],
    A: [
      [0, 1],
      [1, 0],
    ],
    u: [0, 0],
    penalty: [1, 1],
  };
  expect(statusOf(problem, { x: [0, 1e15], y: [1, 0] })).toBe("optimal");
  expect(statusOf(problem, { x: [1, 1e15], y: [1, 0] })).toBe("stalled");
});

test("a row at zero is active although x is all rounding", () => {
  const problem = { P: [[-1]], q: [1], A: [[1], [-2]], l: [0, -1], u: [1, null] };
  expect(statusOf(problem, { x: [5e-19], y: [-1, 0] }, { presolve: false })).toBe("local-optimum");
});

test.each([1e-15, 1, 1e15])("with no objective but penalties of %f, they are the size of a multiplier", (w) => {
  const problem = { q: [0], A: [[1]], l: [1], penalty: [w] };
  expect(statusOf(problem, { x: [2], y: [-1e-20 * w] })).toBe("optimal");
  expect(statusOf(problem, { x: [2], y: [-1e-7 * w] })).toBe("stalled");
  expect(statusOf(problem, { x: [0.5], y: [0] })).toBe("stalled");
});

describe.each([1e6, 1e9, 1e12])("a part of size %f hides nothing in a part of size 1", (size) => {
  test.each(["auto", "active-set", "interior-point"])("%s", (method) => {
    const conflict = {
      P: [
        [1, 0],
        [0, 1],
      ],
      q: [0, 0],
      A: [
        [0, 1],
        [0, 1],
      ],
      l: [1, null],
      u: [null, 0],
      lb: [size, null],
    };
    const emptyRow = { P: [[1]], q: [-size], A: [[0]], l: [1] };
    const ray = {
      P: [
        [1, 0, 0],
        [0, 1, -1],
        [0, -1, 1],
      ],
      q: [size, -1, -1],
    };
    // The smaller the shift beside the whole, the likelier it is to go unproven.
    const proven = size < 1e9 ? ["infeasible"] : ["infeasible", "stalled"];
    for (const problem of [conflict, emptyRow]) expect(proven).toContain(solve(problem, { method }).status);
    expect(solve(ray, { method }).status).toBe("unbounded");
  });
});

test("a ray is not claimed from a point that overflowed", () => {
  const { status, x } = solve({
    P: [
      [0, 1],
      [1, -1e300],
    ],
    q: [-1e150, 1e-300],
    A: [[0, -1e-150]],
    l: [1],
  });
  expect(status === "stalled" || -1e-150 * x[1] >= 1 - 1e-8).toBe(true);
});

test("a slope that exists only just off the rows is no ray", () => {
  // Along −x₀ the slope is 2 − 4x₁, and the first row keeps x₁ ≤ ½.
  const problem = {
    P: [
      [0, 4],
      [4, 3],
    ],
    q: [0, 0],
    A: [
      [0, 2],
      [2, 1],
    ],
    l: [0, 0],
    u: [1, 1],
    penalty: [null, 1],
  };
  const candidate = { x: [-57, 0.5 + 4e-9], y: [0, 0], direction: [-1, 0] };
  expect(statusOf(problem, candidate)).toBe("stalled");
  expect(statusOf({ ...problem, penalty: [null, 0.9] }, candidate)).toBe("unbounded");
});

const MEASURES = ["objective", "primal", "dual", "gap", "primalExcess", "dualExcess", "gapExcess", "force", "reach"];

/** The measures of a point, with `beyond` written past the end of each vector of odd length that the check is given. */
function measuresOf(engine, source, point, options, beyond) {
  return engine.run((arena) => {
    const { problem } = readProblem(arena, source);
    const { n, m } = problem;
    const spoil = (holder, lengths) => {
      for (const [name, length] of Object.entries(lengths)) if (length % 2) arena.set(holder[name], length, beyond);
    };
    spoil(problem, { q: n, lb: n, ub: n, l: m, u: m, penalty: m });
    const { answer, check } = new Session(arena, problem, options, new Clock()).iterate;
    for (const [name, values] of Object.entries(point)) arena.view(answer[name], values.length).set(values);
    spoil(answer, { x: n, y: m, z: n });
    check.measure(answer);
    return MEASURES.map((name) => check.measures[name]);
  });
}

test("two entries at a time, the check finds what it finds with one, whatever lies past the ends", () => {
  const [[, wasm], [, javascript]] = engines;
  for (const seed of range(300)) {
    const random = seededRandom(seed);
    const problem = degenerateProblem(seed, { soft: seed % 2 === 1 });
    const { x, y, z } = solve(problem);
    const moved = (values) => values.map((v) => (random.next() < 0.5 ? v : v + 1e-3 * random.signed()));
    const point = { x: moved(x), y: moved(y), z: moved(z) };
    const options = seed % 3 ? {} : { absoluteTolerance: 1e-6 };
    const plain = measuresOf(wasm, problem, point, options, 0);
    for (const beyond of [NaN, Infinity, -1e300, 1])
      expect(measuresOf(wasm, problem, point, options, beyond)).toEqual(plain);
    measuresOf(javascript, problem, point, options, 0).forEach((wanted, k) => {
      if (plain[k] !== wanted)
        expect(Math.abs(plain[k] - wanted), MEASURES[k]).toBeLessThan(1e-4 + 1e-6 * Math.abs(wanted));
    });
  }
});
