// A closest feasible problem has no interior, and a change in the last digits of the shift can move its solution far.
// The penalty form, minimise f(x) + ‖s‖²/2ε subject to l ≤ Ax + s ≤ u, has neither fault. Its x, y and z solve the
// problem that is shifted by its own s, which tends to the smallest shift as ε falls, while y = −s/ε grows.
import { isNearlySmallestShift, measureShift } from "../../check/shift.js";
import type { Conflict } from "../../check/verdict.js";
import type { Point } from "../../generated/kernels.js";
import { newtonWork } from "../../methods/cost.js";
import { FROM_FEASIBLE } from "../../methods/task.js";
import { closestFeasibleProblem, penaltyProblem } from "../../model/shift.js";
import type { Arena } from "../../runtime/arena.js";
import { from, type Vector } from "../../runtime/handles.js";
import type { AttemptReport, Options } from "../../types.js";
import { Session } from "../session/session.js";
import { type Attempt, makePlan } from "./plan.js";
import { runPlan } from "./run.js";

/**
 * The terms of A'y over the objective's forces, which set ε. Below these the shift is not stationary to seven digits,
 * and above them rounding leaves the balance of forces fewer than six.
 */
const MULTIPLIER_SIZES = [1e8, 1e9, 1e10];
/** In Newton iterations: a dozen hard solves by the interior point. */
const PATIENCE = 500;

/** The caller's tolerances are for the residuals of another problem. A shift needs relative accuracy. */
export function auxiliaryOptions(options: Options): Options {
  return { ...options, absoluteTolerance: undefined, relativeTolerance: undefined, activeSet: undefined, starts: 1 };
}

/** The plan with a budget for the augmented Lagrangian, which can go on for minutes on an ill-posed problem. */
export function boundedPlan(session: Session): readonly Attempt[] {
  const plan = makePlan(session, FROM_FEASIBLE);
  if ((session.options.method ?? "auto") !== "auto") return plan;
  const budget = PATIENCE * newtonWork(session.arena, session.problem);
  return plan.map((attempt) => (attempt.method === "augmented-lagrangian" ? { ...attempt, budget } : attempt));
}

export function endedByBound({ method, outcome }: AttemptReport): boolean {
  return method === "augmented-lagrangian" && outcome === "over-budget";
}

/** A problem shifted by `shift`, in a session whose point is the answer. */
export interface Nearby {
  session: Session;
  shift: Vector;
}

/** What an answer of the penalty form says of the caller's problem. */
function readAnswer(arena: Arena, { form, options, clock }: Session, { x, y, z }: Point): Nearby {
  const { original, units } = form;
  const shift = arena.vector(original.m);
  arena.kernels.copy(original.m, from(x, original.n), shift);
  const problem = closestFeasibleProblem(arena, original, shift);
  const session = new Session(arena, problem, { ...options, presolve: false }, clock, units);
  session.iterate.moveTo(x, y, z);
  session.iterate.measure();
  return { session, shift };
}

/** Looks for a nearly smallest shift whose problem is solved. P is convex, and the point of `session` is the witness. */
export function solveByPenalty(arena: Arena, session: Session, conflict: Conflict): Nearby | undefined {
  const { clock, observer, iterate } = session;
  const { original, units } = session.form;
  const options = auxiliaryOptions(session.options);
  const isShort = ({ session: { iterate }, shift }: Nearby): boolean =>
    isNearlySmallestShift(arena, original, units, iterate.answer.x, shift, conflict.shift);
  const isSolved = ({ session: { iterate } }: Nearby): boolean => iterate.check.passesButForRounding(iterate.answer);
  const pull = arena.scratch(
    (scratch) => measureShift(scratch, original, units, conflict.witness, conflict.shift).pullSize,
  );
  iterate.measure();
  const force = iterate.check.measures.dualSize || 1;

  const solveWith = (scratch: Arena, weight: number): Nearby | undefined => {
    const penalized = new Session(scratch, penaltyProblem(scratch, original, weight), options, clock);
    const { answer } = penalized.iterate;
    const holds = (test: (nearby: Nearby) => boolean): boolean =>
      scratch.scratch((inner) => test(readAnswer(inner, session, answer)));
    penalized.begin(options, observer && (() => observer(session)));
    penalized.iterate.moveTo(undefined);
    // No further attempt can shorten a shift that ε has made too long.
    penalized.iterate.serves = () => holds((nearby) => isSolved(nearby) || !isShort(nearby));
    runPlan(penalized, FROM_FEASIBLE, boundedPlan(penalized));
    penalized.iterate.measure();
    return holds((nearby) => isShort(nearby) && isSolved(nearby)) ? readAnswer(arena, session, answer) : undefined;
  };

  for (const size of MULTIPLIER_SIZES) {
    const weight = (size * force) / pull;
    const found = weight < Infinity && arena.scratch((scratch) => solveWith(scratch, weight));
    if (found) return found;
  }
  return undefined;
}
