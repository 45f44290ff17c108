import { createRequire } from "node:module";
import original from "quadprog";
import { expect, test } from "vitest";
import { solveQP } from "../src/quadprog.js";
import { distance, dot, gram, maxAbs, range, table, transpose } from "./support/dense.js";
import { seededRandom } from "./support/random.js";
import { enumerateFaces } from "./support/small.js";

const from1 = (list) => [undefined, ...list.map((entry) => (Array.isArray(entry) ? from1(entry) : entry))];
const both = (args) => [solveQP(...args), original.solveQP(...structuredClone(args))];
const activeSet = ({ iact }) => iact.filter((i) => i > 0).sort((a, b) => a - b);

function randomArguments(seed, factorized = false) {
  const random = seededRandom(seed);
  const n = random.integer(1, 16);
  const m = random.integer(0, 2 * n);
  const meq = random.integer(0, Math.min(m, n >> 1));
  const G = gram(random.matrix(n, n), n, 0.2);
  const upper = factorized ? (i, j) => (i === j ? 1 + random.next() : random.signed() / 3) : (i, j) => G[i][j];
  const D = table(n, n, (i, j) => (i <= j ? upper(i, j) : 99));
  const [rows, x] = [random.matrix(m, n), random.vector(n)];
  const b = rows.map((row, i) => dot(row, x) - (i < meq ? 0 : 0.01 + random.next()));
  const d = random.vector(n).map((v) => 5 * v);
  return [from1(D), from1(d), from1(transpose(rows, n)), from1(b), meq, [0, factorized ? 1 : 0]];
}

function expectSame(ours, theirs, fields) {
  expect(Object.keys(ours)).toEqual(Object.keys(theirs));
  expect(ours.message).toBe(theirs.message);
  for (const field of fields) {
    const expected = theirs[field].slice(1).map((v) => (field === "Lagrangian" ? Math.abs(v) : v));
    expect(ours[field].length).toBe(theirs[field].length);
    expect(distance(ours[field].slice(1), expected)).toBeLessThan(1e-6 * (1 + maxAbs(expected)));
  }
}

test.each([false, true])("agrees with quadprog on 2000 random problems (factorized: %s)", (factorized) => {
  for (const seed of range(2000)) {
    const [ours, theirs] = both(randomArguments(seed + 1, factorized));
    expectSame(ours, theirs, ["solution", "Lagrangian", "value", "unconstrained_solution"]);
    expect(activeSet(ours)).toEqual(activeSet(theirs));
  }
});

test("degenerate tiny problems, in any units, get the answer that enumeration finds", () => {
  for (const seed of range(1500)) {
    const { integer } = seededRandom(seed);
    const [n, m] = [integer(1, 4), integer(1, 5)];
    const integers = (count, length) => table(count, length, () => integer(-2, 2));
    const [P, A, [q], [l]] = [gram(integers(n, n), n, 1), integers(m, n), integers(1, n), integers(1, m)];
    const meq = integer(0, 1);
    const { x } = enumerateFaces({ P, q, A, l, u: l.map((v, i) => (i < meq ? v : null)) });
    const [cost, length] = [10 ** integer(-8, 8), 10 ** integer(-8, 8)];
    const rows = l.map(() => 10 ** integer(-4, 4));
    const { solution, message } = solveQP(
      from1(table(n, n, (i, j) => cost * P[i][j])),
      from1(q.map((v) => -cost * length * v)),
      from1(table(n, m, (j, i) => rows[i] * A[i][j])),
      from1(l.map((v, i) => rows[i] * length * v)),
      meq,
    );
    expect(message === "", `seed ${seed}: ${message}`).toBe(x !== undefined);
    if (x)
      expect(
        distance(
          x,
          solution.slice(1).map((v) => v / length),
        ),
        `seed ${seed}`,
      ).toBeLessThan(1e-7);
  }
});

test.each([NaN, Infinity])("%f in any argument is refused", (bad) => {
  const places = [(args) => args[0][2], (args) => args[1], (args) => args[2][1], (args) => args[3]];
  for (const place of places) {
    const args = small();
    const list = place(args);
    list[list.length - 1] = bad;
    expect(() => solveQP(...args)).toThrow(expect.objectContaining({ name: "InputError" }));
  }
});

test("inconsistent constraints get quadprog's message", () => {
  for (const seed of range(300)) {
    const args = randomArguments(seed + 1);
    args[2].slice(1).forEach((row, j) => row.push(j === 0 ? 1 : 0, j === 0 ? -1 : 0));
    args[3].push(1, 0);
    const [ours, theirs] = both(args);
    expect(ours.message).toBe("constraints are inconsistent, no solution!");
    expectSame(ours, theirs, ["Lagrangian", "unconstrained_solution"]);
  }
});

test("a D that is not positive definite gets quadprog's whole answer", () => {
  for (const seed of range(300)) {
    const args = randomArguments(seed + 1);
    const k = 1 + (seed % (args[0].length - 1));
    args[0][k][k] = -(seed % 2);
    const [ours, theirs] = both(args);
    expect(ours.message).toMatch(/not positive definite/);
    expect(ours).toEqual(theirs);
  }
});

const small = () => [
  from1([
    [2, 0],
    [0, 2],
  ]),
  from1([0, 0]),
  from1([[1], [1]]),
  from1([2]),
  0,
];

test("sizes that disagree get quadprog's messages", () => {
  const changes = [
    [0, from1([[1], [1]])],
    [1, from1([1])],
    [2, from1([[1]])],
    [3, undefined],
    [4, 2],
    [4, -1],
  ];
  for (const [position, value] of changes) {
    const [ours, theirs] = both(small().with(position, value));
    expect(ours).toEqual(theirs);
  }
});

test("the package serves require and import, and leaves the arguments alone", async () => {
  const imported = await import("qpwasm/quadprog");
  for (const entry of [createRequire(import.meta.url)("qpwasm/quadprog"), imported, imported.default]) {
    const args = small();
    expect(distance(entry.solveQP(...args).solution.slice(1), [1, 1])).toBeLessThan(1e-8);
    expect(args).toEqual(small());
  }
});
