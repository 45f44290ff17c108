// Whether an answer meets the optimality conditions, from the problem's data alone. The rule is the same for all.
import type { Answer, Model } from "./model.js";
import { times, transposeTimes } from "./sparse.js";

/** The solvers measure residuals in different norms and scalings, so the check allows this many tolerances. */
export const SLACK = 10;

/** Each residual, divided by one plus the size of its largest term. */
export interface Errors {
  primal: number;
  dual: number;
  gap: number;
}

const largest = (...vectors: Float64Array[]): number =>
  Math.max(...vectors.map((v) => v.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0)));

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, entry, i) => sum + entry * b[i], 0);

/** A multiplier that pushes on an absent side is dropped, and so shows in the dual residual. */
function againstSides(values: Float64Array, given: Float64Array, lower: Float64Array, upper: Float64Array) {
  const pushed = given.map((multiplier, i) => (multiplier > 0 ? upper[i] : lower[i]));
  const multipliers = given.map((multiplier, i) => (Number.isFinite(pushed[i]) ? multiplier : 0));
  return {
    multipliers,
    violation: values.map((value, i) => Math.max(lower[i] - value, value - upper[i], 0)),
    support: multipliers.reduce((sum, multiplier, i) => (multiplier === 0 ? sum : sum + multiplier * pushed[i]), 0),
  };
}

export function errorsOf({ P, q, A, l, u, lb, ub }: Model, { x, y, z }: Answer): Errors {
  const complete = x.length === q.length && z.length === q.length && y.length === l.length;
  if (!complete || !Number.isFinite(largest(x, y, z))) return { primal: NaN, dual: NaN, gap: NaN };
  const [Px, Ax] = [times(P, x), times(A, x)];
  const [rows, bounds] = [againstSides(Ax, y, l, u), againstSides(x, z, lb, ub)];
  const Aty = transposeTimes(A, rows.multipliers);
  const gradient = q.map((cost, j) => Px[j] + cost + Aty[j] + bounds.multipliers[j]);
  const terms = Float64Array.of(dot(x, Px), dot(q, x), rows.support + bounds.support);
  return {
    primal: largest(rows.violation, bounds.violation) / (1 + largest(Ax, x)),
    dual: largest(gradient) / (1 + largest(Px, q, Aty, bounds.multipliers)),
    gap: Math.abs(terms[0] + terms[1] + terms[2]) / (1 + largest(terms)),
  };
}

/** What is wrong with an answer that has these errors, if anything. */
export function faultOf(errors: Errors, tolerance: number): string | undefined {
  const fault = Object.entries(errors).find(([, error]) => !(error <= SLACK * tolerance));
  return fault && (Number.isNaN(fault[1]) ? "no finite answer" : `${fault[0]} error ${fault[1].toExponential(1)}`);
}
