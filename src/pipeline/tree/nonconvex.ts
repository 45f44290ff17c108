// The set-up for a nonconvex objective: which variables need a convex function put below it, and bounds for them.
import { DENSE_LIMIT } from "../../linalg/null-space.js";
import { InputError } from "../../errors.js";
import type { Arena } from "../../runtime/arena.js";
import type { Clock } from "../session/clock.js";
import type { Box } from "./box.js";
import { addTo, type Draft, problemOf } from "./draft.js";
import { takeBounds } from "./lift.js";
import type { ShaperPlan } from "./perspective.js";
import { sessionAside, solveAside } from "./subproblem.js";
import { Underestimator } from "./underestimator.js";

/** The weights tried for the squares of the equalities, as multiples of P's size. */
const WEIGHTS = [2, 100, 1e4];
/** In a larger problem the dense block is kept to the nonconvex parts. */
const MOST_TIED = 500;
/** What a bound found by a linear program is widened by, of the size of its solution. */
const SLACK = 1e-7;

/** The free variables of each connected part of P that is not plainly convex. */
function findMembers({ P, rows, lb, ub }: Draft): number[] {
  const isFree = (j: number): boolean => lb[j] < ub[j];
  const surplus = (j: number): number =>
    [...P[j]].reduce((sum, [i, value]) => sum + (i === j ? value : -Math.abs(value) * +isFree(i)), 0);
  const members = new Set([...P.keys()].filter((j) => isFree(j) && surplus(j) < 0));
  // Curvature that an equality ties to them may make up for what they lack.
  for (const { line, l, u } of P.length <= MOST_TIED ? rows : []) {
    const tied = l === u ? [...line.keys()].filter((j) => isFree(j) && P[j].size > 0) : [];
    if (tied.some((j) => members.has(j))) for (const j of tied) members.add(j);
  }
  for (const j of members) for (const i of P[j].keys()) if (isFree(i)) members.add(i);
  return [...members].sort((a, b) => a - b);
}

/** Gives the members the bounds that the rows imply. Returns false if the rows conflict. */
function deriveBounds(arena: Arena, draft: Draft, box: Box, members: number[], clock: Clock): boolean {
  const rows = draft.rows.filter(({ penalty }) => penalty === Infinity);
  const program = problemOf(arena, { ...draft, rows, P: draft.P.map(() => new Map()) });
  for (const j of members) {
    for (const sign of [1, -1]) {
      if (Number.isFinite(sign > 0 ? box.lower(j) : box.upper(j)) || !rows.some(({ line }) => line.has(j))) continue;
      arena.view(program.q, program.n).fill(0)[j] = sign;
      const feasible = arena.scratch((scratch) => {
        const { status, session, shift } = solveAside(scratch, program, clock);
        const end = arena.get(session.iterate.answer.x, j);
        const { primalSize, gap } = session.iterate.check.measures;
        const slack = SLACK * primalSize + Math.abs(gap);
        if (status === "optimal") box.confine(j, sign > 0 ? end - slack : -Infinity, sign > 0 ? Infinity : end + slack);
        return !shift;
      });
      if (!feasible || !box.propagate()) return false;
    }
  }
  for (const j of members) takeBounds(draft, box, j);
  return true;
}

/** The draft's objective plus ½ρ(a'x − b)² for each equality among the members, which is the same where they hold. */
function withSquares(draft: Draft, members: number[], weight: number): Draft | undefined {
  const { lb, ub } = draft;
  const widths = new Map(
    members.map((j) => [j, ub[j] - lb[j] < Infinity ? Math.max(ub[j] - lb[j], 0.01 * Math.abs(ub[j])) : 1]),
  );
  const length = (line: Map<number, number>): number =>
    [...line].reduce((sum, [j, a]) => sum + (a * (widths.get(j) ?? 0)) ** 2, 0);
  const equalities = draft.rows.filter(
    ({ line, l, u, penalty }) =>
      l === u &&
      penalty === Infinity &&
      line.size > 1 &&
      length(line) > 0 &&
      [...line.keys()].every((j) => widths.has(j) || lb[j] === ub[j]),
  );
  if (equalities.length === 0) return undefined;
  const size = Math.sqrt(
    members.reduce((sum, j) => sum + widths.get(j)! ** 2 * length(draft.P[j]), 0) / members.length,
  );
  const next = { ...draft, P: draft.P.map((line) => new Map(line)), q: [...draft.q] };
  for (const { line, l } of equalities) {
    const rho = (weight * size) / length(line);
    next.constant += 0.5 * rho * l * l;
    for (const [j, a] of line) {
      next.q[j] -= rho * l * a;
      for (const [i, b] of line) addTo(next.P[j], i, rho * (a * b));
    }
  }
  return next;
}

/** So P needs a diagonal only on the null space of the equalities. A large weight is used only if it then needs none. */
function addSquares(arena: Arena, draft: Draft, members: number[], clock: Clock): void {
  const trials = WEIGHTS.flatMap((weight) => withSquares(draft, members, weight) ?? []);
  const isConvex = (trial: Draft, ub: number[]): boolean =>
    arena.scratch((scratch) =>
      sessionAside(scratch, problemOf(scratch, { ...trial, ub }), clock, { presolve: false }).isConvex(),
    );
  const boundedFixed = draft.ub.map((high, j) => (high - draft.lb[j] < Infinity ? draft.lb[j] : high));
  Object.assign(
    draft,
    trials.find((trial) => isConvex(trial, draft.ub)) ?? trials.find((trial) => isConvex(trial, boundedFixed)),
  );
}

/** Undefined if the rows conflict. */
export function planUnderestimator(
  arena: Arena,
  draft: Draft,
  box: Box,
  clock: Clock,
  names?: readonly string[],
): ShaperPlan | undefined {
  let members = findMembers(draft);
  if (members.length > DENSE_LIMIT) {
    throw new InputError(
      `"branch-and-bound" takes up to ${DENSE_LIMIT} variables in the nonconvex part of P; this problem has ${members.length}. For a local optimum of a continuous problem, leave the method out.`,
    );
  }
  if (!deriveBounds(arena, draft, box, members, clock)) return undefined;
  members = members.filter((j) => draft.lb[j] < draft.ub[j]);
  addSquares(arena, draft, members, clock);
  const free = [...draft.q.keys()].filter((j) => draft.lb[j] < draft.ub[j]);
  const boxOnly =
    draft.rows.length + draft.switches.length === 0 &&
    free.length <= 2 * members.length &&
    free.every((j) => draft.ub[j] - draft.lb[j] < Infinity);
  if (boxOnly) members = free;
  for (const j of members) addTo(draft.P[j], j, 0);
  const refuse = (j: number): never => {
    const name = names ? ` (${JSON.stringify(names[j])})` : "";
    const side = draft.lb[j] === -Infinity ? "lb" : "ub";
    throw new InputError(
      `Variable ${j}${name} needs both bounds, because the objective is not convex in it, and the rows do not bound it. Give a finite ${side}[${j}].`,
    );
  };
  return {
    follows: members,
    build: (relaxation) => new Underestimator(relaxation, draft, members, boxOnly, refuse, clock),
  };
}
