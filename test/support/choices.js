// Small problems with every kind of choice, and their minimum by trying each one.
import { solve } from "../../src/index.js";
import { dot, range, solveLinear, table } from "./dense.js";
import { seededRandom } from "./random.js";

const TYPES = ["continuous", "integer", "binary", "semicontinuous", "semiinteger"];
export const isWhole = (type) => /integer|binary/.test(type);
export const isSemi = (type) => type.startsWith("semi");

/** Thirds and tenths make sums round; ranges may be negative, hold zero, or hold no whole number. */
export function smallDiscrete(seed, { indefinite = false, types = TYPES } = {}) {
  const { integer, next } = seededRandom(seed);
  const n = integer(1, 5);
  const unit = [1, 0.5, 0.1, 1 / 3][integer(0, 3)];
  const entry = () => (next() < 0.3 ? 0 : integer(-4, 4) * unit);
  const variableTypes = range(n).map(() => types[integer(0, types.length - 1)]);
  const lb = variableTypes.map((type) => (type === "binary" ? integer(-1, 0) : integer(-5, 3) / 2));
  const ub = lb.map((low) => low + integer(0, 6) / 2);
  const terms = table(integer(0, n), n, entry).map((f) => ({ f, sign: indefinite && next() < 0.6 ? -1 : 1 }));
  const P = table(n, n, (i, j) => terms.reduce((sum, { f, sign }) => sum + sign * (f[i] * f[j]), 0));
  const A = table(integer(0, 3), n, entry);
  const lows = A.map(() => integer(-8, 2) * unit);
  const l = lows.map((low) => (next() < 0.3 ? null : low));
  const u = lows.map((low) => (next() < 0.4 ? null : low + integer(0, 10) * unit));
  const penalty = A.map(() => (next() < 0.25 ? integer(1, 3) : null));
  const cardinality = range(types.length > 1 ? integer(0, 2) : 0).map(() => {
    const variables = range(n).filter(() => next() < 0.7);
    return { variables, atMost: integer(0, variables.length) };
  });
  const q = range(n).map(() => integer(-9, 9) * unit);
  return { P, q, A, l, u, lb, ub, penalty, offset: integer(-1, 1), variableTypes, cardinality };
}

export function objectiveAt({ P, q, A = [], l, u, penalty, offset = 0 }, x) {
  const misses = A.map((row, i) => Math.max(0, (l[i] ?? -Infinity) - dot(row, x), dot(row, x) - (u[i] ?? Infinity)));
  const penalties = misses.reduce((sum, miss, i) => sum + (penalty?.[i] ?? 0) * miss, 0);
  return dot(q, x) + P.reduce((sum, row, i) => sum + 0.5 * x[i] * dot(row, x), 0) + penalties + offset;
}

export function meetsRows({ A, l, u, penalty }, x, tolerance) {
  const holds = (value, i) => value >= (l[i] ?? -Infinity) - tolerance && value <= (u[i] ?? Infinity) + tolerance;
  return A.every((row, i) => (penalty?.[i] ?? null) !== null || holds(dot(row, x), i));
}

/** Choices must hold exactly. */
export function isAllowed(problem, x) {
  const { variableTypes, cardinality = [], lb, ub } = problem;
  const fits = (type, j) =>
    (isSemi(type) && x[j] === 0) ||
    (x[j] >= lb[j] &&
      x[j] <= ub[j] &&
      (!isWhole(type) || Number.isInteger(x[j])) &&
      (type !== "binary" || x[j] * x[j] === x[j]));
  const within = ({ variables, atMost }) => variables.filter((j) => x[j] !== 0).length <= atMost;
  return variableTypes.every(fits) && cardinality.every(within) && meetsRows(problem, x, 1e-7);
}

function rangesOf({ variableTypes, cardinality, lb, ub }, j) {
  const type = variableTypes[j];
  const wholes = range(21)
    .map((k) => k - 10)
    .filter((v) => v >= lb[j] && v <= ub[j] && (type !== "binary" || v * v === v));
  const counted = cardinality.some(({ variables }) => variables.includes(j)) && lb[j] <= 0 && ub[j] >= 0;
  const own = isWhole(type) ? wholes.map((v) => [v, v]) : [[lb[j], ub[j]]];
  return isSemi(type) || (counted && !isWhole(type)) ? [[0, 0], ...own] : own;
}

function convexMinimum(problem) {
  const { status, objective, shift } = solve(problem);
  if (status !== "optimal" && !shift) throw new Error(`A continuous problem ended as ${status}`);
  return shift ? Infinity : objective;
}

/** Infinity if no point is allowed. */
export function minimumByEnumeration(problem, continuousMinimum = convexMinimum) {
  const { variableTypes, cardinality, ...continuous } = problem;
  const picks = variableTypes.reduce(
    (all, _, j) => all.flatMap((pick) => rangesOf(problem, j).map((own) => [...pick, own])),
    [[]],
  );
  const keeps = (pick) =>
    cardinality.every(({ variables, atMost }) => variables.filter((j) => pick[j][0] || pick[j][1]).length <= atMost);
  const value = (pick) =>
    continuousMinimum({ ...continuous, lb: pick.map(([low]) => low), ub: pick.map(([, high]) => high) });
  return picks.filter(keeps).reduce((least, pick) => Math.min(least, value(pick)), Infinity);
}

/** Over a bounded set, some global minimum is the only stationary point of its face. A soft row's sides are faces too. */
export function minimumByFaces(problem) {
  const { P, q, A, l, u, lb, ub, penalty } = problem;
  const n = q.length;
  const held = (normal, ...sides) =>
    [...new Set(sides)].filter((side) => side !== null).map((side) => ({ normal, side }));
  const options = [
    ...range(n).map((j) => [
      ...(lb[j] < ub[j] ? [{}] : []),
      ...held(
        range(n).map((i) => +(i === j)),
        lb[j],
        ub[j],
      ),
    ]),
    ...A.map((row, i) => [
      {},
      ...held(row, l[i], u[i]),
      ...(penalty[i] ? [1, -1].map((sign) => ({ slope: row.map((a) => sign * penalty[i] * a) })) : []),
    ]),
  ];
  const faces = options.reduce((all, own) => all.flatMap((face) => own.map((part) => [...face, part])), [[]]);
  return faces.reduce((least, face) => {
    const active = face.filter(({ normal }) => normal);
    if (active.length > n) return least;
    const cost = (j) => face.reduce((sum, { slope }) => sum + (slope?.[j] ?? 0), q[j]);
    const x = solveLinear(
      [
        ...P.map((row, j) => [...row, ...active.map(({ normal }) => normal[j])]),
        ...active.map(({ normal }) => [...normal, ...active.map(() => 0)]),
      ],
      [...range(n).map((j) => -cost(j)), ...active.map(({ side }) => side)],
    )?.slice(0, n);
    const feasible = x?.every((v, j) => v >= lb[j] - 1e-10 && v <= ub[j] + 1e-10) && meetsRows(problem, x, 1e-10);
    return feasible ? Math.min(least, objectiveAt(problem, x)) : least;
  }, Infinity);
}

/** What is untrue in a result, given the minimum. */
export function faultOf(problem, result, minimum, cutShort = false) {
  const { status, x, objective, bound } = result;
  const room = 2e-6 * Math.abs(minimum) + 1e-7;
  if (minimum < Infinity && !(bound <= minimum + 1e-8)) return `the bound ${bound} is above ${minimum}`;
  if (cutShort && status === "iteration-limit")
    return minimum < Infinity && bound === -Infinity ? "no bound" : undefined;
  if (status !== (minimum < Infinity ? "optimal" : "infeasible")) return `${status}, with the minimum ${minimum}`;
  if (minimum === Infinity) return undefined;
  if (!isAllowed(problem, x)) return `${x} is not allowed`;
  const values = [objective, bound, objectiveAt(problem, [...x])];
  return values.every((value) => Math.abs(value - minimum) <= room) ? undefined : `${values} for ${minimum}`;
}
