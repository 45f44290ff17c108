// Algorithm 6 of Coleman and Li (1992). Vectors with a bar live in the scaled space: s = D·s̄.
import type { Kernels, ScaledModel } from "../../generated/kernels.js";
import { lanczos } from "../../linalg/lanczos.js";
import type { Vector } from "../../runtime/handles.js";
import type { Task } from "../task.js";
import { solveTrustRegion } from "./trust-region.js";

/** τ₁ and τ₃, ε_nc of (3.9) and χ_cp of (3.10), as in section 4. */
const TAU = Number.EPSILON;
const NEGATIVE_CURVATURE = 1e-4;
const COMPATIBILITY = 1e4;
/** The start already has negative curvature, and a direction need not be an eigenvector. */
const LANCZOS_STEPS = 20;
/** A second basis vector that has lost half its digits to orthogonalization is noise. */
const INDEPENDENT = Math.sqrt(Number.EPSILON);

export type DirectionKind = "newton" | "trust-region" | "negative-curvature";

export class Direction {
  readonly sBar: Vector;
  /** The second vector of the subspace: the Newton step or w̄. */
  readonly second: Vector;
  private readonly first: Vector;
  private readonly product: Vector;
  private readonly work: Vector;
  private readonly kernels: Kernels;
  private readonly n: number;

  constructor(
    private readonly task: Task,
    private readonly model: ScaledModel,
  ) {
    const { arena } = task;
    const n = (this.n = task.problem.n);
    this.kernels = arena.kernels;
    this.sBar = arena.vector(n);
    this.first = arena.vector(n);
    this.second = arena.vector(n);
    this.product = arena.vector(n);
    this.work = arena.vector(n);
  }

  /** Sets s̄ for the trust region of this radius. */
  find(radius: number): DirectionKind {
    const { kernels, n, model, sBar, first, second } = this;
    const { factor } = this.task.kkt;
    if (factor.factor(model.D, model.shift)) {
      factor.solve(model.gBar, second);
      kernels.scale(n, -1, second, sBar);
      if (this.norm(sBar) <= radius) return "newton"; // Case 0
      kernels.copy(n, model.gBar, first);
      this.minimizeInSubspace(this.orthonormalize() > INDEPENDENT, radius); // Case 1
      return "trust-region";
    }
    const curvature = this.findNegativeCurvature(); // Case 2
    kernels.scaledSigns(model.ref, first);
    const apart = this.orthonormalize();
    this.minimizeInSubspace(apart >= Math.max(Math.sqrt(model.optimality), -TAU * curvature, INDEPENDENT), radius);
    return "negative-curvature";
  }

  /**
   * A rival to Case 2, which follows one direction of negative curvature at a time: the Newton step with every
   * negative pivot's sign turned, which goes downhill along all of them. Returns whether there is one.
   */
  findModifiedNewton(): boolean {
    const { kernels, n, model, sBar } = this;
    const { factor } = this.task.kkt;
    if (factor.factorIndefinite(model.D, model.shift) === Infinity) return false;
    factor.dropSigns();
    factor.solve(model.gBar, sBar);
    kernels.scale(n, -1, sBar, sBar);
    return this.norm(sBar) < Infinity;
  }

  norm(v: Vector): number {
    return Math.sqrt(this.kernels.dot(this.n, v, v));
  }

  /** y ← M̄x */
  private readonly multiply = (x: Vector, y: Vector): void => {
    const { kernels, n, model, work } = this;
    kernels.multiplyEntries(n, 1, model.D, x, work);
    kernels.transposeTimes(model.problem.P.ref, work, y);
    kernels.multiplyEntries(n, 1, model.D, y, y);
    kernels.multiplyEntries(n, 1, model.shift, x, work);
    kernels.addScaled(n, 1, work, y);
  };

  private curvatureOf(v: Vector): number {
    this.multiply(v, this.product);
    return this.kernels.dot(this.n, v, this.product);
  }

  /** Sets `second` to a unit w̄ from the failed factorization, or from Lanczos if that fails (3.9) or (3.10). */
  private findNegativeCurvature(): number {
    const { kernels, n, model, second: w } = this;
    this.task.kkt.factor.failedDirection(w);
    kernels.scale(n, 1 / this.norm(w), w, w);
    const curvature = this.curvatureOf(w);
    if (curvature <= -NEGATIVE_CURVATURE && kernels.incompatibility(model.ref, w) < COMPATIBILITY) return curvature;
    lanczos(this.task.arena, n, this.multiply, w, LANCZOS_STEPS);
    return this.curvatureOf(w);
  }

  /** Makes the two vectors orthonormal. Returns the paper's ‖r‖, which it leaves undefined: the sine of their angle. */
  private orthonormalize(): number {
    const { kernels, n, first, second } = this;
    kernels.scale(n, 1 / this.norm(first), first, first);
    const before = this.norm(second);
    kernels.addScaled(n, -kernels.dot(n, first, second), first, second);
    const after = this.norm(second);
    if (after > 0) kernels.scale(n, 1 / after, second, second);
    return after / before;
  }

  /** Solves (3.7) on the first vector, or on both. */
  private minimizeInSubspace(both: boolean, radius: number): void {
    const { kernels, n, first, second } = this;
    const { gBar } = this.model;
    if (!both) kernels.fill(n, 0, second);
    const a = this.curvatureOf(first);
    const b = kernels.dot(n, second, this.product);
    const c = both ? this.curvatureOf(second) : Math.abs(a) + 1;
    const [s1, s2] = solveTrustRegion(a, b, c, kernels.dot(n, gBar, first), kernels.dot(n, gBar, second), radius);
    kernels.combine(n, s1, first, s2, second, this.sBar);
  }
}
