import type { Matrix, Problem } from "../generated/kernels.js";
import { Cholesky, chooseOrdering } from "../linalg/cholesky.js";
import { denseMatrix, nonzeros, sparseMatrix, storedEntries, transposed } from "../linalg/matrix.js";
import { factorizationTime, type Ordering } from "../linalg/ordering/index.js";
import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";

function assemble(arena: Arena, problem: Problem): Matrix {
  const { n, m, P, At } = problem;
  if (m === 0) return P;
  // With more rows than variables, eliminating them first is cheaper, and an ordering finds it.
  const dense = P.dense && At.dense && m <= n;
  const K = dense
    ? denseMatrix(arena, n + m, n + m)
    : sparseMatrix(arena, n + m, n + m, nonzeros(arena, P) + 2 * nonzeros(arena, At));
  arena.scratch((scratch) => arena.kernels.assembleKkt(problem.ref, transposed(scratch, At, false).ref, K.ref));
  return K;
}

/** The matrix [P A'; A 0] of one problem. It is analysed on first use, and serves every method and the polish. */
export class Kkt {
  private analysis: { matrix: Matrix; ordering: Ordering } | undefined;
  private cholesky: Cholesky | undefined;
  private stale = false;
  private factorizations: number | undefined;
  private readonly arena: Arena;

  constructor(
    arena: Arena,
    private readonly problem: Problem,
    private readonly deadline: Deadline,
  ) {
    this.arena = arena.child();
  }

  /** P and A have new values. They are taken on the next use, so that an update needs no memory here. */
  reload(): void {
    this.stale = this.analysis !== undefined && this.problem.m > 0;
  }

  /** The size of the factor, which is known before its memory is taken. */
  get nonzeros(): number {
    return this.analyse().ordering.nonzeros;
  }

  /** In nanoseconds, by the ordering's model. */
  get factorizationTime(): number {
    const { flops, nonzeros } = this.analyse().ordering;
    return factorizationTime(flops, nonzeros);
  }

  /** Runs `work` with an ordering for so few factorizations, unless there is one. If it fails, many more will follow. */
  withFewFactorizations(count: number, work: () => boolean): boolean {
    const analysed = this.analysis !== undefined;
    this.factorizations = count;
    try {
      if (work()) return true;
    } finally {
      this.factorizations = undefined;
    }
    if (!analysed && !this.cholesky) this.forget();
    return false;
  }

  get factor(): Cholesky {
    const { matrix, ordering } = this.analyse();
    const analysis = { positive: this.problem.n, ordering };
    return (this.cholesky ??= this.arena.attempt((arena) => new Cholesky(arena, matrix, this.deadline, analysis)));
  }

  /** The analysis stays, unless zeros of a dense matrix have come or gone. */
  private takeValues(matrix: Matrix): void {
    const { arena, problem } = this;
    const same = arena.scratch((scratch) => {
      const next = assemble(scratch, problem);
      if (!arena.kernels.haveSamePattern(next.ref, matrix.ref)) return false;
      arena.kernels.copy(storedEntries(arena, next), next.values, matrix.values);
      return true;
    });
    this.stale = false;
    if (!same) this.forget();
  }

  private forget(): void {
    this.analysis = this.cholesky = undefined;
    this.stale = false;
    this.arena.release();
  }

  private analyse(): { matrix: Matrix; ordering: Ordering } {
    if (this.stale) this.takeValues(this.analysis!.matrix);
    return (this.analysis ??= this.arena.attempt((arena) => {
      const matrix = assemble(arena, this.problem);
      return { matrix, ordering: chooseOrdering(arena, matrix, this.deadline, this.factorizations) };
    }));
  }
}
