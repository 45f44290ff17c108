import { type Point, Presolve, type Problem } from "../generated/kernels.js";
import { nonzeros, sparseMatrix } from "../linalg/matrix.js";
import type { Arena } from "../runtime/arena.js";
import type { Indices, Vector } from "../runtime/handles.js";
import { newPoint, problemOn } from "./problems.js";

function findReductions(arena: Arena, { ref, problem: { m } }: Presolve): void {
  const slots = 2 * m + 1;
  arena.scratch((scratch) => arena.kernels.findReductions(ref, slots, scratch.indices(slots), scratch.indices(m)));
}

/** A smaller problem with the same variables and solutions, and the way back from its points. */
export class Reduction {
  readonly problem: Problem;
  private readonly restored: Point;
  private readonly work: Vector;
  private readonly shape: Indices;

  constructor(
    private readonly arena: Arena,
    private readonly presolve: Presolve,
  ) {
    const { n, P, At } = presolve.problem;
    const hessian = presolve.fixed > 0 ? sparseMatrix(arena, n, n, nonzeros(arena, P)) : P;
    this.problem = problemOn(arena, hessian, sparseMatrix(arena, n, presolve.kept, nonzeros(arena, At)));
    arena.kernels.buildReduced(presolve.ref, this.problem.ref);
    this.restored = newPoint(arena, presolve.problem);
    this.work = arena.vector(n);
    this.shape = arena.indices(n + presolve.problem.m);
    arena.kernels.keepsShape(presolve.ref, this.shape);
  }

  /** Takes the whole problem's new vectors, if the same reductions hold. If they do not, this is of no more use. */
  reload(): boolean {
    const { arena, presolve } = this;
    findReductions(arena, presolve);
    if (!arena.kernels.keepsShape(presolve.ref, this.shape)) return false;
    arena.kernels.buildReduced(presolve.ref, this.problem.ref);
    return true;
  }

  reduceMultipliers(y: Vector, out: Vector): void {
    this.arena.kernels.reduceMultipliers(this.presolve.ref, y, out);
  }

  /** The point of the whole problem; it is overwritten by the next call. */
  restore(point: Point): Point {
    this.arena.kernels.restorePoint(this.presolve.ref, point.ref, this.work, this.restored.ref);
    return this.restored;
  }
}

/** Undefined if there is nothing to take out. Without rows there is not: every method passes over a fixed variable. */
export function presolve(arena: Arena, problem: Problem): Reduction | undefined {
  const { n, m } = problem;
  if (m === 0) return undefined;
  const record = new Presolve(arena, {
    problem,
    lower: arena.vector(n + m),
    upper: arena.vector(n + m),
    lowerSource: arena.indices(n + m),
    upperSource: arena.indices(n + m),
    fate: arena.indices(m),
    target: arena.indices(m),
    ratio: arena.vector(m),
    stack: arena.indices(m),
  });
  findReductions(arena, record);
  return record.kept < m || record.fixed > 0 ? new Reduction(arena, record) : undefined;
}
