// input → one canonical problem → scaling, presolve → a method → back to the caller's units → the check → the result
import { InputError } from "../errors.js";
import { denseShape } from "../input/dense.js";
import { readOptions } from "../input/options.js";
import { type CanonicalProblem, EACH_ROW, EACH_VARIABLE, readDenseProblem, readProblem } from "../input/problem.js";
import { listOf, readVector } from "../input/values.js";
import type { Start } from "../methods/task.js";
import { Interrupt } from "../runtime/deadline.js";
import type { Engine } from "../runtime/engine.js";
import type { LiveProgress, Options, Progress, Result } from "../types.js";
import { Budget } from "./budget.js";
import { explain } from "./message.js";
import { type Outcome, solveSession } from "./phases.js";
import { type Observer, Session } from "./session.js";
import { returnWorkspace, takeWorkspace, type Workspace } from "./workspaces.js";

const COLD: Start = { x: false, y: false, feasible: false };

export function loadStart(session: Session, { x0, y0 }: Options): Start {
  const { n, m } = session.original;
  if (!x0 && !y0) {
    session.moveTo(undefined);
    return COLD;
  }
  session.arena.scratch((scratch) =>
    session.moveTo(
      x0 && readVector(scratch, "x0", listOf("x0", x0, n, EACH_VARIABLE)),
      y0 && readVector(scratch, "y0", listOf("y0", y0, m, EACH_ROW)),
    ),
  );
  return { x: x0 !== undefined, y: y0 !== undefined, feasible: false };
}

function observe({ onProgress }: Options, { sense, offset }: CanonicalProblem): Observer | undefined {
  if (!onProgress) return undefined;
  return (session) => {
    const { check, budget, method } = session;
    session.measure();
    const objective = sense * check.measures.objective + offset;
    const progress: Progress = {
      iteration: budget.iterations,
      objective,
      residuals: check.residuals(),
      method,
      seconds: budget.seconds,
    };
    let live = true;
    const x = (): Float64Array => {
      if (!live) throw new InputError("progress.x() can be called only while onProgress runs.");
      return session.arena.read(session.answer.x, session.original.n);
    };
    try {
      // Not enumerable, so that a report can be posted to another thread or stored as it is.
      if (onProgress(Object.defineProperty(progress as LiveProgress, "x", { value: x })) === false)
        throw new Interrupt("aborted");
    } finally {
      live = false;
    }
  };
}

export function writeResult(outcome: Outcome, { sense, offset, rowNames }: CanonicalProblem): Result {
  const { status, session, check = session.check } = outcome;
  const { arena, budget } = session;
  const { n, m } = session.original;
  const shift = outcome.shift && arena.read(outcome.shift, m);
  const { answer } = session;
  const direction = outcome.judged ? undefined : session.candidate().direction;
  if (!outcome.judged) check.measure(answer);
  const result: Result = {
    status,
    message: explain(outcome, shift, rowNames),
    x: arena.read(answer.x, n),
    y: arena.read(answer.y, m),
    z: arena.read(answer.z, n),
    objective: sense * check.measures.objective + offset,
    residuals: check.residuals(),
    method: session.method,
    iterations: budget.iterations,
    seconds: budget.seconds,
  };
  if (shift) result.shift = shift;
  if (direction && (outcome.closest ?? status) === "unbounded") {
    const size = arena.kernels.maxAbs(n, direction);
    result.direction = arena.read(direction, n).map((entry) => entry / size);
  }
  return result;
}

/** Solves a session whose budget is running and whose start is loaded. */
export function solveLoaded(session: Session, canonical: CanonicalProblem, options: Options, start: Start): Result {
  session.begin(options, observe(options, canonical));
  return session.arena.scratch((scratch) => writeResult(solveSession(scratch, session, start), canonical));
}

function solveInWorkspace(workspace: Workspace, source: Record<string, unknown>, options: Options): Result | undefined {
  const { arena, problem, budget } = workspace;
  budget.restart(options);
  const canonical = readDenseProblem(arena, source, problem);
  if (!canonical) return undefined;
  workspace.session?.reload(true, false);
  const session = (workspace.session ??= new Session(arena, problem, options, budget));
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
  const budget = new Budget().restart(options);
  return engine.run((arena) => {
    const canonical = readProblem(arena, source);
    const session = new Session(arena, canonical.problem, options, budget);
    return solveLoaded(session, canonical, options, loadStart(session, options));
  });
}
