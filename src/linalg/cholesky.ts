import { Factor, type Matrix, PivotRule, Pivots, System } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";
import type { Ref, Vector } from "../runtime/handles.js";
import { order, type Ordering } from "./ordering/index.js";
import { Refinement } from "./refinement.js";
import { formTeam, type Team } from "./team.js";
import { analyseColumns, analysePanels } from "./storage.js";

/** Below this many flops for each nonzero of L, rows beat panels. Measured on grids and on KKT matrices. */
const PANEL_FLOPS_A_NONZERO = 35;
/** A few milliseconds of work between two looks at the clock. */
const SLICE_FLOPS = 2e7;

export interface Analysis {
  /** Indices below this expect positive pivots and the rest negative ones. By default all are positive. */
  positive?: number;
  /** By default, the one that predicts the least work. */
  ordering?: Ordering;
}

export function chooseOrdering(arena: Arena, matrix: Matrix, deadline: Deadline, factorizations?: number): Ordering {
  if (!matrix.dense) return order(arena, matrix, deadline, factorizations);
  const n = matrix.cols;
  const [permutation, parent, counts] = [arena.indices(n), arena.indices(n), arena.indices(n)];
  arena.kernels.orderDense(n, permutation, parent, counts);
  const nonzeros = (n * (n + 1)) / 2;
  return { permutation, position: permutation, parent, counts, nonzeros, flops: (nonzeros * (2 * n + 1)) / 3 };
}

/**
 * The LDL' factorization of S·M·S + diag(shift), for one symmetric M, dense or sparse, and any diagonal S and shift.
 * The pattern is analysed once. A zero in S takes a row and column out, so one analysis serves every active set.
 * There is no pivoting for stability: the matrix should be positive definite or quasi-definite.
 */
export class Cholesky {
  readonly nonzeros: number;
  readonly flops: number;
  readonly byPanels: boolean;
  /** For kernels that solve with the factor. */
  readonly ref: Ref<"Factor">;
  /** Counts the factorizations, so that a user of a shared factor can tell whether it is still its own. */
  version = 0;
  private readonly system: System;
  private team: Team | undefined;
  private refinement: Refinement | undefined;

  constructor(
    private readonly arena: Arena,
    matrix: Matrix,
    private readonly deadline: Deadline,
    { positive = matrix.cols, ordering = chooseOrdering(arena, matrix, deadline) }: Analysis = {},
  ) {
    const n = matrix.cols;
    const { permutation, position } = ordering;
    const pivots = new Pivots(arena, { permutation, positive, values: arena.vector(n), inverses: arena.vector(n) });
    this.system = new System(arena, { n, matrix, pivots, position, work: arena.vector(n + 1) });
    this.nonzeros = ordering.nonzeros;
    this.flops = ordering.flops;
    const { system } = this;
    const byPanels = (this.byPanels = matrix.dense || this.flops >= PANEL_FLOPS_A_NONZERO * this.nonzeros);
    const factor = new Factor(arena, { system, byPanels });
    this.ref = factor.ref;
    arena.scratch((scratch) => {
      if (byPanels) {
        const L = analysePanels(arena, scratch, system, ordering);
        factor.supernodal = L.ref;
        this.team = formTeam(arena, L, ordering.flops);
      } else factor.columns = analyseColumns(arena, scratch, system, ordering).ref;
    });
  }

  /** Factors, and stops at the first pivot without its expected sign or within `floor` of zero. Returns whether it finished. */
  factor(scale: Vector, shift: Vector, floor = 0): boolean {
    return this.run(scale, shift, PivotRule.Stop, floor);
  }

  /**
   * Factors, giving a pivot with the wrong sign or within `floor` of zero the right sign and a size of at least
   * `replacement`. Returns how many were changed, or Infinity after an overflow.
   */
  factorModified(scale: Vector, shift: Vector, floor: number, replacement: number): number {
    this.system.pivots.replacement = replacement;
    return this.run(scale, shift, PivotRule.Replace, floor) ? this.system.pivots.irregular : Infinity;
  }

  /** Factors with pivots of any sign. Returns the number of negative ones, or Infinity if one is zero. */
  factorIndefinite(scale: Vector, shift: Vector): number {
    return this.run(scale, shift, PivotRule.Keep, 0) ? this.system.pivots.irregular : Infinity;
  }

  /** Makes `solve` use |D| in place of D, which turns an indefinite factor into a positive definite one. */
  dropSigns(): void {
    this.arena.kernels.takeMagnitudes(this.system.n, this.system.pivots.inverses);
  }

  /** Solves with the last factorization; x may be b. */
  solve(b: Vector, x: Vector): void {
    this.arena.kernels.solveFactored(this.ref, b, x);
  }

  /**
   * Solves with iterative refinement against the matrix that has `shift` in place of the factored one, so that a
   * regularized factor can serve the exact system. It stops at a residual of `tolerance`, or unless `patient`
   * when progress is slow, and returns the residual's ∞-norm.
   */
  solveRefined(shift: Vector, b: Vector, x: Vector, maxSteps: number, tolerance = 0, patient = false): number {
    this.refinement ??= new Refinement(this.arena, this.system, (r, step) => this.solve(r, step), this.deadline);
    this.solve(b, x);
    return this.refinement.improve(shift, b, x, maxSteps, tolerance, patient);
  }

  /** After `factor` has stopped at pivot k: w = L⁻ᵀeₖ, whose curvature in the factored matrix is that pivot. */
  failedDirection(w: Vector): void {
    this.arena.kernels.failedDirection(this.ref, w);
  }

  private run(scale: Vector, shift: Vector, rule: PivotRule, floor: number): boolean {
    const { system } = this;
    this.version++;
    const { pivots } = system;
    system.scale = scale;
    system.shift = shift;
    pivots.rule = rule;
    pivots.floor = floor;
    pivots.irregular = 0;
    pivots.failed = -1;
    // If a pivot stops the team, one thread starts again, so that the first such pivot is the one reported.
    if (this.team?.factor(this.deadline)) return true;
    for (let step = 0; step >= 0; step = this.arena.kernels.factorSlice(this.ref, step, SLICE_FLOPS))
      this.deadline.check();
    return pivots.failed < 0;
  }
}
