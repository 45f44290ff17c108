// The draft in the units of the relaxation. The simplex method's tolerances are absolute, so everything should be about 1.
import { type Problem, UnitChoice } from "../../generated/kernels.js";
import { storedEntries } from "../../linalg/matrix.js";
import { newScaledProblem, newUnits } from "../../model/scaling.js";
import type { Arena } from "../../runtime/arena.js";
import { type Draft, problemOf } from "./draft.js";

/** A side is uncertain by this share of the fixed variables' terms in its row: a few roundings. */
const FIXED_ROUNDING = 4 * Number.EPSILON;
/** In the new units, an uncertainty below this is far within every tolerance, and an equality stays one. */
const HARMLESS = 1e-14;

export interface Equilibrated {
  problem: Problem;
  /** The draft's x is origins + units∘x̂. Only a fixed variable has an origin other than 0. */
  origins: number[];
  units: Float64Array;
  /** The draft's y is rowUnits∘ŷ. */
  rowUnits: Float64Array;
  /** The draft's objective is costUnit × (the problem's + constant). */
  costUnit: number;
  constant: number;
  /** The smallest term of the draft's objective at x̂ = 1 or at x = 1. A far bound can make the first huge. */
  leastCost: number;
}

/** The draft's objective at its origins. */
function objectiveAt({ P, q, constant }: Draft, origins: number[]): number {
  let sum = constant;
  origins.forEach((x, j) => {
    if (x === 0) return;
    for (const [i, value] of P[j]) sum += 0.5 * x * value * origins[i];
    sum += x * q[j];
  });
  return sum;
}

/**
 * Fixed variables have moved into the sides, where their rounding no longer shows. Two rows that differ only by that
 * would seem to conflict, so each hard row is widened by it.
 */
function widenSides(arena: Arena, { rows }: Draft, origins: number[], scales: Float64Array, { l, u }: Problem): void {
  rows.forEach(({ line, penalty }, i) => {
    let terms = 0;
    for (const [j, a] of line) terms += Math.abs(a * origins[j]);
    const rounding = FIXED_ROUNDING * terms * scales[i];
    if (penalty < Infinity || rounding < HARMLESS) return;
    arena.set(l, i, arena.get(l, i) - rounding);
    arena.set(u, i, arena.get(u, i) + rounding);
  });
}

export function equilibrate(arena: Arena, draft: Draft): Equilibrated {
  const { kernels } = arena;
  const unscaled = problemOf(arena, draft);
  const { n, m } = unscaled;
  const problem = newScaledProblem(arena, unscaled);
  const chosen = newUnits(arena, unscaled);
  kernels.scaleProblem(unscaled.ref, chosen.ref, UnitChoice.New, problem.ref);
  const [units, rowScales] = [arena.read(chosen.variables, n), arena.read(chosen.rows, m)];
  const origins = draft.lb.map((low, j) => (low === draft.ub[j] ? low : 0));
  widenSides(arena, draft, origins, rowScales, problem);

  // The usual units make the largest cost 1. Here it should be the typical one, taken as the geometric mean.
  const diagonal = draft.P.map((line, j) => Math.abs(line.get(j) ?? 0));
  const costs = diagonal
    .map((entry, j) => Math.max(Math.abs(arena.get(problem.q, j)), entry * units[j] ** 2 * chosen.cost))
    .filter((cost) => cost > 0);
  const factor = 2 ** -Math.round(costs.reduce((sum, cost) => sum + Math.log2(cost), 0) / (costs.length || 1));
  kernels.scale(n, factor, problem.q, problem.q);
  kernels.scale(m, factor, problem.penalty, problem.penalty);
  kernels.scale(storedEntries(arena, problem.P), factor, problem.P.values, problem.P.values);
  const costUnit = 1 / (factor * chosen.cost);

  const penalties = draft.rows.map(({ penalty }) => penalty);
  const terms = [...costs.map((cost) => cost / chosen.cost), ...draft.q, ...diagonal, ...penalties];
  return {
    problem,
    origins,
    units,
    rowUnits: rowScales.map((scale) => scale * costUnit),
    costUnit,
    constant: objectiveAt(draft, origins) / costUnit,
    leastCost: terms.reduce((least, term) => Math.min(least, Math.abs(term) || least), 1 / chosen.cost),
  };
}
