import { dot, range, solveLinear, sum, table, gram } from "./dense.js";
import { complete, objective } from "./proofs.js";
import { seededRandom } from "./random.js";

/** Small integers make ties, dependent rows, singular P, conflicts and rays common. */
export function degenerateProblem(seed, { rows = 5, indefinite = false, soft = false } = {}) {
  const { integer, next } = seededRandom(seed);
  const n = integer(1, 5);
  const integers = (count) => table(count, n, () => integer(-2, 2));
  const terms = integers(integer(0, n)).map((f) => ({ f, sign: indefinite && next() < 0.5 ? -1 : 1 }));
  const sides = (count) => {
    const low = range(count).map(() => integer(-2, 1));
    return [low, low.map((v) => v + integer(0, 3))].map((side) => side.map((v) => (next() < 0.3 ? null : v)));
  };
  const A = integers(integer(0, rows));
  const [[l, u], [lb, ub]] = [sides(A.length), sides(n)];
  const P = table(n, n, (i, j) => sum(terms.map(({ f, sign }) => sign * f[i] * f[j])));
  return { P, q: integers(1)[0], A, l, u, lb, ub, penalty: A.map(() => (soft && next() < 0.5 ? integer(1, 3) : null)) };
}

/**
 * The least objective over the stationary points of all faces of a small dense problem: its global minimum, if it has
 * one, and Infinity if it is infeasible. A soft row may also lie beyond a side, where it adds to the gradient.
 */
export function enumerateFaces(problem) {
  const { n, m, l, u, lb, ub, penalty } = complete(problem);
  const normals = [...(problem.A ?? []), ...table(n, n, (i, j) => Number(i === j))];
  const [low, high, weight] = [l.concat(lb), u.concat(ub), penalty.concat(lb.map(() => Infinity))];
  const violates = (x) => (a, k) => weight[k] === Infinity && (dot(a, x) < low[k] - 1e-9 || dot(a, x) > high[k] + 1e-9);
  let best = { objective: Infinity };
  const consider = (held, q) => {
    const K = [
      ...problem.P.map((row, j) => [...row, ...held.map(([a]) => a[j])]),
      ...held.map(([a]) => [...a, ...held.map(() => 0)]),
    ];
    const x = solveLinear(K, [...q.map((v) => -v), ...held.map(([, side]) => side)])?.slice(0, n);
    if (!x || normals.some(violates(x))) return;
    if (objective(problem, x) < best.objective) best = { x, objective: objective(problem, x) };
  };
  const visit = (k, held, q) => {
    if (held.length > n) return;
    if (k === normals.length) return consider(held, q);
    const sides = [...new Set([low[k], high[k]])].filter(Number.isFinite);
    // A face that holds a whole line has no single stationary point, so a free variable is also tried at 0.
    if (k >= m && sides.length === 0) sides.push(0);
    visit(k + 1, held, q);
    for (const side of sides) visit(k + 1, [...held, [normals[k], side]], q);
    if (weight[k] === Infinity) return;
    const pushed = (sign) => q.map((v, j) => v + sign * weight[k] * normals[k][j]);
    if (low[k] > -Infinity) visit(k + 1, held, pushed(-1));
    if (high[k] < Infinity) visit(k + 1, held, pushed(1));
  };
  visit(0, [], problem.q);
  return best;
}

/** Strictly convex in four variables, with an equality, a range and a one-sided row. */
export function mixedRowsProblem(seed) {
  const random = seededRandom(seed);
  return {
    P: gram(random.matrix(4, 4), 4, 0.1),
    q: random.vector(4),
    A: random.matrix(3, 4),
    l: [0.01, -0.1, null],
    u: [0.01, 0.1, 0],
    lb: -0.3,
  };
}
