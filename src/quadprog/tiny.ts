// Goldfarb and Idnani's method (1983) for a handful of variables, in JavaScript. quadprog answers those in about a
// microsecond, which is less than `solve` takes to read a problem and check an answer. This code only ever reports an optimum,
// after testing it. Every other case, and every error, is left to `solve`.
//
// With D = LL' and w = L'x, the problem is a projection. The active normals L⁻¹a are kept as QR.
import { backward, type Factor, forward, type Rows } from "./factor.js";

/** The most variables. With more, the iterations take long enough for the cost of calling `solve` not to count. */
export const TINY = 12;

/** As shares of a sum's terms: what an answer may miss by, and what rounding leaves. */
const TOLERANCE = 1e-10;
const ROUNDING = 1e-14;
/** A normal with less than this share of its square outside the active ones depends on them. */
const DEPENDENT = 1e-16;
/**
 * x carries the rounding errors of the unconstrained solution that it starts from. They are excused only up to this many
 * times the distance from the origin to the nearest constraint, so that a far start cannot hide a violation.
 */
const FARTHEST = 1e4;
/** `solve` takes a side as infinite from 1e20 up. */
const HUGE = 1e19;
/** An iteration adds one constraint, so a run this long is probably cycling. */
const MOST_ITERATIONS = 5 * TINY;

const x = new Float64Array(TINY + 1);
/** The part of the entering normal that lies outside the span of the active ones. */
const rest = new Float64Array(TINY + 1);
/** How fast each active multiplier falls as the entering one rises. */
const rates = new Float64Array(TINY + 1);
const multipliers = new Float64Array(TINY + 1);
/** −1 for an equality that was violated from above, whose normal is then reversed. */
const signs = new Float64Array(TINY + 1);
/** Row c of Q is a basis vector, and row c of R holds the coordinates of active normal c. */
const Q = new Float64Array((TINY + 1) * TINY);
const R = new Float64Array((TINY + 1) * TINY);
const active = new Int32Array(TINY + 1);

/** Sets row c of Q and R, and `rest`, for active constraint c. Returns the square of `rest`, or 0 if it is dependent. */
function orthogonalize(c: number, A: Rows, factor: Factor): number {
  const { n } = factor;
  for (let j = 0; j < n; j++) rest[j] = signs[c] * A[j + 1][active[c]];
  forward(factor, rest);
  let whole = 0;
  let square = 0;
  for (let j = 0; j < n; j++) whole += rest[j] * rest[j];
  for (let k = 0; k < c; k++) {
    let along = 0;
    for (let j = 0; j < n; j++) along += Q[k * n + j] * rest[j];
    for (let j = 0; j < n; j++) rest[j] -= along * Q[k * n + j];
    R[c * n + k] = along;
  }
  for (let j = 0; j < n; j++) square += rest[j] * rest[j];
  if (c === n || !(square > DEPENDENT * whole)) return 0;
  const length = (R[c * n + c] = Math.sqrt(square));
  for (let j = 0; j < n; j++) Q[c * n + j] = rest[j] / length;
  return square;
}

/** Raises the multiplier of `active[count]` until it holds. Returns the new count, or −1 if it cannot. */
function enforce(count: number, violation: number, A: Rows, equalities: number, factor: Factor): number {
  const { n } = factor;
  for (multipliers[count] = 0; ; count--) {
    const square = orthogonalize(count, A, factor);
    let t = violation / square;
    let blocker = -1;
    for (let c = count - 1; c >= 0; c--) {
      let rate = R[count * n + c];
      for (let k = c + 1; k < count; k++) rate -= R[k * n + c] * rates[k];
      rates[c] = rate /= R[c * n + c];
      if (!(active[c] > equalities && rate > 0 && multipliers[c] < t * rate)) continue;
      t = multipliers[c] / rate;
      blocker = c;
    }
    if (!(t < Infinity)) return -1;
    for (let c = 0; c < count; c++) multipliers[c] -= t * rates[c];
    multipliers[count] += t;
    backward(factor, rest);
    if (square > 0) for (let j = 0; j < n; j++) x[j] += t * rest[j];
    if (blocker < 0) return count + 1;
    violation -= t * square;
    for (let c = blocker; c < count; c++) {
      active[c] = active[c + 1];
      signs[c] = signs[c + 1];
      multipliers[c] = multipliers[c + 1];
    }
    for (let c = blocker; c < count - 1; c++) orthogonalize(c, A, factor);
  }
}

/** The objective, or NaN if the multipliers do not balance its gradient. */
function objectiveIfStationary(count: number, d: Rows[0], A: Rows, equalities: number, { n, P }: Factor): number {
  let objective = 0;
  for (let c = 0; c < count; c++) if (active[c] > equalities && multipliers[c] < 0) multipliers[c] = 0;
  for (let j = 0; j < n; j++) {
    let Px = 0;
    let PxTerms = 0;
    let push = d[j + 1];
    let terms = Math.abs(d[j + 1]);
    for (let k = 0; k < n; k++) {
      Px += P[j * n + k] * x[k];
      PxTerms += Math.abs(P[j * n + k] * x[k]);
    }
    for (let c = 0; c < count; c++) {
      const term = signs[c] * multipliers[c] * A[j + 1][active[c]];
      push += term;
      terms += Math.abs(term);
    }
    if (!(Math.abs(Px - push) <= TOLERANCE * terms + ROUNDING * PxTerms)) return NaN;
    objective += x[j] * (0.5 * Px - d[j + 1]);
  }
  return objective;
}

export interface TinyAnswer {
  solution: number[];
  Lagrangian: number[];
  value: number[];
  unconstrained_solution: number[];
  iterations: number[];
}

/** Takes quadprog's arrays, which start at 1. Fills in the answer and returns true, or else leaves it as it is. */
export function solveTiny(
  factor: Factor,
  d: Rows[0],
  A: Rows,
  b: Rows[0],
  equalities: number,
  answer: TinyAnswer,
): boolean {
  const { n } = factor;
  let start = 0;
  let nearest = Infinity;
  for (let j = 0; j < n; j++) start = Math.max(start, Math.abs((x[j] = answer.unconstrained_solution[j + 1])));
  for (let count = 0, iterations = 0; count >= 0 && iterations <= MOST_ITERATIONS; iterations++) {
    let length = 0;
    let worst = 0;
    let violation = 0;
    for (let j = 0; j < n; j++) length = Math.max(length, Math.abs(x[j]));
    const noise = ROUNDING * Math.max(length, Math.min(start, FARTHEST * nearest));
    for (let i = 1; i < b.length; i++) {
      let slack = -b[i];
      let terms = 0;
      let size = 0;
      let isActive = false;
      for (let j = 0; j < n; j++) {
        const entry = A[j + 1][i];
        slack += entry * x[j];
        terms += Math.abs(entry * x[j]);
        size += Math.abs(entry);
      }
      if (!(size < Infinity && b[i] < HUGE && (b[i] > -HUGE || i > equalities))) return false;
      if (b[i] !== 0 && Math.abs(b[i]) < nearest * size) nearest = Math.abs(b[i]) / size;
      for (let c = 0; c < count; c++) isActive ||= active[c] === i;
      const miss = isActive || i <= equalities ? Math.abs(slack) : -slack;
      if (miss <= TOLERANCE * terms + noise * size) continue;
      if (!(miss >= 0) || isActive) return false;
      if (miss <= worst * size) continue;
      worst = miss / size;
      violation = miss;
      active[count] = i;
      signs[count] = -Math.sign(slack);
    }
    if (violation > 0) count = enforce(count, violation, A, equalities, factor);
    else return finish(count, iterations, objectiveIfStationary(count, d, A, equalities, factor), n, answer);
  }
  return false;
}

function finish(count: number, iterations: number, objective: number, n: number, answer: TinyAnswer): boolean {
  if (!(Math.abs(objective) < Infinity)) return false;
  for (let j = 0; j < n; j++) answer.solution[j + 1] = x[j];
  for (let c = 0; c < count; c++) answer.Lagrangian[active[c]] = Math.abs(multipliers[c]);
  answer.value[1] = objective;
  answer.iterations[1] = iterations;
  return true;
}
