// The phases of a solve: the problem itself and, if its rows seem to conflict, the smallest shift and the closest
// feasible problem. Every phase is a quadratic program, solved by the method that the caller asked for.
import type { FirstOrderCheck } from "../../check/first-order.js";
import { isRay } from "../../check/ray.js";
import { isSmallestShift } from "../../check/shift.js";
import { type Conflict, decideStatus } from "../../check/verdict.js";
import type { Point } from "../../generated/kernels.js";
import { FROM_FEASIBLE, type Start } from "../../methods/task.js";
import { closestFeasibleProblem, smallestShiftProblem } from "../../model/shift.js";
import type { Arena } from "../../runtime/arena.js";
import { Interrupt } from "../../runtime/deadline.js";
import type { Vector } from "../../runtime/handles.js";
import type { Status } from "../../types.js";
import { Session } from "../session/session.js";
import { requireFit } from "./methods.js";
import { auxiliaryOptions, boundedPlan, endedByBound, solveByPenalty } from "./penalty.js";
import type { Attempt } from "./plan.js";
import { runPlan } from "./run.js";

export interface Outcome {
  status: Status;
  /** Whose point is the answer: the caller's problem's or, if that is infeasible, the closest feasible problem's. */
  session: Session;
  /** The check that gave the status, if it is not that session's. */
  check?: FirstOrderCheck;
  /** The session's `answer` and its measures are already final, and there is no ray. */
  judged?: boolean;
  shift?: Vector;
  /** With a shift: how the closest feasible problem ended. "nearly-solved" means that its penalty form gave the answer. */
  closest?: Status | "nearly-solved";
  /** A proven shift, if a limit came before the closest feasible problem was solved. Only the message tells of it. */
  unusedShift?: Vector;
  /** In place of the status's usual sentence. */
  message?: string;
}

/** A point this many typical lengths out is a worse start than none: its rounding alone would drown the shift. */
const RUNAWAY = 1e7;
/** A multiplier below this share of the largest is tried as noise if the shift fails with it. */
const NOISE_LEVELS = [0, 1e-14, 1e-10];

function measureFeasible({ arena, form, iterate }: Session, x: Vector): boolean {
  arena.kernels.copy(form.original.n, x, iterate.answer.x);
  iterate.check.measure(iterate.answer);
  return iterate.wasFeasible;
}

/** The point nearest to feasible, and the shift if one is proven. */
function findShift(arena: Arena, session: Session): { witness: Vector; shift?: Vector } {
  const { clock, observer } = session;
  const { original, units } = session.form;
  const { kernels } = arena;
  const [witness, shift] = [arena.vector(original.n), arena.vector(original.m)];
  const options = auxiliaryOptions(session.options);
  return arena.scratch((scratch) => {
    const problem = smallestShiftProblem(scratch, original);
    const nearest = new Session(scratch, problem, options, clock);
    nearest.begin(options, observer && (() => observer(session)));
    const start = scratch.vector(problem.n);
    session.iterate.measure();
    const ranAway = session.iterate.ray || !(kernels.maxAbs(original.n, session.point.x) < RUNAWAY);
    if (!ranAway) kernels.copy(original.n, session.iterate.answer.x, start);
    nearest.iterate.moveTo(start);
    const proves = ({ x, y }: Point): boolean =>
      NOISE_LEVELS.some((noise) => {
        kernels.shiftFromMultipliers(original.ref, y, noise * kernels.maxAbs(problem.m, y), shift);
        return isSmallestShift(arena, original, units, x, shift);
      });
    nearest.iterate.serves = (answer) => proves(answer) || measureFeasible(session, answer.x);
    runPlan(nearest, FROM_FEASIBLE);
    nearest.iterate.measure();
    kernels.copy(original.n, nearest.iterate.answer.x, witness);
    if (!proves(nearest.iterate.answer)) return { witness };
    // Multipliers that are a little off would leave the shifted problem with no feasible point.
    const exact = scratch.vector(original.m);
    kernels.shiftToPoint(original.ref, witness, shift, exact);
    if (isSmallestShift(arena, original, units, witness, exact)) kernels.copy(original.m, exact, shift);
    return { witness, shift };
  });
}

function measureRayFrom(session: Session, x: Vector): boolean {
  const { arena, problem, direction } = session.iterate.candidate();
  return isRay(arena, problem, x, direction!) && measureFeasible(session, x);
}

/** Solves a problem of which `witness` is a feasible point, as far as any is. */
function solveFrom(session: Session, witness: Vector, mustBeFeasible: boolean, plan?: readonly Attempt[]): Status {
  session.iterate.moveTo(witness);
  if (session.iterate.ray && decideStatus(session.iterate.candidate()) === "unbounded") return "unbounded";
  const finding = runPlan(session, FROM_FEASIBLE, plan);
  // Far along a ray, the point has drifted off its rows.
  if (finding === "unbounded" && measureRayFrom(session, witness)) session.iterate.moveTo(witness);
  if (finding !== "conflict" && (finding !== "stalled" || session.wasFeasible)) return finding;
  if (session.iterate.ray || mustBeFeasible) session.iterate.moveTo(witness);
  return decideStatus(session.iterate.candidate());
}

function solveClosest(arena: Arena, session: Session, conflict: Conflict): Outcome {
  const { options, clock, observer } = session;
  const { original, units } = session.form;
  const { shift, witness } = conflict;
  const shifted = new Session(arena, closestFeasibleProblem(arena, original, shift), options, clock, units);
  shifted.begin(options, observer);
  shifted.iterate.ray = session.iterate.ray;
  session.iterate.moveTo(witness);
  const { iterate } = shifted;
  const first = clock.attempts.length;
  let closest = solveFrom(shifted, witness, true, boundedPlan(shifted));
  if (closest === "stalled") {
    const wasCut = clock.attempts.slice(first).some(endedByBound);
    // The penalty form cannot better six digits.
    const isFarOff = !iterate.ray && !iterate.check.hasSixDigits(iterate.candidate().answer);
    const nearby = isFarOff && shifted.isConvex() && solveByPenalty(arena, session, conflict);
    if (nearby) return concludeClosest(session, { ...nearby, closest: "nearly-solved" }, conflict);
    if (wasCut) closest = solveFrom(shifted, witness, true);
  }
  return concludeClosest(session, { session: shifted, shift, closest }, conflict);
}

function concludeClosest(session: Session, solved: Omit<Outcome, "status">, conflict: Conflict): Outcome {
  const { check } = session.iterate;
  // A conflict within the tolerances is none: the same point may pass for the caller's problem.
  const status = decideStatus(
    { ...solved.session.iterate.candidate(), problem: session.form.original, check },
    conflict,
  );
  if (status !== "infeasible") return { status, session: solved.session, check };
  // `infeasible` promises the closest problem's solution too.
  return { ...solved, status: solved.closest === "stalled" ? "stalled" : status };
}

/** `proven` takes the shift as soon as there is one, since a limit may end the phase after it. */
function runPhases(arena: Arena, session: Session, start: Start, proven: Pick<Outcome, "unusedShift">): Outcome {
  requireFit(session);
  const finding = runPlan(session, start);
  if (finding !== "conflict")
    return { status: finding, session, judged: finding !== "stalled" && finding !== "unbounded" };
  const { witness, shift } = findShift(arena, session);
  proven.unusedShift = shift;
  return shift
    ? solveClosest(arena, session, { witness, shift })
    : { status: solveFrom(session, witness, false), session };
}

function runWithinLimits(arena: Arena, session: Session, start: Start): Outcome {
  const proven: Pick<Outcome, "unusedShift"> = { unusedShift: undefined };
  try {
    return runPhases(arena, session, start, proven);
  } catch (error) {
    if (!(error instanceof Interrupt)) throw error;
    session.iterate.ray = undefined;
    session.settle();
    return { status: error.status, session, ...proven };
  }
}

/** `arena` takes what the later phases need, and must outlive the outcome. */
export function solveSession(arena: Arena, session: Session, start: Start): Outcome {
  const outcome = runWithinLimits(arena, session, start);
  // Data near the ends of the range of doubles can overflow in a method.
  if (outcome.judged || outcome.session.iterate.isFinite()) return outcome;
  session.iterate.moveTo(undefined);
  const claims = outcome.shift || outcome.status === "unbounded";
  return { status: claims ? "stalled" : outcome.status, session };
}
