// Algorithm 8 of Coleman and Li (1992), with the constants of section 4.
import type { Kernels, ReflectivePath } from "../../generated/kernels.js";

/** σ_l of (2.9) and σ_u of (2.10). */
const SUFFICIENT = 0.1;
const TOO_SHORT = 0.9;
/** α_u */
const LONGEST = 1.9;
/** ρ: a Newton step is never shortened below this. */
const SHORTEST_NEWTON = 0.1;
/** Sixty halvings leave a step that changes nothing. */
const MAX_BISECTIONS = 60;

export class LineSearch {
  /** The change of the objective at the step found. */
  change = 0;
  private slope = 0;
  private curvature = 0;

  constructor(
    private readonly kernels: Kernels,
    private readonly path: ReflectivePath,
    private readonly crossings: number,
  ) {}

  /** Leaves the step in the path's p, and returns α, or 0 if nothing is lower. */
  search(isNewton: boolean): number {
    const { kernels, path } = this;
    const { problem, g } = path.model;
    this.slope = kernels.dot(problem.n, g, path.s);
    this.curvature = 0;
    if (!isNewton) {
      kernels.transposeTimes(problem.P.ref, path.s, path.Pp);
      this.curvature = Math.min(kernels.dot(problem.n, path.s, path.Pp), 0);
    }
    const unitStep = isNewton && this.decreases(1);
    const alpha = unitStep ? 1 : this.bisect();
    if (alpha === 0) return (this.change = 0);
    // α_max, with χ_α = 1: a unit Newton step changes by less and less, which keeps the convergence quadratic.
    const reach = unitStep ? Math.sqrt(path.model.optimality) : LONGEST - alpha;
    const before = this.change;
    const improved =
      alpha + kernels.improveOnPath(path.ref, this.crossings, reach, Math.min(reach, (1 - SHORTEST_NEWTON) * alpha));
    if (this.decreases(improved) && this.change <= before) return improved;
    this.decreases(alpha);
    return alpha;
  }

  private predicted(alpha: number): number {
    return alpha * this.slope + 0.5 * alpha * alpha * this.curvature;
  }

  /** Walks to α, and tests (2.9). */
  private decreases(alpha: number): boolean {
    this.change = this.kernels.walkPath(this.path.ref, alpha);
    return this.change < Math.min(0, SUFFICIENT * this.predicted(alpha));
  }

  /** Walks to an α that satisfies (2.9), and (2.10) too unless the unit step is still too short for it. */
  private bisect(): number {
    let [low, high, alpha] = [0, LONGEST, 1];
    for (let k = 0; k < MAX_BISECTIONS; k++, alpha = 0.5 * (low + high)) {
      if (!this.decreases(alpha)) high = alpha;
      else if (alpha >= 1 || this.change > TOO_SHORT * this.predicted(alpha)) return alpha;
      else low = alpha;
    }
    return low > 0 && this.decreases(low) ? low : 0;
  }
}
