import {
  type Assembly,
  type Columns,
  Factor,
  type Matrix,
  PivotRule,
  Pivots,
  type Supernodal,
  System,
} from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";
import { from, type Ref, type Vector } from "../runtime/handles.js";
import { order, type Ordering } from "./ordering/index.js";
import { Refinement } from "./refinement.js";
import { formTeam, type Team } from "./team.js";
import { analyseAssembly, analyseColumns, analysePanels, splitOrdering } from "./storage.js";

/** A few milliseconds of work between two looks at the clock. */
const SLICE_FLOPS = 2e7;
const SLICE_COLUMNS = 2e4;
const SLICE_ZEROS = 2e6;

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
  /** How many of the columns are eliminated one at a time. The rest are in panels. */
  readonly shortColumns: number;
  /** For kernels that solve with the factor. */
  readonly ref: Ref<"Factor">;
  /** Counts the factorizations, so that a user of a shared factor can tell whether it is still its own. */
  version = 0;
  private readonly system: System;
  private readonly columns: Columns;
  private readonly supernodal: Supernodal;
  /** Absent for a dense matrix, which is read a panel at a time. */
  private readonly assembly: Assembly | undefined;
  private readonly team: Team | undefined;
  private untouched = true;
  private refinement: Refinement | undefined;

  constructor(
    private readonly arena: Arena,
    matrix: Matrix,
    private readonly deadline: Deadline,
    { positive = matrix.cols, ordering = chooseOrdering(arena, matrix, deadline) }: Analysis = {},
  ) {
    const n = matrix.cols;
    this.nonzeros = ordering.nonzeros;
    this.flops = ordering.flops;
    const factor = arena.scratch((scratch) => {
      const split = splitOrdering(arena, scratch, matrix, ordering);
      const { permutation, position } = split;
      const pivots = new Pivots(arena, { permutation, positive, values: arena.vector(n), inverses: arena.vector(n) });
      const system = new System(arena, { n, matrix, pivots, position, work: arena.vector(n + 1) });
      const supernodal = analysePanels(arena, scratch, system, split);
      return new Factor(arena, { system, supernodal, columns: analyseColumns(arena, scratch, system, split) });
    });
    const { system, columns, supernodal } = factor;
    this.ref = factor.ref;
    this.system = system;
    this.columns = columns;
    this.supernodal = supernodal;
    this.shortColumns = columns.count;
    if (!matrix.dense) this.assembly = arena.scratch((scratch) => analyseAssembly(arena, scratch, columns, supernodal));
    this.team = formTeam(arena, supernodal, ordering.flops);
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
    if (this.team) {
      if (!this.startFactor()) return false;
      if (this.team.factor(this.deadline)) return true;
      // A pivot stopped the team. One thread starts again, so that the first such pivot is the one reported.
      pivots.irregular = 0;
    }
    if (!this.startFactor()) return false;
    const { ref, panels } = this.supernodal;
    for (let s = 0; s < panels.count; s = this.arena.kernels.factorPanels(ref, s, SLICE_FLOPS)) this.deadline.check();
    return pivots.failed < 0;
  }

  /** Loads a sparse matrix and eliminates the short columns. Returns whether no pivot stopped that. */
  private startFactor(): boolean {
    const { arena, assembly, columns, supernodal } = this;
    if (!assembly) return true;
    if (!this.untouched) {
      this.clear(columns.values, arena.getIndex(columns.colPtr, columns.count));
      this.clear(supernodal.values, arena.getIndex(supernodal.panels.valueStart, supernodal.panels.count));
    }
    this.untouched = false;
    arena.kernels.assembleSystem(assembly.ref, this.system.ref);
    for (let j = 0; j < columns.count; j += SLICE_COLUMNS) {
      this.deadline.check();
      if (!arena.kernels.factorColumns(columns.ref, j, Math.min(j + SLICE_COLUMNS, columns.count))) return false;
    }
    return true;
  }

  private clear(values: Vector, length: number): void {
    for (let at = 0; at < length; at += SLICE_ZEROS) {
      if (at > 0) this.deadline.check();
      this.arena.kernels.clear(Math.min(SLICE_ZEROS, length - at), from(values, at));
    }
  }
}
