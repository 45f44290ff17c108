// The one loop that runs a plan.
import { decideStatus } from "../../check/verdict.js";
import type { Ending, Method, Start } from "../../methods/task.js";
import { copyPoint, withBounds } from "../../model/problems.js";
import type { Arena } from "../../runtime/arena.js";
import { Interrupt } from "../../runtime/deadline.js";
import type { AttemptName, Status } from "../../types.js";
import { Session } from "../session/session.js";
import { METHODS } from "./methods.js";
import { type Attempt, makePlan } from "./plan.js";
import { descendAlone, searchAgain } from "./starts.js";

/** "conflict" stands for a stall at a point that is not feasible, where the smallest shift is worth looking for. */
export type Finding = Status | "conflict";

/** In typical lengths. */
const FAR = 10;
/** A narrower problem is tried after so many failed attempts at most, since each costs a solve. */
const NARROWINGS = 2;
/** A point that fails by no more than this factor most likely fails by rounding. */
const NEAR_MISS = 1000;

function judge(session: Session, ending: Ending, start: Start): Finding {
  const { iterate } = session;
  if (iterate.serves && iterate.measure() > 1) return "stalled";
  const status = decideStatus(iterate.candidate(ending === "passed"));
  // Far along a ray, a relative tolerance would pass almost any violation. A ray is given with a near point instead.
  const { n, m } = session.problem;
  if (status === "unbounded" && m > 0 && !start.feasible && session.arena.kernels.maxAbs(n, session.point.x) > FAR)
    return "conflict";
  if (status !== "stalled" || iterate.wasFeasible) return status;
  return iterate.ray || (ending === "conflict" && !start.feasible) ? "conflict" : status;
}

function holds(session: Session, needs: Attempt["needs"]): boolean {
  const { bestExcess, check } = session.iterate;
  if (needs === "near-miss") return check.measures.given && bestExcess <= NEAR_MISS && session.isConvex();
  if (needs === "singular") return !session.hessian.definite && session.form.units.curvature > 0 && session.isConvex();
  return !needs || (needs === "definite" ? session.hessian.definite : session.isConvex() === (needs === "convex"));
}

/** Runs a method from the session's point, and goes on from where a single variable can still descend. */
function search(session: Session, method: Method, start: Start, budget: number): Finding | "over-budget" {
  let ending = method.run(start, budget);
  if (ending === "over-budget") return ending;
  let finding = judge(session, ending, start);
  if (ending === "passed") ending = "done";
  if ((finding === "stalled" || finding === "conflict") && session.settle()) finding = judge(session, ending, start);
  if (finding === "stalled" && descendAlone(session, method)) finding = judge(session, (ending = "done"), start);
  if (finding === "local-optimum" && (session.options.starts ?? 1) > 1) {
    session.arena.scratch((scratch) => searchAgain(scratch, session, method));
    finding = judge(session, ending, start);
  }
  return finding;
}

function runAttempt(session: Session, attempt: Attempt, start: Start): Finding | "over-budget" {
  const { clock } = session;
  clock.openAttempt(attempt.method);
  session.iterate.ray = undefined;
  let method: Method | undefined;
  try {
    method = session.methodOnce(attempt.method, METHODS[attempt.method as keyof typeof METHODS]);
    const finding = search(session, method, start, attempt.budget);
    clock.closeAttempt(finding, method.details);
    return finding;
  } catch (error) {
    if (error instanceof Interrupt) clock.closeAttempt(error.status, method?.details);
    throw error;
  }
}

/**
 * A priced-out cost or a far too wide box can drown the rest of a problem in rounding, and only an attempt's answer
 * shows which they are. So the attempt is made again without them. The verdict is still on the whole problem.
 */
function runNarrower(arena: Arena, session: Session, attempt: Attempt): Status | undefined {
  const { form, iterate, options, clock, observer } = session;
  const { n } = form.original;
  const [lb, ub] = [arena.vector(n), arena.vector(n)];
  if (!(iterate.measure() < Infinity && arena.kernels.narrowBounds(iterate.check.measures.ref, lb, ub)))
    return undefined;
  const narrower = new Session(arena, withBounds(arena, form.original, lb, ub), options, clock);
  narrower.begin(options, observer);
  narrower.iterate.moveTo(undefined);
  const finding = runAttempt(narrower, attempt, { x: false, y: false, feasible: true });
  if (finding !== "optimal" && finding !== "local-optimum") return "stalled";
  session.excess();
  const { x, y } = narrower.iterate.answer;
  iterate.moveNear(x, y);
  if (session.excess() > 1) session.polish();
  return decideStatus(iterate.candidate());
}

/** Makes attempts until the check accepts an answer or a conflict is suspected, and leaves the best point in the session. */
export function runPlan(session: Session, start: Start, plan = makePlan(session, start)): Finding {
  const { iterate, problem, point } = session;
  const warm = start.x || start.y;
  let made = 0;
  let narrowings = 0;
  let gaveWay = false;
  let stalledCold: AttemptName[] | undefined;
  if (warm) copyPoint(session.arena, problem, point, iterate.start());
  for (let k = 0; k < plan.length; k++) {
    const attempt = plan[k];
    if ((attempt.start === "cold" && stalledCold?.includes(attempt.method)) || !holds(session, attempt.needs)) continue;
    const from = made++ === 0 ? start : restart(session, attempt, start, gaveWay);
    const finding = runAttempt(session, attempt, from);
    gaveWay = finding === "over-budget";
    if (finding === "over-budget") continue;
    session.solvedBy = attempt.method;
    if (finding !== "stalled") return finding;
    if (!from.x && !from.y) (stalledCold ??= []).push(attempt.method);
    if (narrowings === NARROWINGS || iterate.serves) continue;
    const status = session.arena.scratch((scratch) => runNarrower(scratch, session, attempt));
    if (status === "optimal" || status === "local-optimum") return status;
    if (status) narrowings++;
  }
  session.settle();
  return "stalled";
}

/** Moves the point to where a later attempt starts. The one before it either `gaveWay`, or stalled. */
function restart(session: Session, attempt: Attempt, given: Start, gaveWay: boolean): Start {
  const { arena, iterate, problem, point } = session;
  const { feasible } = given;
  const fromGiven = attempt.start === "given" || attempt.start === "handed";
  if (fromGiven && (given.x || given.y)) {
    copyPoint(arena, problem, iterate.start(), point);
    return given;
  }
  if (attempt.start === "handed" && gaveWay && session.isConvex()) return { x: true, y: true, feasible, rough: true };
  if (fromGiven || attempt.start === "cold") {
    session.form.load(point);
    return { x: false, y: false, feasible };
  }
  session.settle();
  if (attempt.start === "best-x") arena.kernels.fill(problem.m, 0, point.y);
  return { x: true, y: attempt.start === "best", feasible };
}
