import { Measures, type Point, type Problem, type Units } from "../generated/kernels.js";
import { newPoint } from "../model/problems.js";
import type { Arena } from "../runtime/arena.js";
import type { Options, Residuals } from "../types.js";

export type Tolerances = Pick<Options, "absoluteTolerance" | "relativeTolerance">;

/** The share of its size that a residual with six digits may be. */
const SIX_DIGITS = 1e-6;

/** Measures points of one problem, in its own units, against the tolerances. The test itself is a kernel. */
export class FirstOrderCheck {
  /** Of the last point measured. */
  readonly measures: Measures;
  /** The excess that the verdict accepts. Methods aim for 1. */
  allowance = 1;

  constructor(
    private readonly arena: Arena,
    problem: Problem,
    units: Units,
  ) {
    const { n, m } = problem;
    this.measures = new Measures(arena, {
      problem,
      units,
      last: newPoint(arena, problem),
      Px: arena.vector(n),
      PxLost: arena.vector(n),
      PxTerms: arena.vector(n),
      Ax: arena.vector(m),
      AxLost: arena.vector(m),
      Aty: arena.vector(n),
      AtyLost: arena.vector(n),
      AtyTerms: arena.vector(n),
      slope: arena.vector(n),
      slopeRoom: arena.vector(n),
    });
  }

  /** Call before measuring, and again whenever the problem has changed. */
  restart({ absoluteTolerance, relativeTolerance }: Tolerances): void {
    const { measures } = this;
    const given = absoluteTolerance !== undefined || relativeTolerance !== undefined;
    measures.current = false;
    // Only the default test has an allowance, so it is set already.
    if (!given && this.allowance > 1) return;
    measures.given = given;
    measures.absolute = absoluteTolerance ?? 0;
    measures.relative = relativeTolerance ?? 0;
    this.allowance = this.arena.kernels.allowedExcess(measures.ref);
  }

  /** Returns the worst residual over what it is allowed, which is Infinity for a point that is not finite. */
  measure(point: Point): number {
    return this.arena.kernels.checkPoint(this.measures.ref, point.ref);
  }

  /** Whether the point is feasible, and its other two residuals each meet the tolerances or have six digits. */
  hasSixDigits(point: Point): boolean {
    const { measures: m, allowance } = this;
    return (
      this.measure(point) < Infinity &&
      m.primalExcess <= allowance &&
      (m.dualExcess <= allowance || m.dual <= SIX_DIGITS * m.dualSize) &&
      (m.gapExcess <= allowance || Math.abs(m.gap) <= SIX_DIGITS * m.gapSize)
    );
  }

  /** Whether the point has six digits, and misses the tolerances by no more than the rounding of A'y. */
  passesButForRounding(point: Point): boolean {
    return this.hasSixDigits(point) && this.arena.kernels.missesByRounding(this.measures.ref) === 1;
  }

  residuals(): Residuals {
    const { primal, dual, gap } = this.measures;
    return { primal, dual, gap: Math.abs(gap) };
  }
}
