import type { Problem, Units } from "../generated/kernels.js";
import { Cholesky, chooseOrdering } from "../linalg/cholesky.js";
import { leastMultiple } from "../model/convexify.js";
import type { Hessian } from "../model/hessian.js";
import type { Kkt } from "../model/kkt.js";
import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";
import { ABSENT, type Vector } from "../runtime/handles.js";
import { ACTIVE, curvesUpAlongRows } from "./second-order.js";

/** Rounding P's entries and factoring it move an eigenvalue by a few ε·(‖P‖ + √n), with P scaled to a unit diagonal. */
const ROUNDINGS = 16 * Number.EPSILON;
/** For a P that came in single precision, only the rounding of its entries counts, and not the factoring. */
export const SINGLE_ROUNDINGS = 4 * 2 ** -23;
/** Rounding a covariance to two or three digits can take this multiple of the diagonal to mend. */
const SLIGHT_DEFICIT = 0.1;

/** Up to this many variables, P's own kept factor is tried first: setting up another would cost as much as using it. */
const SET_UP_DOMINATES = 64;

/** Second-order tests. They read the scaled problem, which is the caller's times exact powers of two. */
export class CurvatureCheck {
  private isConvex: boolean | undefined;
  private deficit: number | undefined;

  constructor(
    private readonly arena: Arena,
    private readonly problem: Problem,
    private readonly units: Units,
    private readonly kkt: Kkt,
    private readonly deadline: Deadline,
    private readonly hessian: Hessian | undefined,
  ) {}

  /** P's values, or which variables are fixed, have changed. */
  forget(): void {
    this.isConvex = this.deficit = undefined;
  }

  /** Whether P is positive semidefinite, up to rounding, in the variables that are not fixed. */
  get convex(): boolean {
    if (this.isConvex !== undefined) return this.isConvex;
    const { hessian, problem } = this;
    const small = problem.P.dense && problem.n <= SET_UP_DOMINATES;
    return (this.isConvex = (small ? hessian?.definite : hessian?.knownDefinite) || this.semidefinite(ABSENT));
  }

  /** If P is indefinite but only slightly: the multiple of its diagonal that it lacks, to two digits. */
  get slightDeficit(): number | undefined {
    const { P } = this.problem;
    this.deficit ??= this.convex && !P.single ? 0 : leastMultiple(this.arena, P, SLIGHT_DEFICIT, 0.02, this.deadline);
    return this.deficit > 0 && this.deficit < Infinity ? this.deficit : undefined;
  }

  /** How far one variable can descend from x on its own, or 0. `move`, which starts as zeros, gets its direction. */
  loneMove(x: Vector, move: Vector): number {
    const { arena, problem, units } = this;
    const { n } = problem;
    const near = ACTIVE * Math.max(arena.kernels.maxAbs(n, x), units.shortest);
    return arena.scratch((scratch) =>
      arena.kernels.findLoneMove(problem.ref, x, units.curvature, near, scratch.vector(n), scratch.vector(n), move),
    );
  }

  /** Whether no negative curvature remains along the constraints that are active at x, or along a single variable. */
  secondOrder(x: Vector): boolean {
    const { arena, problem, kkt, units, deadline } = this;
    if (arena.scratch((scratch) => this.loneMove(x, scratch.vector(problem.n))) > 0) return false;
    return problem.m === 0 ? this.semidefinite(x) : curvesUpAlongRows(arena, problem, x, kkt, units, deadline);
  }

  private semidefinite(x: Vector): boolean {
    const { problem, units, deadline } = this;
    const { n, m, P } = problem;
    const { kernels } = this.arena;
    return this.arena.scratch((scratch) => {
      const scale = scratch.vector(n);
      const work = scratch.vector(n);
      const norm = kernels.unitDiagonalScale(problem.ref, units.ref, x, scale);
      if (norm === Infinity) return false;
      const margin = (P.single ? SINGLE_ROUNDINGS : ROUNDINGS) * (norm + Math.sqrt(n));
      // Dominance, with a unit diagonal or in the caller's units, saves the factorization.
      kernels.fill(n, 1, work);
      kernels.divideEntries(n, 1, work, units.variables, work);
      if (kernels.isDominant(problem.ref, scale, scale, margin) || kernels.isDominant(problem.ref, scale, work, margin))
        return true;
      kernels.fill(n, margin, work);
      const factor =
        m === 0
          ? this.kkt.factor
          : new Cholesky(scratch, P, deadline, { ordering: chooseOrdering(scratch, P, deadline, 1) });
      return factor.factor(scale, work);
    });
  }
}
