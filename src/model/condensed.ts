import { Condensed, DenseLdl, Pivots, type Problem } from "../generated/kernels.js";
import { Factorization } from "../linalg/factorization.js";
import { storedEntries, transposed } from "../linalg/matrix.js";
import { newPanelWork } from "../linalg/storage.js";
import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";
import type { Vector } from "../runtime/handles.js";

/**
 * A factor of [P A'; A 0] on a mask of zeros and ones, by way of a dense core. It needs no ordering, and its cost goes
 * with what is in the mask. assembly/condensed/structure.ts describes it.
 */
export class CondensedFactor extends Factorization {
  /** Kernels solve with it. */
  readonly record: Condensed;
  /** What a larger core replaces, and what new values of A do. */
  private readonly coreArena: Arena;
  private readonly columnArena: Arena;
  private core: DenseLdl | undefined;
  private capacity = -1;
  private estimated: Vector | undefined;
  private described = false;
  private hasColumns = false;

  constructor(
    arena: Arena,
    private readonly problem: Problem,
    deadline: Deadline,
  ) {
    const { n, m } = problem;
    super(arena, n + m, deadline);
    this.coreArena = arena.child();
    this.columnArena = arena.child();
    this.record = new Condensed(arena, {
      problem,
      diagonal: arena.vector(n),
      home: arena.indices(n),
      entry: arena.vector(n),
      links: arena.vector(n),
      lengths: arena.indices(n),
      place: arena.indices(n + m),
      inverses: arena.vector(n + m),
      members: arena.indices(n + m),
      work: arena.vector(n + m),
    });
  }

  /** P and A have new values. */
  reload(): void {
    this.described = this.hasColumns = false;
    this.estimated = undefined;
    this.columnArena.release();
  }

  /** The nanoseconds that this mask would take. The record is only valid until the next call. */
  estimate(mask: Vector): Pick<Condensed, "formTime" | "coreTime"> {
    const { kernels } = this.arena;
    if (!this.described) kernels.describeColumns(this.record.ref);
    this.described = true;
    this.estimated = mask;
    this.version++;
    kernels.chooseCore(this.record.ref, mask);
    return this.record;
  }

  /** Whether the rows are in the core, and so come after the variables. */
  get keepsRows(): boolean {
    return this.record.keepsRows;
  }

  solve(b: Vector, x: Vector): void {
    this.arena.kernels.solveCondensed(this.record.ref, b, x);
  }

  residual(shift: Vector, b: Vector, x: Vector, residual: Vector): number {
    return this.arena.kernels.condensedResidual(this.record.ref, shift, b, x, residual);
  }

  get solvesAFactorization(): number {
    const { n, m, At } = this.problem;
    const { size, formTime, coreTime } = this.record;
    return (formTime + coreTime) / (0.5 * size * size + storedEntries(this.arena, At) + 5 * (n + m));
  }

  /** A mask whose entries have changed must first go to `estimate` again. */
  protected open(mask: Vector, shift: Vector): Pivots {
    const { record } = this;
    if (mask !== this.estimated) this.estimate(mask);
    record.scale = mask;
    record.shift = shift;
    if (record.size > this.capacity) this.grow(record.size);
    if (record.keepsRows && record.eliminated > 0 && !this.hasColumns) {
      const { At } = this.problem;
      record.A = transposed(this.columnArena, At, At.dense).ref;
      this.hasColumns = true;
    }
    return this.core!.pivots;
  }

  protected run(): boolean {
    const { record, deadline } = this;
    const { kernels } = this.arena;
    const { ref, size, eliminated } = record;
    if (!kernels.loadCore(ref)) return false;
    if (size === 0) return true;
    for (let next = 0; next < eliminated; next = kernels.eliminateColumns(ref, next)) if (next > 0) deadline.check();
    for (let first = 0, width = kernels.densePanelWidth(); first < size; first += width) {
      if (first > 0) deadline.check();
      if (!kernels.factorDensePanel(record.core, first)) return false;
    }
    return true;
  }

  private grow(size: number): void {
    const { record, coreArena: arena, problem } = this;
    const { kernels } = arena;
    // Room for a quarter more, in whole tiles, and for the spare entry that a gather writes.
    const capacity = Math.min(Math.ceil(1.25 * size), problem.n + problem.m);
    const padded = (capacity + 4) & ~3;
    const depth = kernels.condensedDepth();
    arena.release();
    this.capacity = -1;
    this.core = new DenseLdl(arena, {
      values: arena.vector(Math.ceil(kernels.denseLdlEntries(capacity))),
      pivots: new Pivots(arena, {
        permutation: record.members,
        positive: problem.n,
        values: arena.vector(padded),
        inverses: arena.vector(padded),
      }),
      work: newPanelWork(arena, padded, Math.min(Math.max(padded, depth), kernels.densePanelWidth()), padded),
      rows: arena.indices(padded),
      x: arena.vector(padded),
    });
    record.core = this.core.ref;
    record.panel = arena.vector(padded * depth);
    record.weights = arena.vector(depth);
    this.capacity = capacity;
  }
}
