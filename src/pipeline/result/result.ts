import type { CanonicalProblem } from "../../input/problem.js";
import { blankResult } from "../../result.js";
import type { Result } from "../../types.js";
import type { Outcome } from "../planner/phases.js";
import { explain } from "./message.js";
import { addRemarks } from "./remarks.js";

export function writeResult(outcome: Outcome, canonical: CanonicalProblem, clock = outcome.session.clock): Result {
  const { sense, offset, rowNames } = canonical;
  const { status, session, check = session.iterate.check } = outcome;
  const { arena } = session;
  const { n, m } = session.form.original;
  const shift = outcome.shift && arena.read(outcome.shift, m);
  const { answer } = session.iterate;
  const direction = outcome.judged ? undefined : session.iterate.candidate().direction;
  if (!outcome.judged) check.measure(answer);
  const result = blankResult();
  result.status = status;
  result.message = outcome.message ?? explain(outcome, shift, rowNames);
  result.x = arena.read(answer.x, n);
  result.y = arena.read(answer.y, m);
  result.z = arena.read(answer.z, n);
  result.rowValues = arena.readPlain(check.measures.Ax, m);
  result.objective = sense * check.measures.objective + offset;
  result.residuals = check.residuals();
  result.method = clock.method;
  result.attempts = clock.attempts;
  result.iterations = clock.iterations;
  if (shift) result.shift = shift;
  if (direction && (outcome.closest ?? status) === "unbounded") {
    const size = arena.kernels.maxAbs(n, direction);
    result.direction = arena.read(direction, n).map((entry) => entry / size);
  }
  addRemarks(result, session, canonical);
  result.seconds = clock.seconds;
  return result;
}
