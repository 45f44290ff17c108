// Step 3 of the algorithm in section 2.5 of Crespo Menéndez (2021): a direction for each kind of reduced Hessian.
import type { Kernels, NullSpace, Step } from "../../generated/kernels.js";
import type { Arena } from "../../runtime/arena.js";
import { from, type Vector } from "../../runtime/handles.js";

export type DirectionKind = "newton" | "zero-curvature" | "negative-curvature" | "none";

export class Direction {
  /** What the factors say of d'Pd. */
  private predicted = 0;
  private readonly u: Vector;
  private readonly kernels: Kernels;
  private readonly space: NullSpace;

  constructor(
    arena: Arena,
    private readonly step: Step,
  ) {
    this.kernels = arena.kernels;
    this.space = step.working.space;
    this.u = arena.vector(this.space.n);
  }

  /** Sets the step's d. A reduced gradient within `level` is zero, and so is that of a point that `isMinimizer`. */
  find(convex: boolean, level: number, isMinimizer: boolean): DirectionKind {
    const { kernels, space, u } = this;
    const { rank, free } = space;
    this.predicted = convex || !space.curved ? 0 : kernels.findNegativeCurvature(space.ref, 10 * space.flat, u);
    if (this.predicted < 0) {
      this.expand(); // Corollary 2.3.1
      if (this.step.slope > 0) kernels.reverseDirection(this.step.ref);
      return "negative-curvature";
    }
    if (isMinimizer || kernels.reduceGradient(space.ref, this.step.working.g, u) <= level) return "none";
    if (kernels.maxAbs(free - rank, from(u, rank)) > level) {
      kernels.fill(rank, 0, u); // Corollary 2.2.1 a)
      this.expand();
      return "zero-curvature";
    }
    kernels.fill(free - rank, 0, from(u, rank)); // (2.4), or Corollary 2.2.1 b)
    this.predicted = kernels.dot(rank, u, u);
    this.expand();
    return "newton";
  }

  /** Whether the curvature along d is no more than rounding. */
  get isFlat(): boolean {
    const { step, space } = this;
    return step.curvature <= space.flat * step.size ** 2;
  }

  /** Whether the curvature along d is what the updated factors predicted. */
  get isAccurate(): boolean {
    const { step, space, predicted } = this;
    const rounding = 10 * space.flat * this.kernels.dot(space.n, step.d, step.d);
    return Math.abs(step.curvature - predicted) <= 1e-4 * Math.abs(predicted) + rounding;
  }

  private expand(): void {
    this.kernels.expandDirection(this.space.ref, this.u, this.step.d);
    this.kernels.measureDirection(this.step.ref);
  }
}
