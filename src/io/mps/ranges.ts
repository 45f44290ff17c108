// RANGES gives one side and a width, and for some pairs of doubles no width adds up to the other side. The writer then
// adds a comment with that side, which other readers skip at the cost of one rounding.
import { widen } from "../builder.js";
import { WRITTEN_INFINITY } from "../model.js";

export const EXACT_SIDE = "*EXACT-SIDE";

/** The sides of a row of type E, L or G. An `exact` side counts only if it is within rounding of the sum. */
export function sidesOf(type: string, rhs: number, range?: number, exact?: number): [number, number] {
  if (range === undefined) return [type === "L" ? -Infinity : rhs, type === "G" ? Infinity : rhs];
  const width = type === "E" ? range : type === "G" ? Math.abs(range) : -Math.abs(range);
  const isExact = exact !== undefined && Math.abs(rhs + width - exact) < 4 * Number.EPSILON * Math.abs(exact);
  const other = isExact ? exact : rhs + widen(width);
  return width < 0 ? [other, rhs] : [rhs, other];
}

interface RowForm {
  type: "E" | "L" | "G";
  rhs: number;
  range?: number;
  exact?: number;
}

/** The inverse of `sidesOf`. A free row is a G row with an infinite side, since readers drop N rows. */
export function formOf(lower: number, upper: number): RowForm {
  if (lower === upper) return { type: "E", rhs: lower };
  if (upper === Infinity) return { type: "G", rhs: Math.max(lower, -WRITTEN_INFINITY) };
  if (lower === -Infinity) return { type: "L", rhs: upper };
  const range = upper - lower;
  // From the smaller side, the error is a rounding of the larger one.
  return Math.abs(lower) <= Math.abs(upper)
    ? { type: "G", rhs: lower, range, exact: lower + widen(range) === upper ? undefined : upper }
    : { type: "L", rhs: upper, range, exact: upper - widen(range) === lower ? undefined : lower };
}
