import type { CurvatureCheck } from "../check/curvature.js";
import type { Point, Problem } from "../generated/kernels.js";
import type { Kkt } from "../model/kkt.js";
import { copyPoint, newPoint } from "../model/problems.js";
import type { Arena } from "../runtime/arena.js";
import { from, type Vector } from "../runtime/handles.js";

/** Enough to factor a singular face, and little enough that refinement removes it in a few steps. */
const BOUNDS_REGULARIZATION = 1e-13;
const ROWS_REGULARIZATION = 1e-9;
const MAX_REFINEMENTS = 20;
/** A wrong guess is corrected from the signs at its answer. That ends in a few rounds, or it will not end. */
const MAX_ROUNDS = 8;

/** Turns a point near a solution into the solution itself, by solving the equations of its active set. */
export class Polish {
  /** The answer of the last round. */
  readonly trial: Point;
  private readonly scale: Vector;
  private readonly shift: Vector;
  private readonly sides: Vector;
  private readonly step: Vector;
  private readonly g: Vector;

  constructor(
    private readonly arena: Arena,
    private readonly problem: Problem,
    private readonly kkt: Kkt,
    private readonly curvature: CurvatureCheck,
  ) {
    const { n, m } = problem;
    this.trial = newPoint(arena, problem);
    this.scale = arena.vector(n + m);
    this.shift = arena.vector(n + m);
    this.step = arena.vector(n + m);
    this.sides = arena.vector(m);
    this.g = arena.vector(n);
  }

  /** Returns whether `trial` holds an answer. It does not if a face has negative curvature. */
  run(point: Point): boolean {
    const { arena, problem, trial, scale, sides } = this;
    const { kernels } = arena;
    copyPoint(arena, problem, point, trial);
    kernels.guessFace(problem.ref, trial.ref, scale, sides);
    for (let round = 0, before = Infinity; round < MAX_ROUNDS; round++) {
      if (!this.solveFace()) return false;
      kernels.multiplyEntries(problem.n, 1, scale, this.g, trial.z);
      kernels.addScaled(problem.n, -1, this.g, trial.z);
      const changes = kernels.guessFace(problem.ref, trial.ref, scale, sides);
      if (changes === 0 || changes >= before) break;
      before = changes;
    }
    kernels.project(problem.n, problem.lb, problem.ub, trial.x);
    kernels.clampRowMultipliers(problem.ref, trial.y);
    kernels.lagrangianGradient(problem.ref, trial.x, trial.y, this.g);
    kernels.boundMultipliers(problem.ref, trial.x, this.g, trial.z);
    return true;
  }

  private factorFace(): boolean {
    const { problem, scale, shift } = this;
    const { factor } = this.kkt;
    const regularization = problem.m === 0 ? BOUNDS_REGULARIZATION : ROWS_REGULARIZATION;
    this.arena.kernels.faceShift(problem.ref, scale, regularization, regularization, shift);
    if (problem.m === 0) return factor.factor(scale, shift);
    if (this.curvature.convex) return factor.factorModified(scale, shift, 0, regularization) < Infinity;
    return factor.factorIndefinite(scale, shift) === problem.m;
  }

  /** Regularized Newton steps from the trial point: on a singular face they reach the solution nearest to it. */
  private solveFace(): boolean {
    const { problem, trial, scale, sides, step, g } = this;
    const { n, m } = problem;
    const { kernels } = this.arena;
    const { factor } = this.kkt;
    if (!this.factorFace()) return false;
    for (let k = 0, before = Infinity; ; k++) {
      const norm = kernels.faceResidual(problem.ref, trial.ref, scale, sides, g, step);
      if (k === MAX_REFINEMENTS || !(norm < 0.5 * before) || norm <= Number.EPSILON * kernels.maxAbs(n, problem.q))
        return true;
      before = norm;
      factor.solve(step, step);
      kernels.addScaled(n, 1, step, trial.x);
      kernels.addScaled(m, 1, from(step, n), trial.y);
    }
  }
}
