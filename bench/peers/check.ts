// Whether an answer meets the optimality conditions, from the problem's data alone. The rule is the same for all.
import type { Answer, Model } from "./model.js";
import { times, transposeTimes } from "./sparse.js";

/** The solvers measure residuals in different norms and scalings, so the check allows this many tolerances. */
const SLACK = 10;

/** The objective, and each residual divided by one plus the size of its largest term. */
export interface Quality {
  objective: number;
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

export function qualityOf({ P, q, A, l, u, lb, ub }: Model, { x, y, z }: Answer): Quality {
  const complete = x.length === q.length && z.length === q.length && y.length === l.length;
  if (!complete || !Number.isFinite(largest(x, y, z))) return { objective: NaN, primal: NaN, dual: NaN, gap: NaN };
  const [Px, Ax] = [times(P, x), times(A, x)];
  const [rows, bounds] = [againstSides(Ax, y, l, u), againstSides(x, z, lb, ub)];
  const Aty = transposeTimes(A, rows.multipliers);
  const gradient = q.map((cost, j) => Px[j] + cost + Aty[j] + bounds.multipliers[j]);
  const terms = Float64Array.of(dot(x, Px), dot(q, x), rows.support + bounds.support);
  return {
    objective: terms[0] / 2 + terms[1],
    primal: largest(rows.violation, bounds.violation) / (1 + largest(Ax, x)),
    dual: largest(gradient) / (1 + largest(Px, q, Aty, bounds.multipliers)),
    gap: Math.abs(terms[0] + terms[1] + terms[2]) / (1 + largest(terms)),
  };
}

/**
 * What is wrong with each of several answers to one problem, if anything. An answer must be feasible. It is optimal if
 * its own multipliers prove it, or if its objective matches that of an answer so proved: a right x is not failed for
 * its multipliers.
 */
export function faultsOf(answers: Quality[], tolerance: number): (string | undefined)[] {
  const allowed = SLACK * tolerance;
  const excess = (quality: Quality) => (["primal", "dual", "gap"] as const).find((key) => !(quality[key] <= allowed));
  const proved = answers.filter((quality) => !excess(quality)).map(({ objective }) => objective);
  return answers.map((quality) => {
    const key = excess(quality);
    if (!key) return undefined;
    if (Number.isNaN(quality[key])) return "no finite answer";
    if (key === "primal" || proved.length === 0) return `${key} error ${quality[key].toExponential(1)}`;
    const error = Math.min(...proved.map((value) => Math.abs(quality.objective - value) / (1 + Math.abs(value))));
    return error <= allowed ? undefined : `objective error ${error.toExponential(1)}`;
  });
}
