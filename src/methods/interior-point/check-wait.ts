import type { Interior } from "../../generated/kernels.js";

/** The check runs once its excess is predicted to be below this. */
const NEAR_PASSING = 100;
/** The prediction before the first check: low, so that loose tolerances are not missed. */
const FIRST_EXCESS_BY_MERIT = 1e3;
/** A row whose terms are all zero allows nothing, which says little of later iterates. */
const MOST_EXCESS_BY_MERIT = 1e12;
/** Below this the residuals are mostly rounding, and predict nothing. */
const ROUNDING_MERIT = 1e-10;

/** The check costs about a solve, so it waits until it could pass. Its excess is taken to fall with the merit. */
export class CheckWait {
  private excessByMerit = FIRST_EXCESS_BY_MERIT;
  private rowsHold = false;

  constructor(private readonly it: Interior) {}

  isOver(merit: number): boolean {
    const left = this.partLeft(merit);
    return this.excessByMerit * left <= NEAR_PASSING || left < ROUNDING_MERIT;
  }

  /** Takes what the check has found. */
  renew(merit: number, excess: number, rowsHold: boolean): void {
    this.rowsHold = rowsHold;
    this.excessByMerit = Math.min(excess / this.partLeft(merit), MOST_EXCESS_BY_MERIT);
  }

  /** Where the feasible set has no interior, the primal residual may stop falling. That is no matter once it passes. */
  private partLeft(merit: number): number {
    return this.rowsHold ? Math.max(this.it.mu, this.it.dual) : merit;
  }
}
