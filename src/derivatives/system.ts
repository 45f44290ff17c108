// The optimality conditions, differentiated on one face. They are symmetric, so they serve both directions.
import type { Problem, Units } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import { type Face, findFace } from "./face.js";
import { FaceFactor } from "./factor.js";
import { product, submatrix } from "./matrices.js";

/** A number for each variable, and one for each row. */
export interface Pair {
  x: Float64Array;
  y: Float64Array;
}

export class FaceSystem {
  readonly face: Face;
  private readonly free: number[] = [];
  private readonly held: number[] = [];
  /** Absent if every variable is on a bound and no row is held. */
  private readonly factor: FaceFactor | undefined;

  constructor(
    private readonly arena: Arena,
    private readonly problem: Problem,
    units: Units,
    answer: Pair,
  ) {
    const { free, held } = this;
    this.face = findFace(arena, problem, units, answer.x, answer.y);
    this.face.variableSides.forEach((side, j) => side === 0 && free.push(j));
    this.face.rowSides.forEach((side, i) => side !== 0 && held.push(i));
    if (free.length + held.length === 0) return;
    this.factor = new FaceFactor(
      arena,
      submatrix(arena, problem.P, free, free),
      submatrix(arena, problem.At, free, held),
    );
  }

  get differentiable(): boolean {
    return !this.face.weak && !this.factor?.singular;
  }

  /**
   * Solves [P A'; A 0]·v = right in the equations of the free variables and the held rows. Their entries of v must be
   * zero, and are filled in; the other entries are given. Returns right − [P A'; A 0]·v, which the other equations leave.
   */
  solve(right: Pair, v: Pair): Pair {
    const { free, held, factor } = this;
    const left = this.residual(right, v);
    if (!factor) return left;
    const packed = new Float64Array(free.length + held.length);
    free.forEach((j, k) => (packed[k] = left.x[j]));
    held.forEach((i, k) => (packed[free.length + k] = left.y[i]));
    const solution = factor.solve(packed);
    free.forEach((j, k) => (v.x[j] = solution[k]));
    held.forEach((i, k) => (v.y[i] = solution[free.length + k]));
    return this.residual(right, v);
  }

  private residual(right: Pair, v: Pair): Pair {
    const { arena, problem } = this;
    const [x, Aty] = [product(arena, problem.P, v.x), product(arena, problem.At, v.y)];
    const y = product(arena, problem.At, v.x, true);
    for (let j = 0; j < x.length; j++) x[j] = right.x[j] - x[j] - Aty[j];
    for (let i = 0; i < y.length; i++) y[i] = right.y[i] - y[i];
    return { x, y };
  }
}
