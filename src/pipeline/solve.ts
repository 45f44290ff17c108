// input → one canonical problem → scaling → a method → back to the caller's units → the check → the result
import { decideStatus } from "../check/verdict.js";
import { readOptions } from "../input/options.js";
import { type CanonicalProblem, EACH_ROW, EACH_VARIABLE, readProblem } from "../input/problem.js";
import { listOf, readVector } from "../input/values.js";
import type { Start } from "../methods/task.js";
import type { Arena } from "../runtime/arena.js";
import { Interrupt } from "../runtime/deadline.js";
import type { Engine } from "../runtime/engine.js";
import type { Vector } from "../runtime/handles.js";
import type { MethodName, Options, Result, Status } from "../types.js";
import { Budget } from "./budget.js";
import { explain } from "./message.js";
import { chooseMethod, setUpMethod } from "./methods.js";
import { type Observer, Session } from "./session.js";

/** Puts x0 and y0, scaled, into the session's point. */
function loadStart({ arena, problem, point, units, options }: Session): Start {
  const { n, m, lb, ub } = problem;
  const { x0, y0 } = options;
  arena.scratch((scratch) => {
    if (x0)
      arena.kernels.divideEntries(
        n,
        1,
        readVector(scratch, "x0", listOf("x0", x0, n, EACH_VARIABLE)),
        units.variables,
        point.x,
      );
    if (y0)
      arena.kernels.divideEntries(
        m,
        units.cost,
        readVector(scratch, "y0", listOf("y0", y0, m, EACH_ROW)),
        units.rows,
        point.y,
      );
  });
  arena.kernels.project(n, lb, ub, point.x);
  return { x: x0 !== undefined, y: y0 !== undefined };
}

/** The session's ray in the caller's units, with a largest entry of 1. */
function callerDirection({ arena, problem: { n }, units, ray }: Session): Vector | undefined {
  if (!ray) return undefined;
  const direction = arena.vector(n);
  arena.kernels.multiplyEntries(n, 1, ray, units.variables, direction);
  arena.kernels.scale(n, 1 / arena.kernels.maxAbs(n, direction), direction, direction);
  return direction;
}

function solveCanonical(
  arena: Arena,
  { problem, sense, offset }: CanonicalProblem,
  options: Options,
  budget: Budget,
): Result {
  const { onProgress } = options;
  const observer: Observer | undefined =
    onProgress &&
    ((check) => {
      const objective = sense * check.measures.objective + offset;
      return (
        onProgress({
          iteration: budget.iterations,
          objective,
          residuals: check.residuals(),
          method,
          seconds: budget.seconds,
        }) !== false
      );
    });
  const session = new Session(arena, problem, options, budget, observer);
  const { answer, check, curvature } = session;
  const start = loadStart(session);
  const method: MethodName = chooseMethod(session);
  let status: Status;
  let direction: Vector | undefined;
  try {
    setUpMethod(method, session).run(start);
    session.excess();
    direction = callerDirection(session);
    status = decideStatus({ arena, problem, answer, scaledX: session.point.x, direction, check, curvature });
  } catch (error) {
    if (!(error instanceof Interrupt)) throw error;
    status = error.status;
    session.excess();
  }
  return {
    status,
    message: explain(status, check),
    x: arena.read(answer.x, problem.n),
    y: arena.read(answer.y, problem.m),
    z: arena.read(answer.z, problem.n),
    objective: sense * check.measures.objective + offset,
    residuals: check.residuals(),
    method,
    iterations: budget.iterations,
    seconds: budget.seconds,
    ...(status === "unbounded" && { direction: arena.read(direction!, problem.n) }),
  };
}

export function solveOn(engine: Engine, problem: unknown, givenOptions: unknown): Result {
  const options = readOptions(givenOptions);
  const budget = new Budget(options);
  return engine.run((arena) => solveCanonical(arena, readProblem(arena, problem), options, budget));
}
