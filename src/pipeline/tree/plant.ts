// The set-up: from the caller's problem, through a draft, to the relaxation that the search works on.
import type { Problem } from "../../generated/kernels.js";
import { type Choices, isSemi, isWhole } from "../../input/choices.js";
import type { CanonicalProblem } from "../../input/problem.js";
import { withBounds } from "../../model/problems.js";
import type { Arena } from "../../runtime/arena.js";
import type { Clock } from "../session/clock.js";
import { boxOf } from "./box.js";
import { draftOf } from "./draft.js";
import { Leaf } from "./leaf.js";
import { planUnderestimator } from "./nonconvex.js";
import { planPerspective } from "./pairs.js";
import { Reading } from "./reading.js";
import { Relaxation } from "./relaxation.js";
import { foldResiduals } from "./residuals.js";
import type { Shaper } from "./shaper.js";
import { objectiveGrain, strengthen } from "./strengthen.js";
import { isConvex } from "./subproblem.js";
import { addSwitches, countedVariables } from "./switches.js";

/** What rounding can hide, as a share of the smallest cost. It matters where the objective and all its terms vanish. */
const COST_ROUNDING = 1e-14;
/** A square that the set-up has multiplied out cancels against its constant, and leaves about this share of that. */
const SQUARE_ROUNDING = 2e-13;

export interface Tree {
  relaxation: Relaxation;
  reading: Reading;
  shaper: Shaper;
  leaf: Leaf;
  /** What the objective is a multiple of, or 0. */
  grain: number;
  /** The least difference of the objective that the relaxation can tell from rounding. */
  rounding: number;
  /** The like for the squares of equalities. They are no terms of the caller's, so this does not excuse a gap. */
  blur: number;
  /** Gives a point the values of the variables that the relaxation leaves out, if there are any. */
  complete?: (x: Float64Array) => void;
}

/** The problem with each variable free to take any value between its allowed ones. */
export function relax(arena: Arena, problem: Problem, { variableTypes }: Choices): Problem {
  const [lb, ub] = [arena.read(problem.lb, problem.n), arena.read(problem.ub, problem.n)];
  variableTypes.forEach((type, j) => {
    if (isSemi(type)) [lb[j], ub[j]] = [Math.min(lb[j], 0), Math.max(ub[j], 0)];
    if (type === "binary" && lb[j] <= 1 && ub[j] >= 0) [lb[j], ub[j]] = [Math.max(lb[j], 0), Math.min(ub[j], 1)];
  });
  return withBounds(arena, problem, arena.vectorOf(lb), arena.vectorOf(ub));
}

/** Undefined if the set-up already shows that no point is allowed. */
export function plant(
  arena: Arena,
  { problem, variableNames }: CanonicalProblem,
  relaxed: Problem,
  choices: Choices,
  clock: Clock,
): Tree | undefined {
  const { variableTypes, cardinality } = choices;
  const { n } = problem;
  clock.deadline.check();
  const draft = draftOf(arena, relaxed, variableTypes.map(isWhole));
  if (variableTypes.some((type, j) => type === "binary" && (draft.lb[j] > 1 || draft.ub[j] < 0))) return undefined;
  const convex = arena.scratch((scratch) => isConvex(scratch, relaxed, clock));
  const grain = objectiveGrain(draft);
  const complete = convex ? foldResiduals(draft, countedVariables(choices)) : undefined;
  const plan = arena.scratch((scratch) => {
    addSwitches(scratch, draft, choices, arena.read(problem.lb, n), arena.read(problem.ub, n));
    clock.deadline.check();
    const box = boxOf(scratch, draft);
    if (!box.propagate() || !strengthen(draft, box)) return undefined;
    return convex
      ? planPerspective(scratch, draft, box, clock)
      : planUnderestimator(scratch, draft, box, clock, variableNames);
  });
  if (!plan) return undefined;
  clock.deadline.check();
  const relaxation = new Relaxation(arena, draft, plan.follows, clock);
  // The squares are those of a fit's residuals if the problem is convex, and else those of its equalities.
  const squares = SQUARE_ROUNDING * draft.constant;
  return {
    relaxation,
    reading: new Reading(relaxation, n, cardinality),
    shaper: plan.build(relaxation),
    leaf: new Leaf(problem, relaxation, draft.switches, clock),
    grain,
    rounding: COST_ROUNDING * relaxation.leastCost + (convex ? squares : 0),
    blur: convex ? 0 : squares,
    complete,
  };
}
