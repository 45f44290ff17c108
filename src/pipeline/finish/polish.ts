import type { CurvatureCheck } from "../../check/curvature.js";
import type { Point, Problem } from "../../generated/kernels.js";
import type { Kkt } from "../../model/kkt.js";
import { completeMultipliers, copyPoint, newPoint } from "../../model/problems.js";
import type { Arena } from "../../runtime/arena.js";
import { from, type Vector } from "../../runtime/handles.js";

/** Enough to factor a singular face, and little enough that refinement removes it in a few steps. */
const BOUNDS_REGULARIZATION = 1e-13;
const ROWS_REGULARIZATION = 1e-9;
const MAX_REFINEMENTS = 8;
const KRYLOV_STEPS = 10;
/** Refinement leaves this much, so that a face with no solution sends the point no further than its inverse. */
const LEAST = 1e-15;
/** A wrong guess is corrected from the signs at its answer. That ends in a few rounds, or it will not end. */
const MAX_ROUNDS = 8;

/** Turns a point near a solution into the solution itself, by solving the equations of its active set. */
export class Polish {
  private readonly trial: Point;
  private readonly answer: Point;
  private readonly scale: Vector;
  private readonly shift: Vector;
  private readonly sides: Vector;
  private readonly exactShift: Vector;
  private readonly step: Vector;
  private readonly move: Vector;
  private readonly g: Vector;

  constructor(
    private readonly arena: Arena,
    private readonly problem: Problem,
    private readonly kkt: Kkt,
    private readonly curvature: CurvatureCheck,
  ) {
    const { n, m } = problem;
    this.trial = newPoint(arena, problem);
    this.answer = newPoint(arena, problem);
    this.scale = arena.vector(n + m);
    this.shift = arena.vector(n + m);
    this.exactShift = arena.vector(n + m);
    this.move = arena.vector(n + m);
    this.step = arena.vector(n + m);
    this.sides = arena.vector(m);
    this.g = arena.vector(n);
  }

  /** Shows `accept` the answer of each round, and returns whether it took one. A face that curves down has none. */
  run(point: Point, accept: (answer: Point) => boolean): boolean {
    const { arena, problem, trial, scale, sides, g } = this;
    const { n, m } = problem;
    const { kernels } = arena;
    copyPoint(arena, problem, point, trial);
    kernels.guessFace(problem.ref, trial.ref, scale, sides);
    for (let round = 0, before = Infinity; round < MAX_ROUNDS && this.solveFace(); round++) {
      copyPoint(arena, problem, trial, this.answer);
      kernels.multiplyEntries(n, 1, scale, g, trial.z);
      kernels.addScaled(n, -1, g, trial.z);
      const changes = kernels.guessFace(problem.ref, trial.ref, scale, sides);
      const last = changes === 0 || changes >= before || round === MAX_ROUNDS - 1;
      // With bounds alone the rounds end by themselves, on the exact face. With rows, a degenerate one may never settle.
      if ((last || m > 0) && accept(this.admissible())) return true;
      if (last) break;
      before = changes;
    }
    return false;
  }

  private admissible(): Point {
    const { problem, answer, g } = this;
    const { kernels } = this.arena;
    kernels.project(problem.n, problem.lb, problem.ub, answer.x);
    completeMultipliers(this.arena, problem, answer, g);
    return answer;
  }

  private factorFace(): boolean {
    const { problem, scale, shift } = this;
    const { factor } = this.kkt;
    const regularization = problem.m === 0 ? BOUNDS_REGULARIZATION : ROWS_REGULARIZATION;
    this.arena.kernels.faceShift(problem.ref, scale, regularization, regularization, shift);
    this.arena.kernels.faceShift(problem.ref, scale, LEAST, LEAST, this.exactShift);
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
      factor.solveRefined(this.exactShift, step, this.move, KRYLOV_STEPS, 1e-4 * norm);
      kernels.addScaled(n, 1, this.move, trial.x);
      kernels.addScaled(m, 1, from(this.move, n), trial.y);
    }
  }
}
