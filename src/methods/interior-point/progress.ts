import type { Interior } from "../../generated/kernels.js";

/** A new low must be at most this share of the last. */
const PROGRESS = 0.995;
const CHECKED_PROGRESS = 0.5;
/** Iterations in a row without one, before giving up; a third as many once all is this small, and only rounding is left. */
const PATIENCE = 12;
const SMALL = 1e-9;
/** The first iterations may lose ground while they find the scale of the solution. */
const GRACE = 30;

/** Tells when the iteration has stopped getting anywhere. */
export class ProgressWatch {
  private lowest = Infinity;
  private lowestPrimal = Infinity;
  private lowestExcess = Infinity;
  private idle = 0;
  private iterations = 0;

  /** A nonconvex iterate that `isDescending` along negative curvature gains although its residuals grow. `excess` is the last one checked. */
  isStuck({ mu, primal, dual }: Interior, excess: number, isDescending: boolean): boolean {
    // Unequal steps make the dual residual erratic, so progress without it counts too.
    const all = Math.max(mu, primal, dual);
    const withoutDual = Math.max(mu, primal, SMALL);
    if (isDescending) this.lowest = Infinity;
    // Where long rows leave rounding in the residuals, only the check can tell that the gap is still closing.
    const nearer = excess < CHECKED_PROGRESS * this.lowestExcess;
    if (nearer) this.lowestExcess = excess;
    if (nearer || all < PROGRESS * this.lowest || withoutDual < PROGRESS * this.lowestPrimal) this.idle = 0;
    else this.idle += all < SMALL ? 3 : Number(this.iterations > GRACE);
    this.lowest = Math.min(this.lowest, all);
    this.lowestPrimal = Math.min(this.lowestPrimal, withoutDual);
    this.iterations++;
    return this.idle >= PATIENCE;
  }
}
