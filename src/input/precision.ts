// "Up to rounding" means the rounding of the type that P came in.
import { isFloat32Array } from "./libraries.js";

/** Whether a matrix in one of our forms has its entries in single precision. */
export function isSingle(matrix: unknown): boolean {
  return isFloat32Array(Array.isArray(matrix) ? matrix[0] : (matrix as { values?: unknown }).values);
}

/**
 * How far P's halves may differ, relative to its diagonal. In doubles, products and inversions leave less than 1e-9. A
 * sum of k products in single precision errs by about √k roundings, so 100 of them allow for 10,000 terms.
 */
export const allowedAsymmetry = (single: boolean): number => (single ? 100 * 2 ** -23 : 1e-9);
