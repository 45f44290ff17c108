// Steps along a projected path: the rules of 3.3.3 in Gilbert and Joannopoulos (2015), and an exact one.
import { type Kernels, PathSearch, type Subproblem } from "../../generated/kernels.js";
import { storedEntries } from "../../linalg/matrix.js";
import type { Arena } from "../../runtime/arena.js";
import type { Vector } from "../../runtime/handles.js";
import type { Settings } from "./settings.js";

/** ω₁ of (3.19), which is γ₁ of (3.20), and γ₂ of (3.21). */
const SUFFICIENT = 0.01;
const TOO_SHORT = 0.99;
/** τ_i and τ_e of Algorithms 3.3 and 3.4. */
const SAFEGUARD = 0.1;
const EXTRAPOLATION = 10;
const MAX_TRIALS = 60;

export class StepRules {
  readonly path: PathSearch;
  /** The change of φ at the step last tried. */
  change = 0;
  private readonly kernels: Kernels;

  constructor(
    arena: Arena,
    private readonly sub: Subproblem,
  ) {
    const { n, m } = sub.problem;
    const events = n + m + storedEntries(arena, sub.A);
    this.kernels = arena.kernels;
    this.path = new PathSearch(arena, {
      sub,
      heading: arena.vector(n),
      parked: arena.vector(n),
      rate: arena.vector(m),
      lag: arena.vector(m),
      pieces: arena.indices(m),
      due: arena.vector(m),
      times: arena.vector(events),
      items: arena.indices(events),
    });
  }

  /** Looks for a step from the trial length α, up to `longest`. Returns its length, or 0; the step is left in p. */
  search(rule: Settings["stepRule"], d: Vector, alpha: number, longest: number): number {
    return rule === "goldstein" ? this.goldstein(d, alpha, longest) : this.armijo(d, alpha);
  }

  private decreases(d: Vector, alpha: number): boolean {
    this.change = this.kernels.tryStep(this.sub.ref, d, alpha);
    return this.change < 0 && this.change <= SUFFICIENT * this.sub.slope;
  }

  /**
   * Algorithm 3.3, with the next trial at the minimum of the parabola through the last. As in Moré and Toraldo, no trial
   * skips the path's first event: steps that stop short of it would near a bound for ever, and never reach it.
   */
  private armijo(d: Vector, alpha: number): number {
    for (let trial = 0, event = 0; trial < MAX_TRIALS && alpha > 0; trial++) {
      if (this.decreases(d, alpha)) return alpha;
      const { slope } = this.sub;
      const share = slope < 0 ? (0.5 * slope) / (slope - this.change) : 0;
      const next = alpha * (share > SAFEGUARD ? Math.min(share, 1 - SAFEGUARD) : SAFEGUARD);
      if (trial === 0) event = this.kernels.firstEvent(this.path.ref, d);
      alpha = next < event && event < alpha ? event : next;
    }
    return 0;
  }

  /** Algorithm 3.4. Where rounding leaves no step that meets (3.21), the longest that met (3.20) serves. */
  private goldstein(d: Vector, alpha: number, longest: number): number {
    let [low, high] = [0, Infinity];
    for (let trial = 0; trial < MAX_TRIALS; trial++) {
      if (!this.decreases(d, alpha)) high = alpha;
      else if (this.change >= TOO_SHORT * this.sub.slope || alpha >= longest) return alpha;
      else low = alpha;
      alpha = high < Infinity ? 0.5 * (low + high) : Math.min(EXTRAPOLATION * alpha, longest);
    }
    return this.armijo(d, low);
  }
}
