import { PivotRule, type Pivots } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";
import type { Vector } from "../runtime/handles.js";
import { Refinement } from "./refinement.js";

/**
 * The LDL' factorization of S·M·S + diag(shift), for one symmetric M, a diagonal S and any shift. A zero in S takes a
 * row and column out. There is no pivoting for stability: the matrix should be positive definite or quasi-definite.
 */
export abstract class Factorization {
  /** Counts the factorizations, so that a user of a shared factor can tell whether it is still its own. */
  version = 0;
  private refinement: Refinement | undefined;

  constructor(
    protected readonly arena: Arena,
    private readonly size: number,
    protected readonly deadline: Deadline,
  ) {}

  /** Factors, and stops at the first pivot without its expected sign or within `floor` of zero. Returns whether it finished. */
  factor(scale: Vector, shift: Vector, floor = 0): boolean {
    return this.runWith(scale, shift, PivotRule.Stop, floor, 0) < Infinity;
  }

  /**
   * Factors, giving a pivot with the wrong sign or within `floor` of zero the right sign and a size of at least
   * `replacement`. Returns how many were changed, or Infinity after an overflow.
   */
  factorModified(scale: Vector, shift: Vector, floor: number, replacement: number): number {
    return this.runWith(scale, shift, PivotRule.Replace, floor, replacement);
  }

  /**
   * Solves with iterative refinement against the matrix that has `shift` in place of the factored one, so that a
   * regularized factor can serve the exact system. It stops at a residual of `tolerance`, or unless `patient`
   * when progress is slow, and returns the residual's ∞-norm.
   */
  solveRefined(shift: Vector, b: Vector, x: Vector, maxSteps: number, tolerance = 0, patient = false): number {
    this.refinement ??= new Refinement(this.arena, this.size, this, this.deadline);
    this.solve(b, x);
    return this.refinement.improve(shift, b, x, maxSteps, tolerance, patient);
  }

  /** The steps that the last `solveRefined` took. */
  get refinements(): number {
    return this.refinement!.steps;
  }

  /** Solves with the last factorization; x may be b. */
  abstract solve(b: Vector, x: Vector): void;

  /** residual ← b − (S·M·S + diag(shift))·x, with the last S; an absent b is zero. Returns its ∞-norm, or NaN. */
  abstract residual(shift: Vector, b: Vector, x: Vector, residual: Vector): number;

  /** The floating-point operations of a factorization, over those of a solve. */
  abstract get solvesAFactorization(): number;

  /** Takes the matrix to be factored, and returns the record that will guard its pivots. */
  protected abstract open(scale: Vector, shift: Vector): Pivots;

  /** Returns whether no pivot stopped it. */
  protected abstract run(): boolean;

  /** Returns the number of irregular pivots, or Infinity if one stopped the factorization. */
  protected runWith(scale: Vector, shift: Vector, rule: PivotRule, floor: number, replacement: number): number {
    this.version++;
    const pivots = this.open(scale, shift);
    pivots.rule = rule;
    pivots.floor = floor;
    pivots.replacement = replacement;
    pivots.irregular = 0;
    pivots.failed = -1;
    return this.run() ? pivots.irregular : Infinity;
  }
}
