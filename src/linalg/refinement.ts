import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";
import { ABSENT, type Vector } from "../runtime/handles.js";

/** So many steps in a row that each leave more than this share of the residual end the refinement. */
const SLOW_STEPS = 3;
const SLOW = 0.9;

/** A matrix with a factor that is near it. */
interface FactoredSystem {
  solve(b: Vector, x: Vector): void;
  residual(shift: Vector, b: Vector, x: Vector, residual: Vector): number;
}

/**
 * Iterative refinement in its minimal-residual form (GCR): each correction is combined with those before it. Where
 * the regularization hides a few small eigenvalues, plain refinement crawls, and this takes about one step for each.
 */
export class Refinement {
  /** Of the last `improve`. */
  steps = 0;
  private readonly residual: Vector;
  /** The corrections and their images, which are orthonormal. They are made as they are needed. */
  private readonly basis: [Vector, Vector][] = [];

  constructor(
    private readonly arena: Arena,
    private readonly n: number,
    private readonly system: FactoredSystem,
    private readonly deadline: Deadline,
  ) {
    this.residual = arena.vector(n);
  }

  /** Improves x, and returns the ∞-norm of its residual. */
  improve(shift: Vector, b: Vector, x: Vector, maxSteps: number, tolerance: number, patient: boolean): number {
    const { arena, n, system, residual, basis } = this;
    const { kernels } = arena;
    let norm = system.residual(shift, b, x, residual);
    let squares = norm > tolerance ? kernels.dot(n, residual, residual) : 0;
    this.steps = 0;
    for (let k = 0, slow = 0; k < maxSteps && norm > tolerance && slow < SLOW_STEPS; k++) {
      this.deadline.check();
      this.steps++;
      const [step, image] = (basis[k] ??= [arena.vector(n), arena.vector(n)]);
      system.solve(residual, step);
      system.residual(shift, ABSENT, step, image);
      const before = kernels.dot(n, image, image);
      for (let j = 0; j < k; j++) {
        const along = kernels.dot(n, basis[j][1], image);
        kernels.addScaled(n, -along, basis[j][1], image);
        kernels.addScaled(n, -along, basis[j][0], step);
      }
      const after = k === 0 ? before : kernels.dot(n, image, image);
      if (!(after > 1e-20 * before && after < Infinity)) break;
      kernels.scale(n, 1 / Math.sqrt(after), image, image);
      kernels.scale(n, 1 / Math.sqrt(after), step, step);
      // `image` is minus the matrix times `step`.
      const length = -kernels.dot(n, image, residual);
      if (length * length < (patient ? 1e-12 : 1e-4) * squares) break;
      kernels.addScaled(n, length, step, x);
      kernels.addScaled(n, length, image, residual);
      norm = kernels.maxAbs(n, residual);
      const left = kernels.dot(n, residual, residual);
      slow = !patient && left > SLOW * SLOW * squares ? slow + 1 : 0;
      squares = left;
    }
    return norm;
  }
}
