// How near to the best point a bound must come. All values are the relaxation's: minimised, and without the offset.
import type { BranchAndBoundSettings } from "../../types.js";
import type { Incumbent } from "./incumbent.js";
import type { Tree } from "./plant.js";

/** The default. It leaves two digits of room above the accuracy of a continuous solve. */
const RELATIVE_GAP = 1e-6;
/** Where the objective's terms cancel, the gap is this share of them, which is the simplex method's own tolerance. */
const CANCELLED = 1e-9;
/** Where the terms vanish, as products with zeros do, a blur may take this share of the terms nearby. */
const VANISHED = 1e-8;
/** A bound must be above the next multiple of the grain by the rest of one, so that rounding cannot have put it there. */
const GRAIN_SHARE = 0.999;

export class Gap {
  /** Whether the caller has set a gap of either kind. */
  readonly given: boolean;

  /** @param offset What the caller's objective adds to the relaxation's. */
  constructor(
    private readonly tree: Tree,
    private readonly incumbent: Incumbent,
    private readonly settings: BranchAndBoundSettings,
    private readonly offset: number,
  ) {
    this.given = (settings.relativeGap ?? settings.absoluteGap) !== undefined;
  }

  /** A node whose bound reaches this is dropped, although it may hold a point that is better by less than the gap. */
  get cutoff(): number {
    const { objective } = this.incumbent;
    if (objective === Infinity) return Infinity;
    // Splitting a continuous range never quite closes the gap, so there it must not be asked to.
    const gap = Math.max(this.allowed, this.tree.blur, this.tree.shaper.nonconvex ? this.nearZero : 0);
    return Math.min(objective - gap, this.worthless);
  }

  /** Whether this bound on the whole tree makes the best point `optimal`. An earlier point may have had a wider gap. */
  isClosedBy(bound: number): boolean {
    const { objective, termsNearby } = this.incumbent;
    const excused = Math.min(this.tree.blur, VANISHED * termsNearby);
    return bound >= Math.min(objective - Math.max(this.allowed, excused, this.nearZero), this.worthless);
  }

  /** An objective of zero has no share to take. Its gap is what the simplex method can tell of the smallest cost. */
  private get nearZero(): number {
    const least = CANCELLED * this.tree.relaxation.leastCost;
    return Math.abs(this.incumbent.objective) <= least ? least : 0;
  }

  /** The gap that the caller has asked for, or that the objective's own rounding forces. */
  private get allowed(): number {
    const { objective, terms, rounding } = this.incumbent;
    const { relativeGap = 0, absoluteGap = 0 } = this.settings;
    const size = Math.abs(objective + this.offset);
    // By default a large offset does not loosen the search.
    const asked = this.given ? relativeGap * size : RELATIVE_GAP * Math.min(size, Math.abs(objective));
    return Math.max(asked, absoluteGap, CANCELLED * terms, rounding + this.tree.rounding);
  }

  /** A node whose bound reaches this holds no better point at all. */
  get worthless(): number {
    const { objective, terms } = this.incumbent;
    return objective - Math.max(0, GRAIN_SHARE * this.tree.grain - CANCELLED * terms);
  }
}
