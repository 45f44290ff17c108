import type { Problem, Units } from "../generated/kernels.js";
import { Cholesky } from "../linalg/cholesky.js";
import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";
import type { Vector } from "../runtime/handles.js";

/** A pivot below this share of P's largest entry would cost its inverse too many digits. */
export const LEAST_PIVOT = 1e-9;
/** What is added to a P that is singular or nearly so, in the equilibrated units. */
export const PROXIMAL = 1e-3;

/** A factor of P alone, on the variables that are not fixed. It is made on first use. */
export class Hessian {
  /** Whether P is safely positive definite, once that is known. */
  knownDefinite: boolean | undefined;
  private shifted = false;
  private parts: { factor: Cholesky; movable: Vector; shift: Vector } | undefined;

  constructor(
    private readonly arena: Arena,
    private readonly problem: Problem,
    private readonly units: Units,
    private readonly deadline: Deadline,
  ) {}

  get definite(): boolean {
    return (this.knownDefinite ??= this.factor(0, LEAST_PIVOT * this.units.curvature));
  }

  /** The factor of P or, if that is not `definite`, of P + εI. P must be convex. */
  invertible(): Cholesky {
    if (!this.definite && !this.shifted) this.shifted = this.factor(PROXIMAL, 0);
    return this.parts!.factor;
  }

  /** P's values, or which variables are fixed, have changed. */
  forget(): void {
    this.knownDefinite = undefined;
    this.shifted = false;
  }

  private factor(epsilon: number, floor: number): boolean {
    const { arena, problem } = this;
    const { factor, movable, shift } = (this.parts ??= arena.attempt((own) => ({
      factor: new Cholesky(own, problem.P, this.deadline),
      movable: own.vector(problem.n),
      shift: own.vector(problem.n),
    })));
    arena.kernels.markMovable(problem.ref, epsilon, movable, shift);
    return factor.factor(movable, shift, floor);
  }
}
