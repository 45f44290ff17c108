// A random model, written twice: with names, and as dense matrices in which every abs and max has its own variable.
import { abs, dot, max, min, Model, quadraticForm, square, sum } from "qpwasm/model";
import { gram, range, table } from "./dense.js";
import { seededRandom } from "./random.js";

/** Minimises ½v'Pv + q'v + offset. An affine function is `{ a, c }`, with `a` sparse. */
class ByHand {
  products = [];
  rows = [];
  bounds = [];
  variable(lb = null, ub = null) {
    return { a: { [this.bounds.push([lb, ub]) - 1]: 1 }, c: 0 };
  }
  /** A variable that is at least each of the functions. */
  above(...functions) {
    const t = this.variable();
    for (const f of functions) this.rows.push([combine([1, t], [-1, f]), 0, null]);
    return t;
  }
  cost(weight, f, g = ONE) {
    this.products.push([weight, f, g]);
  }
  problem() {
    const n = this.bounds.length;
    const dense = ({ a }) => range(n).map((j) => a[j] ?? 0);
    const [P, q] = [table(n, n, () => 0), range(n).map(() => 0)];
    let offset = 0;
    for (const [w, f, g] of this.products) {
      const [a, b] = [dense(f), dense(g)];
      P.forEach((row, i) => row.forEach((_, j) => (row[j] += w * (a[i] * b[j] + a[j] * b[i]))));
      q.forEach((_, j) => (q[j] += w * (f.c * b[j] + g.c * a[j])));
      offset += w * f.c * g.c;
    }
    const [l, u] = [1, 2].map((k) => this.rows.map((row) => (row[k] === null ? null : row[k] - row[0].c)));
    const [lb, ub] = [0, 1].map((k) => this.bounds.map((pair) => pair[k]));
    return { P, q, offset, A: this.rows.map(([f]) => dense(f)), l, u, lb, ub };
  }
}

const [ZERO, ONE] = [0, 1].map((c) => ({ a: {}, c }));
const negative = (f) => combine([-1, f]);

function combine(...terms) {
  const total = { a: {}, c: 0 };
  for (const [weight, { a, c }] of terms) {
    for (const j in a) total.a[j] = (total.a[j] ?? 0) + weight * a[j];
    total.c += weight * c;
  }
  return total;
}

/**
 * Strictly convex in its variables, and feasible at 0. Its three parameters are positive, and about a quarter of its
 * numbers are multiplied by one of them. `problem` is the minimisation at the given `values`.
 */
export function randomModel(seed, values) {
  const { integer, next, signed, matrix } = seededRandom(seed);
  const [model, hand] = [new Model(), new ByHand()];
  const parameters = values.map((value, k) => model.parameter(`p${k}`, value));
  /** Like everything below, a pair: for the model, and by hand. */
  const number = (value) => {
    const k = integer(0, 11);
    return k < 3 ? [parameters[k].times(value), values[k] * value] : [value, value];
  };
  const positive = () => number(0.2 + next());
  const n = integer(2, 9);
  const limits = range(n).map(() => (next() < 0.5 ? positive() : [null, null]));
  const x = model.variables("x", n, { lb: -1, ub: limits.map(([ub]) => ub) });
  const v = limits.map(([, ub]) => hand.variable(-1, ub));
  const linear = (constant = signed()) => {
    const terms = range(integer(1, 2 * n)).map(() => [integer(0, n - 1), ...number(signed())]);
    const [c, cByHand] = number(constant);
    const expression = dot(
      terms.map(([, a]) => a),
      terms.map(([j]) => x[j]),
    );
    return [expression.plus(c), combine([cByHand, ONE], ...terms.map(([j, , a]) => [a, v[j]]))];
  };
  const [named, byHand] = [0, 1].map((k) => (pairs) => pairs.map((pair) => pair[k]));
  const magnitude = ([e, f]) => [abs(e), hand.above(f, negative(f))];
  const greatest = (pairs) => [max(named(pairs)), hand.above(...byHand(pairs))];
  /** Each is 0 or less at x = 0 if `constant` is 0. */
  const convex = (constant) =>
    [
      () => magnitude(linear(constant)),
      () => greatest(range(integer(2, 3)).map(() => linear(constant))),
      () => greatest([magnitude(linear(constant)), linear(constant)]),
      ([e, f] = linear(constant)) => [min(e, 0).times(-1), hand.above(negative(f), ZERO)],
    ][integer(0, 3)]();

  const constraints = range(integer(0, 4)).map((i) => {
    const kind = integer(0, 4);
    const [e, f] = kind < 3 ? linear(0) : convex(0);
    const [[high, u], [low, l]] = [number(0.05 + 0.3 * next()), number(-0.05 - 0.3 * next())];
    const isEquality = kind === 0 && i === 0;
    const [relation, lower, upper] = isEquality
      ? [e.equals(0), 0, 0]
      : kind === 1
        ? [e.between(low, high), l, u]
        : kind === 2
          ? [e.atLeast(low), l, null]
          : [e.atMost(high), null, u];
    const [penalty, weight] = next() < 0.3 ? positive() : [];
    model.constrain(`c${i}`, relation, { penalty });
    const excess = (sign, side) => (side === null ? [] : [combine([sign, f], [-sign * side, ONE])]);
    if (penalty) hand.cost(weight, hand.above(ZERO, ...excess(1, upper), ...excess(-1, lower)));
    else hand.rows.push([f, lower, upper]);
    return { name: `c${i}`, row: penalty ? undefined : hand.rows.length - 1 };
  });

  let cost = sum(x.map(square));
  for (const f of v) hand.cost(1, f, f);
  const addTerm = [
    (w, [e, f] = linear()) => (hand.cost(3 * w, f), e.times(3)),
    (w, [e, f] = linear()) => (hand.cost(w, f, f), square(e)),
    (w, [e, f] = convex()) => (hand.cost(w, f), e),
    (w, [e, f] = greatest([linear(), [0, ZERO]])) => (hand.cost(w, f, f), square(e)),
    (w, [e, f] = linear(), [g, h] = linear()) => (hand.cost(w / 200, f, h), e.times(g).dividedBy(200)),
    (w, pairs = range(3).map(() => linear()), M = gram(matrix(2, 3), 3)) => {
      M.forEach((row, i) => row.forEach((entry, j) => hand.cost(w * entry, pairs[i][1], pairs[j][1])));
      return quadraticForm(M, named(pairs));
    },
  ];
  for (const kind of [0, ...range(integer(1, 6)).map(() => integer(0, 5))]) {
    const [weight, w] = positive();
    cost = cost.plus(addTerm[kind](w).times(weight));
  }
  const sense = next() < 0.5 ? 1 : -1;
  if (sense > 0) model.minimize(cost);
  else model.maximize(cost.times(-1));
  return { model, x, parameters, constraints, cost, sense, problem: hand.problem() };
}
