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
import { Factorization } from "./factorization.js";
import { order, type Ordering } from "./ordering/index.js";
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

/** A factor of a dense or sparse matrix. The pattern is analysed once, and that serves every S, so every active set. */
export class Cholesky extends Factorization {
  readonly nonzeros: number;
  readonly flops: number;
  /** How many of the columns are eliminated one at a time. The rest are in panels. */
  readonly shortColumns: number;
  /** For kernels that solve with the factor. */
  readonly ref: Ref<"Factor">;
  private readonly system: System;
  private readonly columns: Columns;
  private readonly supernodal: Supernodal;
  /** Absent for a dense matrix, which is read a panel at a time. */
  private readonly assembly: Assembly | undefined;
  private readonly team: Team | undefined;
  private readonly columnEntries: number;
  private readonly panelEntries: number;
  private untouched = true;

  constructor(
    arena: Arena,
    matrix: Matrix,
    deadline: Deadline,
    { positive = matrix.cols, ordering = chooseOrdering(arena, matrix, deadline) }: Analysis = {},
  ) {
    const n = matrix.cols;
    super(arena, n, deadline);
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
    this.columnEntries = arena.getIndex(columns.colPtr, columns.count);
    this.panelEntries = arena.getIndex(supernodal.panels.valueStart, supernodal.panels.count);
    if (!matrix.dense) this.assembly = arena.scratch((scratch) => analyseAssembly(arena, scratch, columns, supernodal));
    this.team = formTeam(arena, supernodal, ordering.flops);
  }

  get solvesAFactorization(): number {
    return this.flops / (4 * this.nonzeros);
  }

  /** Factors with pivots of any sign. Returns the number of negative ones, or Infinity if one is zero. */
  factorIndefinite(scale: Vector, shift: Vector): number {
    return this.runWith(scale, shift, PivotRule.Keep, 0, 0);
  }

  /** Makes `solve` use |D| in place of D, which turns an indefinite factor into a positive definite one. */
  dropSigns(): void {
    this.arena.kernels.takeMagnitudes(this.system.n, this.system.pivots.inverses);
  }

  solve(b: Vector, x: Vector): void {
    this.arena.kernels.solveFactored(this.ref, b, x);
  }

  residual(shift: Vector, b: Vector, x: Vector, residual: Vector): number {
    return this.arena.kernels.systemResidual(this.system.ref, shift, b, x, residual);
  }

  /** After `factor` has stopped at pivot k: w = L⁻ᵀeₖ, whose curvature in the factored matrix is that pivot. */
  failedDirection(w: Vector): void {
    this.arena.kernels.failedDirection(this.ref, w);
  }

  protected open(scale: Vector, shift: Vector): Pivots {
    const { system } = this;
    system.scale = scale;
    system.shift = shift;
    return system.pivots;
  }

  protected run(): boolean {
    const { pivots } = this.system;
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
    const { count } = columns;
    if (!this.untouched) {
      this.clear(columns.values, this.columnEntries);
      this.clear(supernodal.values, this.panelEntries);
    }
    this.untouched = false;
    arena.kernels.assembleSystem(assembly.ref, this.system.ref);
    for (let j = 0; j < count; j += SLICE_COLUMNS) {
      this.deadline.check();
      if (!arena.kernels.factorColumns(columns.ref, j, Math.min(j + SLICE_COLUMNS, count))) return false;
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
