// The set-up for a nonconvex objective: which variables need a convex function put below it, and bounds for them.
// Those variables are called the members.
import { DENSE_LIMIT } from "../../linalg/null-space.js";
import { InputError } from "../../errors.js";
import type { Arena } from "../../runtime/arena.js";
import type { Clock } from "../session/clock.js";
import { type Box, takeBounds } from "./box.js";
import { addTo, type Draft, type Line, problemOf, rowsOnly } from "./draft.js";
import type { ShaperPlan } from "./shaper.js";
import { isConvex, solveAside } from "./subproblem.js";
import { Underestimator } from "./underestimator.js";

/** The weights tried for the squares of the equalities, as multiples of P's size. A larger one costs more digits. */
const WEIGHTS = [2, 100, 1e4];
/** Up to so many variables, those that an equality ties to a member join too. Beyond that the dense block would cost too much. */
const MOST_TIED = 500;
/** A bound found by a linear program is widened by this share of its solution's size: ten times the accuracy of that. */
const SLACK = 1e-7;
/** A range counts as at least this share of its distance from zero, or its square's weight would lose all digits. */
const LEAST_WIDTH = 0.01;
/** An equality gets no square if its free variables move it by less than this share of its side's terms, whose rounding the square would magnify. */
const LEAST_LENGTH = 1e-6;
/** A range is far if its own term is this many times another member's largest. The margin of d then hides that member's part. */
const FAR = 1e3;
/** The objective must stay convex in the far members with only this share of their diagonal, or the others' d would be huge. */
const CLEARLY_CONVEX = 0.99;

/** The free variables of each connected part of P that is not plainly convex, by having a dominant diagonal. */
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
  const program = rowsOnly(arena, { ...draft, rows });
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

/** An equality a'x = b in the free variables alone, with the squared length of a over their widths. */
interface Equality {
  line: Line;
  side: number;
  length: number;
}

const lengthOver = (line: Line, widths: Line): number =>
  [...line].reduce((sum, [j, a]) => sum + (a * (widths.get(j) ?? 0)) ** 2, 0);

/** How far each member is likely to move, for weighing the squares. */
function widthsOf({ lb, ub }: Draft, members: number[], farRanges: Line): Line {
  const widthOf = (j: number): number => {
    if (farRanges.has(j)) return farRanges.get(j)! / Math.sqrt(FAR);
    return ub[j] - lb[j] < Infinity ? Math.max(ub[j] - lb[j], LEAST_WIDTH * Math.abs(ub[j])) : 1;
  };
  return new Map(members.map((j) => [j, widthOf(j)]));
}

/** The hard equalities whose free variables are all members. `widths` has an entry for each member. */
function equalitiesAmong({ rows, lb, ub }: Draft, widths: Line): Equality[] {
  return rows.flatMap((row) => {
    if (row.l !== row.u || row.penalty < Infinity) return [];
    const line: Line = new Map();
    let [side, terms] = [row.l, Math.abs(row.l)];
    for (const [j, a] of row.line) {
      if (widths.has(j)) line.set(j, a);
      else if (lb[j] < ub[j]) return [];
      else [side, terms] = [side - a * lb[j], terms + Math.abs(a * lb[j])];
    }
    const length = lengthOver(line, widths);
    return line.size > 1 && Math.sqrt(length) > LEAST_LENGTH * terms ? [{ line, side, length }] : [];
  });
}

/** The draft's objective plus ½ρ(a'x − b)² for each equality among the members, which is the same where they hold. */
function withSquares(draft: Draft, widths: Line, weight: number): Draft | undefined {
  const equalities = equalitiesAmong(draft, widths);
  if (equalities.length === 0) return undefined;
  const next = { ...draft, P: draft.P.map((line) => new Map(line)), q: [...draft.q] };
  for (const { line, side, length } of equalities) {
    // P's size is taken from the equality's own columns, or one wide variable elsewhere would make every square huge.
    const squares = [...line.keys()].map((j) => widths.get(j)! ** 2 * lengthOver(draft.P[j], widths));
    const size = Math.sqrt(squares.reduce((a, b) => a + b) / line.size);
    const rho = (weight * size) / length;
    next.constant += 0.5 * rho * side * side;
    for (const [j, a] of line) {
      next.q[j] -= rho * side * a;
      for (const [i, b] of line) addTo(next.P[j], i, rho * (a * b));
    }
  }
  return next;
}

/**
 * With the squares, P needs a diagonal only on the null space of the equalities. The weight is the least that makes P
 * convex. Failing that it is the least that makes P convex in the variables without bounds, which no diagonal can help.
 */
function addSquares(arena: Arena, draft: Draft, widths: Line, clock: Clock): void {
  const trials = WEIGHTS.flatMap((weight) => withSquares(draft, widths, weight) ?? []);
  const firstConvex = (ub: number[]): Draft | undefined =>
    trials.find((trial) => arena.scratch((scratch) => isConvex(scratch, problemOf(scratch, { ...trial, ub }), clock)));
  const boundedFixed = draft.ub.map((high, j) => (high - draft.lb[j] < Infinity ? draft.lb[j] : high));
  Object.assign(draft, firstConvex(draft.ub) ?? firstConvex(boundedFixed));
}

/**
 * The loss to the relaxation grows with the square of the widest range, so a bound that is only a large number does
 * harm. Such members need no bounds if the objective is clearly convex in them all. Returns the range that is far for each.
 */
function findFarRanges(arena: Arena, draft: Draft, members: number[], clock: Clock): Map<number, number> {
  const { P, lb, ub } = draft;
  const rangeOf = (j: number): number => (ub[j] - lb[j] < Infinity ? ub[j] - lb[j] : 0);
  const largestTerm = (j: number): number =>
    [...P[j]].reduce((most, [i, value]) => Math.max(most, Math.abs(value) * rangeOf(i) * rangeOf(j)), 0);
  const terms = Float64Array.from(members, largestTerm)
    .filter((term) => term > 0)
    .sort();
  // Beside a member that is nearly fixed, all the others are far. The median is then a better measure.
  for (const ordinary of [terms[0], terms[(terms.length - 1) >> 1]]) {
    const limits = members.map((j): [number, number] => [j, Math.sqrt((FAR * ordinary) / P[j].get(j)!)]);
    const far = new Map(limits.filter(([j, limit]) => rangeOf(j) > limit));
    if (far.size === 0) break;
    const trial = {
      ...draft,
      P: P.map((line, j) => (far.has(j) ? new Map(line).set(j, CLEARLY_CONVEX * line.get(j)!) : line)),
      ub: ub.map((high, j) => (rangeOf(j) > 0 && !far.has(j) ? lb[j] : high)),
    };
    if (arena.scratch((scratch) => isConvex(scratch, problemOf(scratch, trial), clock))) return far;
  }
  return new Map();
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
  const free = [...draft.q.keys()].filter((j) => draft.lb[j] < draft.ub[j]);
  // In a plain box the bound needs no simplex method, if all the variables are members. That is worth doubling them.
  const boxOnly =
    draft.rows.length + draft.switches.length === 0 &&
    free.length <= 2 * members.length &&
    free.every((j) => draft.ub[j] - draft.lb[j] < Infinity);
  if (boxOnly) members = free;
  const farRanges = boxOnly ? new Map() : findFarRanges(arena, draft, members, clock);
  addSquares(arena, draft, widthsOf(draft, members, farRanges), clock);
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
    build: (relaxation) => new Underestimator(relaxation, draft, { members, boxOnly, farRanges, refuse }, clock),
  };
}
