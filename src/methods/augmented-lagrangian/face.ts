// Conjugate gradients on a face, with the preconditioners of 3.3.5 in Gilbert and Joannopoulos (2015).
import { Conjugate, Pause, Preconditioner, Strategy, type Subproblem } from "../../generated/kernels.js";
import type { Factorization } from "../../linalg/factorization.js";
import { storedEntries } from "../../linalg/matrix.js";
import { CondensedFactor } from "../../model/condensed.js";
import type { Vector } from "../../runtime/handles.js";
import type { Task } from "../task.js";
import type { Settings } from "./settings.js";

/** With its indices and the rest of a solve, a factor of this many nonzeros fits in either build's memory. */
const LARGEST_FACTOR = 1.5e8;
/** The preconditioner adds this to P, and more as r grows, since the factorization does not pivot. */
const REGULARIZATION = 1e-9;
const REGULARIZATION_BY_R = 1e-14;
/** Each changed mark costs a stale factor one more iteration, which takes as long as so many solves. */
const SOLVES_A_CHANGE = 10;
const USUAL_FACES = 50;
/** Nonzeros visited between two looks at the clock. */
const SLICE_NONZEROS = 2e6;
/** A factor is taken to have this many times the problem's nonzeros, for that count. */
const FILL = 30;
/** With a fresh factor, the iterations are refinement: a few do all that can be done. */
const REFINEMENTS = 10;

function choosePreconditioner({ kkt, problem }: Task, { preconditioner }: Settings): Preconditioner {
  if (preconditioner === "none") return Preconditioner.None;
  if (preconditioner === "diagonal") return Preconditioner.Diagonal;
  return preconditioner === "cholesky" ||
    (problem.n + problem.m) ** 2 <= 2 * LARGEST_FACTOR ||
    kkt.nonzeros <= LARGEST_FACTOR
    ? Preconditioner.Cholesky
    : Preconditioner.Diagonal;
}

export class FaceMinimizer {
  readonly cg: Conjugate;
  readonly factors: boolean;
  /** The face that was last factored. */
  private readonly factored: Vector;
  private readonly shift: Vector;
  private factor: Factorization | undefined;
  private kktVersion = -1;
  private factoredAt = -1;
  private factoredR = 0;
  private readonly slice: number;

  constructor(
    private readonly task: Task,
    private readonly sub: Subproblem,
    settings: Settings,
  ) {
    const { arena, problem } = task;
    const { n, m } = problem;
    const cg = (this.cg = new Conjugate(arena, {
      sub,
      face: arena.vector(n + m),
      pieces: arena.indices(m),
      step: arena.vector(n),
      Astep: arena.vector(m),
      residual: arena.vector(n),
      z: arena.vector(n + m),
      d: arena.vector(n),
      Ad: arena.vector(m),
      Md: arena.vector(n),
      diagonal: arena.vector(n),
    }));
    cg.preconditioner = choosePreconditioner(task, settings);
    cg.strategy = settings.strategy === "hit-and-fix" ? Strategy.HitAndFix : Strategy.MoreToraldo;
    cg.rosen = settings.rosen;
    this.factors = cg.preconditioner === Preconditioner.Cholesky;
    this.factored = arena.vector(n + m);
    this.shift = arena.vector(n + m);
    const work = 1 + n + m + storedEntries(arena, problem.P) + storedEntries(arena, sub.A);
    this.slice = Math.ceil(SLICE_NONZEROS / (this.factors ? FILL * work : work));
  }

  /** Minimizes on the face that `cg.face` marks, from x, until the strategy says stop. The step is left in `cg.step`. */
  minimize(tolerance: number): Pause {
    this.task.arena.kernels.copy(this.sub.problem.n, this.sub.g, this.cg.residual);
    return this.iterate(tolerance);
  }

  /** Removes from d what the face's matrix can see of it, which leaves a ray if d was near one. */
  projectOnNullSpace(d: Vector): void {
    const { cg } = this;
    const { kernels } = this.task.arena;
    const { strategy } = cg;
    cg.strategy = Strategy.Plain;
    for (let pass = 0; pass < 2; pass++) {
      kernels.multiplyFace(cg.ref, d, cg.residual);
      this.iterate(1e-6 * kernels.maxAbs(this.sub.problem.n, cg.residual));
      kernels.addScaled(this.sub.problem.n, 1, cg.step, d);
    }
    cg.strategy = strategy;
  }

  private iterate(tolerance: number): Pause {
    const { cg, task } = this;
    const { kernels } = task.arena;
    cg.tolerance = tolerance;
    kernels.startConjugate(cg.ref);
    let limit = this.prepare();
    for (;;) {
      task.deadline.check();
      const pause = kernels.iterateConjugate(cg.ref, Math.min(this.slice, limit - cg.iterations));
      if (pause === Pause.Hit) limit = cg.iterations + this.prepare();
      else if (pause !== Pause.Slice || cg.iterations >= limit) return pause;
    }
  }

  /** Brings the preconditioner up to the face, and returns how many iterations are worth running with it. */
  private prepare(): number {
    const { cg, task, factored } = this;
    const { problem, r } = this.sub;
    const { n, m } = problem;
    const { kernels } = task.arena;
    const regularization = Math.max(REGULARIZATION, REGULARIZATION_BY_R * r);
    if (cg.preconditioner === Preconditioner.Diagonal) kernels.invertDiagonal(cg.ref, regularization);
    if (!this.factors) return 100 + 5 * n;
    if (this.factor?.version === this.factoredAt && task.kkt.version === this.kktVersion && r === this.factoredR) {
      const changes = kernels.countDifferences(n + m, cg.face, factored);
      if (changes * SOLVES_A_CHANGE <= this.factor.solvesAFactorization) return REFINEMENTS + 2 * changes;
    }
    kernels.copy(n + m, cg.face, factored);
    kernels.faceShift(problem.ref, factored, regularization, 1 / r, this.shift);
    const factor = (this.factor = task.kkt.factorFor(factored, USUAL_FACES));
    cg.isCondensed = factor instanceof CondensedFactor;
    if (factor instanceof CondensedFactor) cg.condensed = factor.record.ref;
    else cg.factor = task.kkt.factor.ref;
    factor.factorModified(factored, this.shift, 0, regularization);
    this.factoredAt = factor.version;
    this.kktVersion = task.kkt.version;
    this.factoredR = r;
    return REFINEMENTS;
  }
}
