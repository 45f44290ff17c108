import { Measures, type Point, type Problem, type Units } from "../generated/kernels.js";
import { newPoint } from "../model/problems.js";
import type { Arena } from "../runtime/arena.js";
import type { Options, Residuals } from "../types.js";

/** The default: residuals relative to their sizes in the equilibrated units, a digit beyond the eight promised… */
const DEFAULT_TOLERANCE = 1e-9;
/** …which a method that can get no further may give up. */
const SPARE_DIGIT = 10;
/** A size can cancel to nothing; it counts as at least this share of its terms, which leaves room for rounding. */
const SIZE_FLOOR = 1e-5;
/** Besides, each entry of a residual must be within the first share of its own size, plus the second of the whole. */
const ENTRY_TOLERANCE = 1e-5;
const ROUNDING = 1e-14;
/** In a size, x counts up to this many typical lengths, so that a diverging x cannot loosen the test. */
const LONGEST = 1e4;

export type Tolerances = Pick<Options, "absoluteTolerance" | "relativeTolerance">;

/** Each residual over what it is allowed: at most 1 passes. */
export interface Excess extends Residuals {
  worst: number;
}

const ratio = (residual: number, allowed: number): number => (residual === 0 ? 0 : residual / allowed);

/** Measures points of one problem, in its own units, against the tolerances. */
export class FirstOrderCheck {
  /** Of the last point measured. */
  readonly measures: Measures;
  /** The excess that the verdict accepts. Methods aim for 1. */
  allowance = 1;
  private given = false;
  private tolerances: Tolerances = {};
  /** Whether the measures are those of the remembered point. */
  private current = false;
  readonly excess: Excess = { primal: 0, dual: 0, gap: 0, worst: 0 };

  constructor(
    private readonly arena: Arena,
    private readonly problem: Problem,
    private readonly units: Units,
  ) {
    const { n, m } = problem;
    this.measures = new Measures(arena, {
      last: newPoint(arena, problem),
      Px: arena.vector(n),
      PxLost: arena.vector(n),
      Ax: arena.vector(m),
      AxLost: arena.vector(m),
      Aty: arena.vector(n),
      AtyLost: arena.vector(n),
    });
  }

  /** Call before measuring, and again whenever the problem has changed. */
  restart(tolerances: Tolerances): void {
    this.tolerances = tolerances;
    this.given = tolerances.absoluteTolerance !== undefined || tolerances.relativeTolerance !== undefined;
    this.allowance = this.given ? 1 : SPARE_DIGIT;
    this.current = false;
  }

  /** Returns the worst excess, which is Infinity for a point that is not finite. */
  measure(point: Point): number {
    const { problem, units, measures, excess, given } = this;
    const { kernels } = this.arena;
    if (!kernels.rememberPoint(problem.ref, point.ref, measures.ref) && this.current) return excess.worst;
    this.current = true;
    excess.primal = excess.dual = excess.gap = 0;
    kernels.multiplyPoint(problem.ref, point.ref, measures.ref);
    if (given) {
      // A caller who checks with plain sums must find the tolerances met too.
      kernels.measurePoint(problem.ref, point.ref, units.ref, false, measures.ref);
      this.compareWithGiven();
    }
    kernels.measurePoint(problem.ref, point.ref, units.ref, true, measures.ref);
    if (given) this.compareWithGiven();
    else this.compareWithDefault(point);
    const worst = Math.max(excess.primal, excess.dual, excess.gap);
    return (excess.worst = Number.isNaN(worst) || !Number.isFinite(measures.objective) ? Infinity : worst);
  }

  residuals(): Residuals {
    const { primal, dual, gap } = this.measures;
    return { primal, dual, gap };
  }

  private compareWithGiven(): void {
    const { measures, excess } = this;
    const { absoluteTolerance: absolute = 0, relativeTolerance: relative = 0 } = this.tolerances;
    excess.primal = Math.max(excess.primal, ratio(measures.primal, absolute + relative * measures.primalSize));
    excess.dual = Math.max(excess.dual, ratio(measures.dual, absolute + relative * measures.dualSize));
    excess.gap = Math.max(excess.gap, ratio(measures.gap, absolute + relative * measures.gapSize));
  }

  private compareWithDefault(point: Point): void {
    const { measures, excess, units } = this;
    const length = Math.max(measures.scaledPrimalSize, units.shortest);
    const counted = Math.min(length, LONGEST);
    const { scaledDualSize: size, hasSlope } = measures;
    // With a q, the size is real, and rounding in Px beyond it means that the digits are not there.
    const terms =
      Math.min(Math.max(size, units.curvature * counted || 1), hasSlope ? size / SIZE_FLOOR : Infinity) || 1;
    const slope = Math.max(size, SIZE_FLOOR * terms);
    const value = Math.max(
      units.cost * (measures.gapSize * (length > LONGEST ? LONGEST / length : 1) + Math.abs(measures.objective)),
      SIZE_FLOOR * (hasSlope ? size : terms) * counted,
    );
    excess.primal = ratio(measures.scaledPrimal, DEFAULT_TOLERANCE * counted);
    excess.dual = ratio(measures.scaledDual, DEFAULT_TOLERANCE * slope);
    excess.gap = ratio(units.cost * measures.gap, DEFAULT_TOLERANCE * value);
    this.compareEntries(point, ROUNDING * length, ROUNDING * slope);
  }

  /** Only for what has passed as a whole, and is more than rounding. */
  private compareEntries(point: Point, primalRounding: number, dualRounding: number): void {
    const { arena, problem, units, measures, excess } = this;
    const { kernels } = arena;
    if (excess.primal <= SPARE_DIGIT && measures.scaledPrimal > primalRounding) {
      const worst = kernels.rowExcess(problem.ref, units.ref, point.x, measures.Ax, ENTRY_TOLERANCE, primalRounding);
      excess.primal = Math.max(excess.primal, worst);
    }
    if (excess.dual <= SPARE_DIGIT && measures.scaledDual > dualRounding) {
      const worst = arena.scratch((scratch) => {
        const work = [scratch.vector(problem.n), scratch.vector(problem.n)] as const;
        return kernels.slopeExcess(
          problem.ref,
          units.ref,
          point.ref,
          measures.Px,
          ENTRY_TOLERANCE,
          dualRounding,
          ...work,
        );
      });
      excess.dual = Math.max(excess.dual, worst);
    }
  }
}
