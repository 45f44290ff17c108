// If the multipliers start far too small, μ falls before the rows are met, and the iterate creeps along its sides in
// dozens of short steps. Raising all multipliers raises μ, and moves the central path away from the sides again.
import type { Interior, Kernels } from "../../generated/kernels.js";
import { from } from "../../runtime/handles.js";

/** A jam is so many steps of x in a row that are shorter than the second, while the multipliers grow… */
const STEPS = 2;
const SHORT_STEP = 0.3;
/** …and the rows are still off by this much. */
const STILL_OFF = 1e-7;
/** The multipliers are raised by this factor, so many times at most. */
const RAISE = 10;
const MOST_RAISES = 4;

export class Jam {
  private shortSteps = 0;
  private raises = 0;
  private lastForce = 0;

  constructor(
    private readonly kernels: Kernels,
    private readonly it: Interior,
  ) {}

  /** After a step of this length, while the norms are still those before it. Returns whether it raised the multipliers. */
  clears(length: number): boolean {
    const { z, count, softCount, primal, dual, force } = this.it;
    this.shortSteps = length < SHORT_STEP && primal > STILL_OFF ? this.shortSteps + 1 : 0;
    // Raising them adds to the dual residual, so it is no cure where that is what lags.
    const grows = force > this.lastForce && dual < force;
    this.lastForce = force;
    if (this.shortSteps < STEPS || !grows || this.raises === MOST_RAISES) return false;
    // The multipliers of soft sides stay, since their penalties limit them.
    this.kernels.scale(count - softCount, RAISE, from(z, softCount), from(z, softCount));
    this.shortSteps = 0;
    this.raises++;
    return true;
  }
}
