import type { FirstOrderCheck } from "../../check/first-order.js";
import type { Status } from "../../types.js";
import type { Outcome } from "../planner/phases.js";

export const FOUND_OPTIMUM = "Found a global optimum.";

const MESSAGES: Partial<Record<Status, string>> = {
  optimal: FOUND_OPTIMUM,
  "local-optimum":
    'Found a local optimum of a nonconvex problem; a better one may exist elsewhere. The method "branch-and-bound" finds the global one, and proves it.',
  unbounded: "The problem is unbounded: the objective improves without limit along the direction returned.",
  "iteration-limit": "Stopped at the iteration limit, with the best point so far.",
  "time-limit": "Stopped at the time limit, with the best point so far.",
  aborted: "Stopped at the caller's request, with the best point so far.",
};

function explainStall({ measures, allowance }: FirstOrderCheck): string {
  const { worst, primalExcess, dualExcess } = measures;
  if (worst <= allowance) return "Stalled at a stationary point where negative curvature could not be ruled out.";
  const name = primalExcess === worst ? "primal residual" : dualExcess === worst ? "dual residual" : "duality gap";
  const size = worst < Infinity ? `${(worst / allowance).toPrecision(2)} times` : "above";
  return `Stalled with the ${name} ${size} its tolerance.`;
}

const NAMED_ROWS = 3;

const CLOSEST_ENDINGS: Partial<Record<Required<Outcome>["closest"], string>> = {
  unbounded: "that problem is unbounded",
  stalled: "that problem was not solved to the tolerances",
  "nearly-solved":
    "that problem could only be nearly solved, so the shift is the smallest only to five digits of its length, and x, y and z may miss the tolerances: see residuals",
};

function explainConflict(
  shift: Float64Array,
  rowNames: readonly string[] | undefined,
  closest: Outcome["closest"],
): string {
  const rows = [...shift.keys()].filter((i) => shift[i] !== 0).sort((a, b) => Math.abs(shift[b]) - Math.abs(shift[a]));
  const named = rows
    .slice(0, NAMED_ROWS)
    .map((i) => `row ${rowNames ? JSON.stringify(rowNames[i]) : i} by ${Number(Math.abs(shift[i]).toPrecision(3))}`);
  const others = rows.length > NAMED_ROWS ? `, and ${rows.length - NAMED_ROWS} more by less` : "";
  const ending = CLOSEST_ENDINGS[closest ?? "stalled"] ?? "x solves that problem";
  return `The constraints conflict: the closest feasible problem moves ${named.join(", ")}${others}; ${ending}.`;
}

export function explain(
  { status, session, check = session.iterate.check, closest, unusedShift }: Outcome,
  shift: Float64Array | undefined,
  rowNames: readonly string[] | undefined,
): string {
  if (shift) return explainConflict(shift, rowNames, closest);
  if (unusedShift)
    return `${MESSAGES[status]} ${explainConflict(session.arena.read(unusedShift, session.form.original.m), rowNames, undefined)}`;
  return MESSAGES[status] ?? explainStall(check);
}
