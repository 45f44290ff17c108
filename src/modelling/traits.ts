// What is known of an expression from the way it was written, as bits. A sum has the traits of all its terms.

export const HAS_VARIABLE = 1;
export const QUADRATIC = 2;
/** It holds an abs, a max or a min of variables. */
export const PIECEWISE = 4;
/** One of those curves up, or down. If a parameter is its weight, neither is known until the solve. */
export const CONVEX_PART = 8;
export const CONCAVE_PART = 16;
export const MAY_BE_POSITIVE = 32;
export const MAY_BE_NEGATIVE = 64;

export const ANY_SIGN = MAY_BE_POSITIVE | MAY_BE_NEGATIVE;
export const DEGREE = HAS_VARIABLE | QUADRATIC | PIECEWISE;

const UP = CONVEX_PART | MAY_BE_POSITIVE;
const DOWN = CONCAVE_PART | MAY_BE_NEGATIVE;

export function traitsOfNumber(value: number): number {
  return value > 0 ? MAY_BE_POSITIVE : value < 0 ? MAY_BE_NEGATIVE : 0;
}

/** A negative factor swaps the bits of `UP` with those of `DOWN`, each of which lies one place higher. */
export function scaledTraits(traits: number, factor: number): number {
  if (factor > 0) return traits;
  return (traits & DEGREE) | (factor < 0 ? ((traits & UP) << 1) | ((traits & DOWN) >> 1) : 0);
}

/** 1 for a convex expression that is never negative, −1 for its mirror image, else 0. Squares of both are convex. */
export function orientation(traits: number): number {
  return !(traits & DOWN) ? 1 : !(traits & UP) ? -1 : 0;
}
