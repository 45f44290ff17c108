// The comments of an LP file that carry a meaning.
import { toNumber } from "../numbers.js";

/**
 * Readers do not agree on `1 <= x + y <= 3`, so a range is written as two rows, with this line between them. Our
 * reader joins them again, provided that their terms are still the same.
 */
export const UPPER_SIDE = "\\ The upper side of the row above:";

/** The objective's constant, which GLPK writes only in a comment after the objective. Otherwise 0. */
export function constantIn(comment: string): number {
  return toNumber(/^\\\* constant term = (\S+) \*\\$/.exec(comment)?.[1] ?? "") || 0;
}
