// What a result says besides its status: what was ignored or changed, and where the data's rounding may be the cause.
import type { CanonicalProblem } from "../../input/problem.js";
import { eachEntry } from "../../linalg/entries.js";
import { Interrupt } from "../../runtime/deadline.js";
import type { Result, Status } from "../../types.js";
import type { Session } from "../session/session.js";

/** Data typed with three digits, such as thirds as 0.333, is off by up to this share. */
const SLIGHT_CONFLICT = 2e-3;

const roughly = (value: number): string => value.toExponential(1);

/** A P that is convex only up to single precision can stall a solve, but is not what makes one unbounded. */
function mayComeOfIndefiniteness(status: Status, { form }: Session): boolean {
  if (status === "unbounded") return !(form.original.P.single && form.curvature.convex);
  return status === "local-optimum" || status === "stalled";
}

function indefinitenessHint(session: Session): string | undefined {
  try {
    const deficit = session.form.curvature.slightDeficit;
    if (deficit === undefined) return undefined;
    return `P is only slightly indefinite, as rounded data can be: adding ${roughly(deficit)} times its diagonal makes it semidefinite, which the option convexify: true does.`;
  } catch (error) {
    if (error instanceof Interrupt) return undefined;
    throw error;
  }
}

/** Compares each row's shift with the size of its terms at x. */
function conflictHint(
  { arena, form: { original } }: Session,
  x: Float64Array,
  shift: Float64Array,
): string | undefined {
  const sizes = new Float64Array(original.m);
  eachEntry(arena, original.At, (i, j, value) => void (sizes[i] += Math.abs(value * x[j])));
  const share = shift.reduce((most, s, i) => (s === 0 ? most : Math.max(most, Math.abs(s) / sizes[i])), 0);
  if (share > SLIGHT_CONFLICT) return undefined;
  return `No row moves by more than ${roughly(share)} of its terms, so the rounding of the data may be the cause: give more digits, or widen the sides by that much.`;
}

export function roundingHint({ status, x, shift }: Result, session: Session): string | undefined {
  if (shift) return conflictHint(session, x, shift);
  return mayComeOfIndefiniteness(status, session) ? indefinitenessHint(session) : undefined;
}

export function addRemarks(result: Result, { warnings, convexified }: CanonicalProblem, hint?: string): void {
  if (convexified !== undefined) result.convexified = convexified;
  if (convexified) result.message += ` This is for P with ${roughly(convexified)} times its diagonal added.`;
  if (hint) result.message += ` ${hint}`;
  if (!warnings?.length) return;
  result.warnings = [...warnings];
  result.message += ` ${warnings.join(" ")}`;
}
