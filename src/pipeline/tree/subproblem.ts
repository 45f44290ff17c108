// The continuous problems that the tree hands to the planner. They share its deadline, and nothing else of its clock.
import type { Measures, Problem } from "../../generated/kernels.js";
import type { Arena } from "../../runtime/arena.js";
import type { Vector } from "../../runtime/handles.js";
import type { Options } from "../../types.js";
import { type Outcome, solveSession } from "../planner/phases.js";
import { Clock } from "../session/clock.js";
import { Session } from "../session/session.js";

/** A few roundings. They matter where the objective is then added to a constant that nearly cancels it. */
const OBJECTIVE_ROUNDING = 8 * Number.EPSILON;

function sessionAside(arena: Arena, problem: Problem, clock: Clock, options: Options = {}): Session {
  const own = new Clock().restart({});
  const session = new Session(arena, problem, options, own);
  own.deadline.at = clock.deadline.at;
  session.iterate.moveTo(undefined);
  return session;
}

/** Solves from x, if that is given. Throws an `Interrupt` at the deadline. */
export function solveAside(arena: Arena, problem: Problem, clock: Clock, options?: Options, x?: Vector): Outcome {
  const session = sessionAside(arena, problem, clock, options);
  if (x) session.iterate.moveTo(x);
  const outcome = solveSession(arena, session, { x: x !== undefined, y: false, feasible: false });
  if (outcome.status === "time-limit") clock.deadline.check();
  return outcome;
}

/** A session that only measures. With no presolve it costs little to set up. */
export function measuringSession(arena: Arena, problem: Problem, clock: Clock, tolerances?: Options): Session {
  return sessionAside(arena, problem, clock, { ...tolerances, presolve: false });
}

export function isConvex(arena: Arena, problem: Problem, clock: Clock): boolean {
  return measuringSession(arena, problem, clock).isConvex();
}

/** The bound that an optimal point of a convex problem proves, less the rounding of its objective. */
export function provenBound({ objective, gap }: Measures): number {
  return objective - Math.max(0, gap) - OBJECTIVE_ROUNDING * Math.abs(objective);
}
