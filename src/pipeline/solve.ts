// input → one canonical problem → scaling, presolve → a plan of methods → back to the caller's units → the check → the result
import { isDiscrete } from "../input/choices.js";
import { givesStart, readOptions } from "../input/options.js";
import {
  type CanonicalProblem,
  convexifyIf,
  EACH_ROW,
  EACH_VARIABLE,
  outlineProblem,
  type ProblemOutline,
  readAllButMatrices,
  readMatrices,
} from "../input/problem.js";
import { listOf, readVector } from "../input/values.js";
import type { Start } from "../methods/task.js";
import type { Arena } from "../runtime/arena.js";
import { Interrupt } from "../runtime/deadline.js";
import type { Engine } from "../runtime/engine.js";
import type { Options, Result } from "../types.js";
import { solveSession } from "./planner/phases.js";
import { opensWithDual } from "./planner/plan.js";
import { observe } from "./result/progress.js";
import { writeOptimum, writeResult } from "./result/result.js";
import { Clock } from "./session/clock.js";
import { Session } from "./session/session.js";
import { takeWorkspace, type Workspace } from "./session/workspaces.js";
import { asOneNode, solveByTree } from "./tree/solve.js";

const COLD: Start = { x: false, y: false, feasible: false };

export function loadStart(session: Session, options: Options): Start {
  if (!givesStart(options)) {
    session.iterate.moveTo(undefined);
    return COLD;
  }
  const { x0, y0, z0 } = options;
  const { original } = session.form;
  const { n, m } = original;
  session.arena.scratch((scratch) => {
    let x = x0 && readVector(scratch, "x0", listOf("x0", x0, n, EACH_VARIABLE));
    const z = z0 && readVector(scratch, "z0", listOf("z0", z0, n, EACH_VARIABLE));
    if (z && !x) scratch.kernels.startFromMultipliers(original.ref, z, (x = scratch.vector(n)));
    session.iterate.moveTo(x, y0 && readVector(scratch, "y0", listOf("y0", y0, m, EACH_ROW)));
  });
  return { x: x0 !== undefined || z0 !== undefined, y: y0 !== undefined, feasible: false };
}

/** Solves a session whose clock is running and whose start is loaded. */
export function solveLoaded(session: Session, canonical: CanonicalProblem, options: Options, start: Start): Result {
  const { choices } = canonical;
  try {
    if (options.method === "branch-and-bound" || (choices && isDiscrete(choices)))
      return solveByTree(session, canonical, options, start);
    session.begin(options, options.onProgress && observe(options.onProgress, canonical));
    const result = writeResult(solveSession(session.passing, session, start), canonical);
    // A program that builds its `variableTypes` reads `bound` and `nodes` even when all are continuous.
    return choices ? asOneNode(result, canonical.sense) : result;
  } finally {
    session.end();
  }
}

/** Reading so many entries takes about a millisecond. */
const WATCHED_FROM = 2 ** 18;

/**
 * Whether a time limit may cut the reading short. A result is always measured, and only x = 0 can be measured without
 * the matrices. A tree also promises a bound.
 */
function mayStopReading(
  arena: Arena,
  { P, A }: ProblemOutline,
  { problem, choices }: CanonicalProblem,
  options: Options,
): boolean {
  if (options.timeLimit === undefined || P.entries + A.entries < WATCHED_FROM) return false;
  if (choices || options.method === "branch-and-bound") return false;
  const { n, lb, ub } = problem;
  const start = arena.vector(n);
  arena.kernels.project(n, lb, ub, start);
  return !givesStart(options) && arena.kernels.maxAbs(n, start) === 0;
}

/** The result at x = 0, for a problem whose matrices are still empty. */
function unreadResult(arena: Arena, canonical: CanonicalProblem, options: Options, clock: Clock): Result {
  const session = new Session(arena, canonical.problem, { ...options, presolve: false }, clock);
  session.iterate.moveTo(undefined);
  return writeResult({ status: "time-limit", session }, canonical);
}

const suitsShortcut = ({ problem, choices }: CanonicalProblem, options: Options): boolean =>
  !choices && !options.onProgress && !givesStart(options) && opensWithDual(problem, options);

function solveIn(arena: Arena, workspace: Workspace | undefined, outline: ProblemOutline, options: Options): Result {
  const clock = (workspace?.clock ?? new Clock()).restart(options);
  const canonical = readAllButMatrices(arena, outline, workspace?.room);
  try {
    const watched = mayStopReading(arena, outline, canonical, options);
    readMatrices(arena, outline, canonical, workspace?.room, watched ? clock.deadline : undefined);
  } catch (error) {
    if (error instanceof Interrupt) return unreadResult(arena, canonical, options, clock);
    throw error;
  }
  convexifyIf(options.convexify, arena, canonical);
  const { problem } = canonical;
  const kept = workspace?.holds(problem, options) ? workspace : undefined;
  const shortcut = suitsShortcut(canonical, options) ? kept?.keptShortcut() : undefined;
  if (shortcut?.proves(options, clock)) return writeOptimum(shortcut, canonical, clock);
  const session = kept ? kept.keptSession(options) : new Session(arena, problem, options, clock);
  return solveLoaded(session, canonical, options, loadStart(session, options));
}

export function solveOn(engine: Engine, source: unknown, givenOptions: unknown): Result {
  const options = readOptions(givenOptions);
  const outline = outlineProblem(source);
  const arena = engine.open();
  let workspace: Workspace | undefined;
  try {
    workspace = takeWorkspace(arena.heap, outline);
    return solveIn(arena, workspace, outline, options);
  } finally {
    if (workspace) workspace.busy = false;
    engine.close(arena);
  }
}
