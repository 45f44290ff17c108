import type { CanonicalProblem } from "../../input/problem.js";
import type { Result } from "../../types.js";
import type { Outcome } from "../planner/phases.js";
import { explain } from "./message.js";

export function writeResult(outcome: Outcome, { sense, offset, rowNames }: CanonicalProblem): Result {
  const { status, session, check = session.iterate.check } = outcome;
  const { arena, clock } = session;
  const { n, m } = session.form.original;
  const shift = outcome.shift && arena.read(outcome.shift, m);
  const { answer } = session.iterate;
  const direction = outcome.judged ? undefined : session.iterate.candidate().direction;
  if (!outcome.judged) check.measure(answer);
  const result: Result = {
    status,
    message: explain(outcome, shift, rowNames),
    x: arena.read(answer.x, n),
    y: arena.read(answer.y, m),
    z: arena.read(answer.z, n),
    objective: sense * check.measures.objective + offset,
    residuals: check.residuals(),
    method: clock.method,
    attempts: clock.attempts,
    iterations: clock.iterations,
    seconds: clock.seconds,
  };
  if (shift) result.shift = shift;
  if (direction && (outcome.closest ?? status) === "unbounded") {
    const size = arena.kernels.maxAbs(n, direction);
    result.direction = arena.read(direction, n).map((entry) => entry / size);
  }
  return result;
}
