import { Inverse, Inversion, type Problem, type Units } from "../generated/kernels.js";
import { Cholesky } from "../linalg/cholesky.js";
import { denseMatrix } from "../linalg/matrix.js";
import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";

/** A pivot below this share of P's largest entry would cost its inverse too many digits. */
export const LEAST_PIVOT = 1e-9;
/** What is added to a P that is singular or nearly so, in the equilibrated units. */
export const PROXIMAL = 1e-3;

/** Up to this many variables, forming the inverse's entries pays within a few solves. */
const FORMED_UP_TO = 24;

export function newInverse(arena: Arena, problem: Problem): Inverse {
  const { n, P } = problem;
  const size = P.dense && n <= FORMED_UP_TO ? n : 0;
  const entries = denseMatrix(arena, size + (size & 1), size, 3);
  const work = arena.vector(n + 3 * size + 4);
  return new Inverse(arena, { problem, movable: arena.vector(n), shift: arena.vector(n), work, entries });
}

/** The inverse of P alone, on the variables that are not fixed. It is made on first use. */
export class Hessian {
  /** Whether P is safely positive definite, once that is known. */
  knownDefinite: boolean | undefined;
  /** Counts the inverses, so that a user can tell whether it still has the same one. */
  version = 0;
  private shifted = false;
  private inverse: Inverse | undefined;
  private cholesky: Cholesky | undefined;

  constructor(
    private readonly arena: Arena,
    private readonly problem: Problem,
    private readonly units: Units,
    private readonly deadline: Deadline,
  ) {}

  get definite(): boolean {
    return (this.knownDefinite ??= this.factor(0, LEAST_PIVOT * this.units.curvature));
  }

  /** The inverse of P or, if that is not `definite`, of P + εI. P must be convex. */
  invertible(): Inverse {
    if (!this.definite && !this.shifted) this.shifted = this.factor(PROXIMAL, 0);
    return this.inverse!;
  }

  /** P's values, or which variables are fixed, have changed. */
  forget(): void {
    this.knownDefinite = undefined;
    this.shifted = false;
  }

  private factor(epsilon: number, floor: number): boolean {
    const { arena, problem } = this;
    const inverse = (this.inverse ??= newInverse(arena, problem));
    this.version++;
    const inversion = arena.kernels.formInverse(inverse.ref, epsilon, floor);
    if (inversion === Inversion.Formed) return true;
    // With ε added, `invertible` needs a factor to hand out even if rounding has spoilt a pivot.
    if (inversion === Inversion.Singular && epsilon === 0) return false;
    this.cholesky ??= arena.attempt((own) => new Cholesky(own, problem.P, this.deadline));
    inverse.factor = this.cholesky.ref;
    return this.cholesky.factor(inverse.movable, inverse.shift, floor);
  }
}
