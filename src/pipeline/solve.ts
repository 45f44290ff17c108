// input → one canonical problem → scaling, presolve → a plan of methods → back to the caller's units → the check → the result
import { denseShape } from "../input/dense.js";
import { readOptions } from "../input/options.js";
import {
  type CanonicalProblem,
  convexifyIf,
  EACH_ROW,
  EACH_VARIABLE,
  readDenseProblem,
  readProblem,
} from "../input/problem.js";
import { listOf, readVector } from "../input/values.js";
import type { Start } from "../methods/task.js";
import type { Engine } from "../runtime/engine.js";
import type { Options, Result } from "../types.js";
import { solveSession } from "./planner/phases.js";
import { observe } from "./result/progress.js";
import { writeResult } from "./result/result.js";
import { Clock } from "./session/clock.js";
import { Session } from "./session/session.js";
import { returnWorkspace, takeWorkspace, type Workspace } from "./session/workspaces.js";

const COLD: Start = { x: false, y: false, feasible: false };

export function loadStart(session: Session, { x0, y0, z0 }: Options): Start {
  const { original } = session.form;
  const { n, m } = original;
  if (!x0 && !y0 && !z0) {
    session.iterate.moveTo(undefined);
    return COLD;
  }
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
  session.begin(options, observe(options, canonical));
  return session.arena.scratch((scratch) => writeResult(solveSession(scratch, session, start), canonical));
}

function solveInWorkspace(workspace: Workspace, source: Record<string, unknown>, options: Options): Result | undefined {
  const { arena, problem, clock } = workspace;
  clock.restart(options);
  const canonical = readDenseProblem(arena, source, problem);
  if (!canonical) return undefined;
  convexifyIf(options.convexify, arena, canonical);
  workspace.session?.reload(true, false);
  const session = (workspace.session ??= new Session(arena, problem, options, clock));
  return solveLoaded(session, canonical, options, loadStart(session, options));
}

export function solveOn(engine: Engine, source: unknown, givenOptions: unknown): Result {
  const options = readOptions(givenOptions);
  const shape = options.presolve ? undefined : denseShape(source);
  if (shape) {
    const workspace = takeWorkspace(engine, shape);
    try {
      const result = solveInWorkspace(workspace, source as Record<string, unknown>, options);
      if (result) return result;
    } finally {
      returnWorkspace(engine, workspace);
    }
  }
  const clock = new Clock().restart(options);
  return engine.run((arena) => {
    const canonical = readProblem(arena, source);
    convexifyIf(options.convexify, arena, canonical);
    const session = new Session(arena, canonical.problem, options, clock);
    return solveLoaded(session, canonical, options, loadStart(session, options));
  });
}
