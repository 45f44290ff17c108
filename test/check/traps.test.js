// Things that play no part in the answer must neither loosen the check nor stall the plan.
import fc from "fast-check";
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { diagonal, distance, dot, gram, range, sum, table, times, transpose } from "../support/dense.js";
import { expectClosestFeasible, objective } from "../support/proofs.js";
import { property } from "../support/property.js";
import { seededRandom } from "../support/random.js";

test.each(range(20))("a wide box gives no room along a flat direction (seed %i)", (seed) => {
  // B's rows sum to 0, so equal weights cost nothing, and the minimum is x₀² = 1.
  const B = seededRandom(seed)
    .matrix(3, 4)
    .map((row) => [0, ...row.map((v) => v - sum(row) / 4)]);
  const P = gram([[1, 0, 0, 0, 0], ...B], 5).map((row) => row.map((v) => 2 * v));
  const result = solve({
    P,
    A: [
      [1, 0, 0, 0, 0],
      [0, 1, 1, 1, 1],
    ],
    l: 1,
    lb: 0,
    ub: 1e6,
  });
  expect(result.status).toBe("optimal");
  expect(result.objective).toBeCloseTo(1, 7);
});

test.each([1e6, 1e12, 1e15])("a slack that costs %d and stays at zero gives no room", (cost) => {
  // Without the slack the row is idle, and x = (4, 1) gives −8.5.
  const result = solve({ P: diagonal([1, 1, 0]), q: [-4, -1, cost], A: [[1, 1, -1]], u: 6, lb: 0 });
  expect(result.status).toBe("optimal");
  expect(result.objective).toBeCloseTo(-8.5, 7);
});

test("a fixed variable with a large entry does not hide a violation of 1", () => {
  const result = solve({ q: [1, 0], A: [[1, 1e8]], u: 1e8 - 1, lb: [0, 1], ub: [null, 1] });
  expect(result.status).toBe("infeasible");
  expect(result.shift[0]).toBeCloseTo(-1, 6);
});

test("no single variable can descend from a local optimum, with an idle row too", () => {
  const problem = {
    P: [
      [3, 1, 0],
      [1, -3, 1],
      [0, 1, 0],
    ],
    q: [-3, -1, 0],
    lb: [-2, -1, 0],
    ub: [1, 0, 3],
    A: [[1, 1, 1]],
    u: 100,
  };
  const { status, x } = solve(problem);
  expect(status).toBe("local-optimum");
  for (const j of range(3)) {
    for (const step of [-1e-3, 1e-3]) {
      const moved = x.with(j, Math.min(problem.ub[j], Math.max(problem.lb[j], x[j] + step)));
      expect(objective(problem, moved)).toBeGreaterThanOrEqual(objective(problem, x) - 1e-12);
    }
  }
});

test("nearly parallel rows are solved, not taken for a conflict", () => {
  const result = solve({
    P: diagonal([1, 1]),
    q: [0, 0],
    A: [
      [1, 0],
      [1, 1e-8],
    ],
    l: [0, 1],
    u: [0, 1],
  });
  expect(result.status).toBe("optimal");
  expect(result.x[1] / 1e8).toBeCloseTo(1, 7);
});

test("a conflict is proven under weights from 1e-3 to 1e3", () => {
  const problem = {
    P: diagonal([1e-3, 1, 1e3]),
    q: [1, -1, 1],
    A: [
      [1, 1, 1],
      [1, 1, 0],
      [0, 0, 1],
    ],
    l: [3, null, null],
    u: [null, 1, 1],
  };
  const result = solve(problem);
  expect(result.status).toBe("infeasible");
  expectClosestFeasible(problem, result);
});

test("the far end of a flat valley is reached, and the gap shows it", () => {
  const result = solve({
    P: [
      [22, -22],
      [-22, 22],
    ],
    q: [4e-4, -8e-4],
    lb: 0,
    ub: 1e6,
  });
  expect(result.status).toBe("optimal");
  expect(distance(result.x, [1e6 - 4e-4 / 22, 1e6])).toBeLessThan(1e-8);
});

/** x, y and z are chosen first, and q makes them optimal. P may be singular. */
function planted(seed) {
  const random = seededRandom(seed);
  const [n, m] = [random.integer(2, 8), random.integer(0, 5)];
  const [P, A, x] = [gram(random.matrix(random.integer(1, n), n), n), random.matrix(m, n), random.vector(n)];
  const push = () => (random.next() < 0.5 ? 0 : random.signed());
  const [y, z] = [range(m).map(push), range(n).map(push)];
  const sides = (values, pushes, sign) => values.map((v, k) => (sign * pushes[k] > 0 ? v : null));
  const [Px, Ax, Aty] = [times(P, x), times(A, x), times(transpose(A, n), y)];
  const q = range(n).map((j) => -Px[j] - Aty[j] - z[j]);
  const problem = { P, q, A, l: sides(Ax, y, -1), u: sides(Ax, y, 1), lb: sides(x, z, -1), ub: sides(x, z, 1) };
  return {
    problem,
    x,
    random,
    minimum: objective(problem, x),
    terms: Math.abs(dot(x, Px)) + sum(q.map((v, j) => Math.abs(v * x[j]))),
  };
}

function withVariable({ P, q, A, lb, ub, ...rest }, cost, column, low, high) {
  const wider = table(q.length + 1, q.length + 1, (i, j) => P[i]?.[j] ?? 0);
  return {
    ...rest,
    P: wider,
    q: [...q, cost],
    A: A.map((row, i) => [...row, column[i]]),
    lb: [...lb, low],
    ub: [...ub, high],
  };
}

const withRow = (problem, row, low, high) => ({
  ...problem,
  A: [...problem.A, row],
  l: [...problem.l, low],
  u: [...problem.u, high],
});

/** Each takes a problem and a large number, and keeps the minimum. */
const HARMLESS = {
  wideBounds: (p, size) => ({ ...p, lb: p.lb.map((v) => v ?? -size), ub: p.ub.map((v) => v ?? size) }),
  slackRow: (p, size, random) => withRow(p, random.vector(p.q.length), null, 10 * size),
  pricedOut: (p, size, random) => withVariable(p, size, random.vector(p.A.length), 0, null),
  fixed: (p, size) =>
    withVariable(
      p,
      0,
      p.A.map(() => 0),
      size,
      size,
    ),
  bigM: (p, size) => {
    const switched = withVariable(
      p,
      0,
      p.A.map(() => 0),
      1,
      1,
    );
    return withRow(
      switched,
      switched.q.map((_, j) => (j === 0 ? 1 : j === p.q.length ? -size : 0)),
      null,
      0,
    );
  },
};

function inUnits(p, d, e) {
  const scaled = (values, factor) => values.map((v, k) => (v === null ? null : v * factor(k)));
  return {
    P: p.P.map((row, i) => row.map((v, j) => v * (d[i] * d[j]))),
    q: scaled(p.q, (j) => d[j]),
    A: p.A.map((row, i) => row.map((v, j) => v * e[i] * d[j])),
    l: scaled(p.l, (i) => e[i]),
    u: scaled(p.u, (i) => e[i]),
    lb: scaled(p.lb, (j) => 1 / d[j]),
    ub: scaled(p.ub, (j) => 1 / d[j]),
  };
}

property(
  "what cannot change a planted answer does not change the objective",
  600,
  {
    seed: fc.nat(1e6),
    additions: fc.array(fc.tuple(fc.constantFrom(...Object.keys(HARMLESS)), fc.integer({ min: 3, max: 9 })), {
      maxLength: 4,
    }),
    spread: fc.constantFrom(0, 1, 3),
  },
  ({ seed, additions, spread }) => {
    const { problem, random, minimum, terms } = planted(seed);
    // The fixed variables' part of a new row must not make it bind, so rows are added first.
    const ordered = additions.toSorted(([a], [b]) => (b === "slackRow") - (a === "slackRow"));
    const burdened = ordered.reduce((p, [name, exponent]) => HARMLESS[name](p, 10 ** exponent, random), problem);
    const units = (count) => random.vector(count).map((v) => 10 ** (spread * v));
    const [d, e] = [units(burdened.q.length), units(burdened.A.length)];
    const result = solve(inUnits(burdened, d, e));
    expect(result.status, result.message).toBe("optimal");
    // The planted sides are rounded, which a priced-out variable may have to make up for. Where more rows bind than
    // there are variables, its cost may even enter their multipliers, and then prices the noise in x.
    const cost = Math.max(...burdened.q);
    const multiplier = Math.max(0, ...e.map((unit, i) => Math.abs(unit * result.y[i])));
    const rounding = 4 * Number.EPSILON * cost + 1e-12 * Math.min(cost, multiplier);
    expect(Math.abs(result.objective - minimum)).toBeLessThanOrEqual(1e-7 * terms + rounding);
  },
);

test("equalities and their total, typed with eight decimals, keep six digits of the gap under huge multipliers", () => {
  const round = (v) => Number(v.toFixed(8));
  let largest = 0;
  for (const seed of range(150)) {
    const random = seededRandom(seed);
    const [parts, planted] = [table(12, 24, random.next), range(24).map(random.next)];
    const exact = [...parts, transpose(parts).map(sum)];
    const [A, sides, q] = [exact.map((row) => row.map(round)), times(exact, planted).map(round), random.vector(24)];
    const { status, x, y, objective } = solve({ P: diagonal(q.map(() => 1)), q, A, l: sides, u: sides, lb: 0 });
    if (status !== "optimal") continue;
    largest = Math.max(largest, ...y);
    expect(Math.abs(dot(x, x) + dot(q, x) + dot(sides, y))).toBeLessThan(2e-6 * (1 + Math.abs(objective)));
  }
  expect(largest).toBeGreaterThan(1e6);
});

test("a soft row of fixed variables that is off its side only by rounding does not hold the gap open", () => {
  const x = [-15000.000000000002, 0.3];
  for (const side of [-1499.9, -1499.9000000000003, -1499.8999999999999]) {
    const problem = { q: [-3, 1], A: [[0.09999999999999999, 1 / 3]], l: side, u: side, penalty: 3e4, lb: x, ub: x };
    expect(solve(problem)).toMatchObject({ status: "optimal", objective: expect.closeTo(45000.3, 6) });
  }
});
