// Problems for fast-check. Each is built from lists of variables, rows and terms of P, so that shrinking removes them
// one at a time. Small integers make ties, dependent rows, singular P, conflicts and rays common.
import fc from "fast-check";
import { range, sum, table } from "./dense.js";

const integer = (min, max) => fc.integer({ min, max });
const list = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: "max" });

/** [lower, upper], with null for a missing side. */
const sides = fc
  .tuple(fc.constantFrom("none", "lower", "upper", "both", "both"), integer(-2, 1), integer(0, 3))
  .map(([kind, low, width]) => [
    kind === "lower" || kind === "both" ? low : null,
    kind === "upper" || kind === "both" ? low + width : null,
  ]);

/** Convex unless `indefinite`. About a third of the rows are soft. The sizes are upper limits, or with `full` exact. */
export function problems({ variables = 5, rows = 5, full = false, indefinite = false } = {}) {
  const entries = list(integer(-2, 2), variables, variables);
  const penalty = fc.oneof({ arbitrary: fc.constant(null), weight: 2 }, { arbitrary: integer(0, 3), weight: 1 });
  const parts = fc.tuple(
    list(fc.tuple(integer(-2, 2), sides), full ? variables : 1, variables),
    list(fc.tuple(entries, sides, penalty), full ? rows : 0, rows),
    list(fc.tuple(entries, indefinite ? fc.constantFrom(-1, 1) : fc.constant(1)), 0, variables),
  );
  return parts.map(([columns, constraints, terms]) => {
    const n = columns.length;
    return {
      P: table(n, n, (i, j) => sum(terms.map(([f, sign]) => sign * f[i] * f[j]))),
      q: columns.map(([cost]) => cost),
      A: constraints.map(([a]) => a.slice(0, n)),
      l: constraints.map(([, [low]]) => low),
      u: constraints.map(([, [, high]]) => high),
      penalty: constraints.map(([, , weight]) => weight),
      lb: columns.map(([, [low]]) => low),
      ub: columns.map(([, [, high]]) => high),
    };
  });
}

const CONVEX_METHODS = ["auto", "active-set", "interior-point", "augmented-lagrangian", "dual-active-set"];
const GENERAL_METHODS = ["auto", "active-set", "interior-point"];

/** A problem, and the methods whose class it is in. */
function withMethods(indefinite, size) {
  const methods = indefinite ? GENERAL_METHODS : CONVEX_METHODS;
  return problems({ ...size, indefinite }).map((problem) => ({
    problem,
    convex: !indefinite,
    methods: problem.A.length > 0 ? methods : [...methods, "reflective-newton"],
  }));
}

export const convexCases = (size) => withMethods(false, size);
export const indefiniteCases = (size) => withMethods(true, size);
export const anyCases = (size) => fc.oneof(convexCases(size), indefiniteCases(size));

/** One of the cases, with one of its methods. */
export const withOneMethod = (cases) =>
  fc.tuple(cases, fc.nat(29)).map(([{ problem, methods }, k]) => ({ problem, method: methods[k % methods.length] }));

/** A number for each row or variable of any of these problems. */
export const numbers = (min, max) => list(integer(min, max), 12, 12);

/** The permutation of `count` items that sorts their keys. */
export const orderBy = (keys, count) => range(count).sort((a, b) => keys[a] - keys[b]);

/** Each nonzero as two halves, in reverse order: indices may be unsorted, and duplicates add up. */
const halves = (M) =>
  M.flatMap((row, i) => row.flatMap((v, j) => (v === 0 ? [] : [0, 1].map(() => ({ i, j, v: v / 2 }))))).reverse();

function compressed(M, outer, inner, count) {
  const entries = halves(M).sort((a, b) => a[outer] - b[outer]);
  const pointers = range(count + 1).map((k) => entries.filter((entry) => entry[outer] < k).length);
  return [Int32Array.from(pointers), entries.map((entry) => entry[inner]), entries.map(({ v }) => v)];
}

const FORMATS = {
  rows: (M) => M,
  "typed rows": (M) => M.map((row) => Float64Array.from(row)),
  dense: (M, cols) => ({ rows: M.length, cols, values: M.flat() }),
  triplets(M, cols) {
    const [rowIdx, colIdx, values] = ["i", "j", "v"].map((key) => halves(M).map((entry) => entry[key]));
    return { rows: M.length, cols, rowIdx, colIdx, values };
  },
  csc(M, cols) {
    const [colPtr, rowIdx, values] = compressed(M, "j", "i", cols);
    return { rows: M.length, cols, colPtr, rowIdx, values };
  },
  csr(M, cols) {
    const [rowPtr, colIdx, values] = compressed(M, "i", "j", M.length);
    return { rows: M.length, cols, rowPtr, colIdx, values };
  },
};

const format = fc.constantFrom(...Object.keys(FORMATS));

/** The ways to write one problem, for `written`. */
export const notations = fc.record(
  { P: format, A: format, triangle: fc.constantFrom(undefined, "upper", "lower") },
  { noNullPrototype: true },
);

export function written(problem, { P, A, triangle }) {
  const n = problem.q.length;
  const unread = (i, j) => (triangle === "upper" ? i > j : triangle === "lower" && i < j);
  const part = table(n, n, (i, j) => (unread(i, j) ? 0 : problem.P[i][j]));
  return { ...problem, triangle, P: FORMATS[P](part, n), A: FORMATS[A](problem.A, n) };
}
