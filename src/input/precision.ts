// "Up to rounding" means the rounding of the type that P came in.
import { isFloat32Array } from "./libraries.js";

type Holder = { values?: unknown; data?: unknown } | undefined;

/** The spacing of the numbers next above 1, in single precision. */
export const SINGLE_EPSILON = 2 ** -23;

/** That spacing for the entries of a matrix in any form. An ndarray has its entries in `data`. */
export function epsilonOf(matrix: unknown): number {
  const entries = Array.isArray(matrix) ? matrix[0] : ((matrix as Holder)?.values ?? (matrix as Holder)?.data);
  return isFloat32Array(entries) ? SINGLE_EPSILON : Number.EPSILON;
}

/**
 * How far P's halves may differ, relative to its diagonal. In doubles, products and inversions leave less than 1e-9. A
 * sum of k products in single precision errs by about √k roundings, so 100 of them allow for 10,000 terms.
 */
export const allowedAsymmetry = (P: unknown): number => Math.max(1e-9, 100 * epsilonOf(P));
