import type { Matrix, Problem } from "../generated/kernels.js";
import { Cholesky, chooseOrdering } from "../linalg/cholesky.js";
import type { Factorization } from "../linalg/factorization.js";
import { denseMatrix, nonzeros, sparseMatrix, storedEntries, transposed } from "../linalg/matrix.js";
import { factorizationTime, type Ordering } from "../linalg/ordering/index.js";
import { orderVariablesFirst } from "../linalg/ordering/leading.js";
import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";
import type { Vector } from "../runtime/handles.js";
import { CondensedFactor } from "./condensed.js";

/** Nanoseconds for each entry of P and A, variable and row: the least that a sparse factorization takes, and its analysis. */
const LEAST_SPARSE_TIME = 3;
const ANALYSIS_TIME = 150;
/** What the condensed factor's solves take beyond the sparse one's, in the same measure. */
const SLOWER_SOLVES = 5;
/** Nanoseconds from which threads, which only the sparse factor has, make up for its larger size. */
const WORTH_THREADS = 2e7;
/** A stable ordering may be this many times as slow as the quickest. */
const STABLE_COST = 5;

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
  /** Changes whenever the factors are no longer those of the matrices. */
  version = 0;
  private condensed: CondensedFactor | undefined;
  private analysis: { matrix: Matrix; ordering: Ordering } | undefined;
  private cholesky: Cholesky | undefined;
  private stale = false;
  private triedStable = false;
  private stable = false;
  private factorizations: number | undefined;
  private readonly arena: Arena;

  constructor(
    private readonly home: Arena,
    private readonly problem: Problem,
    private readonly deadline: Deadline,
  ) {
    this.arena = home.child();
  }

  /** P and A have new values. They are taken on the next use, so that an update needs no memory here. */
  reload(): void {
    this.version++;
    this.condensed?.reload();
    // Otherwise the bits of an answer would depend on the solves before it.
    if (this.triedStable) this.forget();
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

  /** The quicker of the two factors for a convex problem on this mask, if about so many factorizations will follow. */
  factorFor(mask: Vector, factorizations: number): Factorization {
    const { home, problem } = this;
    const { n, m, P, At } = problem;
    const condensed = (this.condensed ??= home.attempt((arena) => new CondensedFactor(arena, problem, this.deadline)));
    const { formTime, coreTime } = condensed.estimate(mask);
    if ((home.heap.crew?.threads ?? 1) > 1 && coreTime > WORTH_THREADS) return this.factor;
    const size = storedEntries(home, P) / 2 + storedEntries(home, At) + n + m;
    const time = coreTime + formTime;
    if (P.dense || time <= (LEAST_SPARSE_TIME + ANALYSIS_TIME / factorizations) * size) return condensed;
    return time + SLOWER_SOLVES * size < this.factorizationTime ? condensed : this.factor;
  }

  /**
   * The quickest order may take an equality before its variables, and that tiny pivot costs digits. This gives a
   * factor that takes the variables first, in place of one that does not, unless that is far slower.
   */
  stablerThan(factor: Factorization): Factorization | undefined {
    const { arena, problem, deadline, condensed } = this;
    if (factor === condensed) return condensed.keepsRows ? undefined : this.factor;
    const analysis = this.analyse();
    if (this.triedStable || analysis.matrix.dense || problem.m === 0) return undefined;
    this.triedStable = true;
    const ordering = arena.attempt((own) => orderVariablesFirst(own, analysis.matrix, problem.n, deadline));
    if (!ordering || factorizationTime(ordering.flops, ordering.nonzeros) > STABLE_COST * this.factorizationTime)
      return undefined;
    analysis.ordering = ordering;
    this.cholesky = undefined;
    this.stable = true;
    this.version++;
    return this.factor;
  }

  /** Whether this is a factor that `stablerThan` ordered. */
  isStable(factor: Factorization): boolean {
    return this.stable && factor === this.cholesky;
  }

  /** For `factor`: adds `share` of the size of each pivot's terms to the shift, so that rounding cannot turn its sign. */
  coverRounding(mask: Vector, share: number, shift: Vector): void {
    const { arena, problem } = this;
    const { position } = this.analyse().ordering;
    arena.scratch((scratch) =>
      arena.kernels.coverRounding(problem.ref, position, mask, share, shift, scratch.vector(2 * problem.n)),
    );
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
    this.version++;
    this.analysis = this.cholesky = undefined;
    this.stale = this.triedStable = this.stable = false;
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
