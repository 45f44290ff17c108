// "Up to rounding" means the rounding of the type that P came in.

/**
 * How far P's halves may differ, relative to its diagonal. In doubles, products and inversions leave less than 1e-9. A
 * sum of k products in single precision errs by about √k roundings, so 100 of them allow for 10,000 terms.
 */
export const allowedAsymmetry = (single: boolean): number => (single ? 100 * 2 ** -23 : 1e-9);
