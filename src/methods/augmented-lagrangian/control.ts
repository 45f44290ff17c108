// The choice of r (3.1.2) and the tests for a stall (3.1.3), in Gilbert and Joannopoulos (2015).
import type { Settings } from "./settings.js";

/** Beyond this, r·A'A swamps an equilibrated P in rounding. */
const LARGEST_AUGMENTATION = 1e12;
/** ρ' can exceed 1, and r should not jump on one such reading. */
const LARGEST_GROWTH = 100;
/** The rate goes as 1/(1 + r/L), so the paper's factor alone approaches the desired rate from above for ever. */
const OVERSHOOT = 1.5;
const MAX_RETREATS = 3;

/** A sequence of norms that should fall geometrically. */
export class Decay {
  /** The last ratio, ρ of (3.6), or NaN before the second norm. */
  ratio = NaN;
  /** Whether that ratio is as poor beside the best before it as (3.7) or (3.10) says. */
  stalled = false;
  private last = NaN;
  private bestRatio = Infinity;

  constructor(private readonly stallRatio: number) {}

  add(norm: number): void {
    this.ratio = norm / this.last;
    this.last = norm;
    this.stalled = this.bestRatio < Infinity && this.ratio >= Math.min(1, this.bestRatio ** this.stallRatio);
    if (this.ratio < this.bestRatio) this.bestRatio = this.ratio;
  }
}

export class AugmentationControl {
  r: number;
  /** ‖s‖ of (3.1), and ‖s'‖, its change in one iteration. */
  readonly constraint: Decay;
  private readonly change: Decay;
  private previous: number | undefined;
  private retreats = 0;

  constructor(
    private readonly settings: Settings,
    r: number,
  ) {
    this.r = r;
    this.constraint = new Decay(settings.stallRatio);
    this.change = new Decay(settings.stallRatio);
  }

  /** `changeNorm` is NaN in the first iteration. */
  observe(norm: number, changeNorm: number): void {
    this.constraint.add(norm);
    this.change.add(changeNorm);
  }

  /** `accuracy` is (3.11). `nearClosest` says that x is nearly as feasible as it can be. */
  update(accuracy: number, nearClosest: boolean): void {
    const { control, desiredRate, minimumAccuracy } = this.settings;
    const { r, constraint, change } = this;
    if (control === "fixed") return;
    if (accuracy < minimumAccuracy && this.retreats < MAX_RETREATS) {
      this.r = this.previous !== undefined && this.previous < r ? this.previous : r / 10;
      this.retreats++;
    } else {
      // ρ/ρ_des, which answers (3.2), and ρ'/ρ'_des, which answers (3.3).
      const byConstraint = constraint.ratio / desiredRate;
      const byChange = (change.ratio * (1 + 2 * desiredRate)) / desiredRate;
      // While λ crosses a linear piece of the dual, s does not change at all, which the paper's rule takes for speed.
      const crossing = constraint.ratio > 0.5 && !nearClosest;
      const growth = control === "constraint" || Number.isNaN(byChange) || crossing ? byConstraint : byChange;
      if (growth > 1)
        this.r = Math.max(r, Math.min(r * Math.min(OVERSHOOT * growth, LARGEST_GROWTH), LARGEST_AUGMENTATION));
    }
    this.previous = r;
  }
}
