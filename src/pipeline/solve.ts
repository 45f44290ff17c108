// input → one canonical problem → scaling, presolve → a method → back to the caller's units → the check → the result
import { readOptions } from "../input/options.js";
import { type CanonicalProblem, EACH_ROW, EACH_VARIABLE, readProblem } from "../input/problem.js";
import { listOf, readVector } from "../input/values.js";
import type { Start } from "../methods/task.js";
import { Interrupt } from "../runtime/deadline.js";
import type { Engine } from "../runtime/engine.js";
import type { Options, Result } from "../types.js";
import { Budget } from "./budget.js";
import { explain } from "./message.js";
import { type Outcome, solveSession } from "./phases.js";
import { type Observer, Session } from "./session.js";

function loadStart(session: Session): Start {
  const { arena, original } = session;
  const { x0, y0 } = session.options;
  session.moveTo(
    x0 && readVector(arena, "x0", listOf("x0", x0, original.n, EACH_VARIABLE)),
    y0 && readVector(arena, "y0", listOf("y0", y0, original.m, EACH_ROW)),
  );
  return { x: x0 !== undefined, y: y0 !== undefined, feasible: false };
}

function observe({ onProgress }: Options, { sense, offset }: CanonicalProblem): Observer | undefined {
  if (!onProgress) return undefined;
  return (session) => {
    const { check, budget, method } = session;
    session.measure();
    const objective = sense * check.measures.objective + offset;
    const progress = {
      iteration: budget.iterations,
      objective,
      residuals: check.residuals(),
      method,
      seconds: budget.seconds,
    };
    if (onProgress(progress) === false) throw new Interrupt("aborted");
  };
}

function writeResult(outcome: Outcome, { sense, offset, rowNames }: CanonicalProblem): Result {
  const { status, session, check = session.check } = outcome;
  const { arena, budget } = session;
  const { n, m } = session.original;
  const shift = outcome.shift && arena.read(outcome.shift, m);
  const { answer, direction } = session.candidate();
  check.measure(answer);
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

export function solveOn(engine: Engine, problem: unknown, givenOptions: unknown): Result {
  const options = readOptions(givenOptions);
  const budget = new Budget(options);
  return engine.run((arena) => {
    const canonical = readProblem(arena, problem);
    const session = new Session(arena, canonical.problem, options, budget, observe(options, canonical));
    return writeResult(solveSession(session, loadStart(session)), canonical);
  });
}
