import { faultsOf, type Quality } from "./check.js";
import type { Attempt } from "./child.js";

/** Has `seconds` if the answer passed the check, and `failure` otherwise. */
export interface Verdict extends Partial<Quality> {
  status: string;
  seconds?: number;
  solves?: number;
  failure?: string;
}

/** The verdicts on several solvers' attempts at one problem. */
export function judge(attempts: Attempt[], tolerance: number): Verdict[] {
  const answers = attempts.flatMap(({ timed }) => (timed ? [timed.quality] : []));
  const faults = faultsOf(answers, tolerance);
  return attempts.map(({ status, timed }) => {
    if (!timed) return { status, failure: status };
    const { quality, ...timing } = timed;
    const fault = faults[answers.indexOf(quality)];
    return { status, ...quality, ...(fault ? { failure: `${fault} (${status})` } : timing) };
  });
}
