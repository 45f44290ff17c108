import type { FirstOrderCheck } from "../../check/first-order.js";
import type { Point } from "../../generated/kernels.js";
import type { CanonicalProblem } from "../../input/problem.js";
import { blankResult } from "../../result.js";
import type { Arena } from "../../runtime/arena.js";
import type { Result, Status } from "../../types.js";
import type { Outcome } from "../planner/phases.js";
import type { Clock } from "../session/clock.js";
import { explain, FOUND_OPTIMUM } from "./message.js";
import { addRemarks, roundingHint } from "./remarks.js";

/** A point in the caller's units, and the check that measured it last. */
interface Measured {
  arena: Arena;
  answer: Point;
  check: FirstOrderCheck;
}

function resultAt(
  { arena, answer, check }: Measured,
  status: Status,
  message: string,
  { sense, offset }: CanonicalProblem,
  clock: Clock,
): Result {
  const { measures } = check;
  const { n, m } = measures.problem;
  const result = blankResult();
  result.status = status;
  result.message = message;
  result.x = arena.read(answer.x, n);
  result.y = arena.read(answer.y, m);
  result.z = arena.read(answer.z, n);
  result.rowValues = arena.readPlain(measures.Ax, m);
  result.objective = sense * measures.objective + offset;
  result.residuals = check.residuals();
  result.method = clock.method;
  result.attempts = clock.attempts;
  result.iterations = clock.iterations;
  return result;
}

export function writeOptimum(optimum: Measured, canonical: CanonicalProblem, clock: Clock): Result {
  const result = resultAt(optimum, "optimal", FOUND_OPTIMUM, canonical, clock);
  addRemarks(result, canonical);
  result.seconds = clock.seconds;
  return result;
}

export function writeResult(outcome: Outcome, canonical: CanonicalProblem, clock = outcome.session.clock): Result {
  const { status, session, check = session.iterate.check } = outcome;
  const { arena } = session;
  const { n, m } = session.form.original;
  const shift = outcome.shift && arena.read(outcome.shift, m);
  const { answer } = session.iterate;
  const direction = outcome.judged ? undefined : session.iterate.candidate().direction;
  if (!outcome.judged) check.measure(answer);
  const message = outcome.message ?? explain(outcome, shift, canonical.rowNames);
  const result = resultAt({ arena, answer, check }, status, message, canonical, clock);
  if (shift) result.shift = shift;
  if (direction && (outcome.closest ?? status) === "unbounded") {
    const size = arena.kernels.maxAbs(n, direction);
    result.direction = arena.read(direction, n).map((entry) => entry / size);
  }
  addRemarks(result, canonical, roundingHint(result, session));
  result.seconds = clock.seconds;
  return result;
}
