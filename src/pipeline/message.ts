import type { FirstOrderCheck } from "../check/first-order.js";
import type { Status } from "../types.js";

const MESSAGES = {
  optimal: "Found a global optimum.",
  "local-optimum": "Found a local optimum of a nonconvex problem; a better one may exist elsewhere.",
  infeasible: "The constraints conflict.",
  unbounded: "The problem is unbounded: the objective improves without limit along the direction returned.",
  "iteration-limit": "Stopped at the iteration limit, with the best point so far.",
  "time-limit": "Stopped at the time limit, with the best point so far.",
  aborted: "Stopped at the caller's request, with the best point so far.",
};

function explainStall({ excess }: FirstOrderCheck): string {
  if (excess.worst <= 1) return "Stalled at a stationary point where negative curvature could not be ruled out.";
  const name =
    excess.primal === excess.worst ? "primal residual" : excess.dual === excess.worst ? "dual residual" : "duality gap";
  const size = excess.worst < Infinity ? `${excess.worst.toPrecision(2)} times` : "above";
  return `Stalled with the ${name} ${size} its tolerance.`;
}

export function explain(status: Status, check: FirstOrderCheck): string {
  return status === "stalled" ? explainStall(check) : MESSAGES[status];
}
