// Factoring and solving the Newton system, with the proximal terms that make it quasi-definite.
import { type Interior, type Kernels, NewtonStep, NewtonSystem } from "../../generated/kernels.js";
import type { Factorization } from "../../linalg/factorization.js";
import type { Vector } from "../../runtime/handles.js";
import { STEADY_ITERATIONS } from "../cost.js";
import type { Task } from "../task.js";

/** The proximal weights ρ and δ follow μ down from the first to the second. */
const LARGEST_PROXIMAL = 1e-12;
const SMALLEST_PROXIMAL = 1e-18;
const PROXIMAL_BY_MU = 1e-3;
/** The factorization does not pivot, so it takes at least this much; refinement takes out the difference. */
const FACTORED_FLOOR = 1e-10;
const LARGEST_FLOOR = 1e-3;
/** In a stable order: the share of a pivot's own terms that a unit of floor stands for. */
const ROUNDING_BY_FLOOR = 1e-5;
/** There ρ may be this much smaller too, which lets x move along nearly flat directions. */
const STABLE_PRIMAL = 1e-2;
/**
 * But A·dx has the rounding of terms as large as 1/ρ. So where the primal residual lags the dual one, ρ is raised by
 * their ratio, up to this.
 */
const MOST_LAG = 1e6;
/** The floor grows on a wrong pivot, and sinks back an iteration at a time. */
const FLOOR_GROWTH = 30;
const FLOOR_DECAY = 2;
const FLOOR_TRIAL = 100;
const POOR_SOLVE = 10;
const LARGEST_BALANCE = 1e6;
const MAX_REFINEMENTS = 10;
/** A solve may leave this share of the residuals that the step is to remove. */
const SOLVE_ACCURACY = 0.1;
/** For each factor of 30 by which a plain solve beats that, the next step's residual goes unchecked, up to so many. */
const TRUST = -Math.log(30);
const MOST_TRUSTED = 3;
/** Inertia correction: its floor, the first shift to try, and how it grows while too small and shrinks between iterations. */
const INERTIA_FLOOR = 1e-9;
const FIRST_CORRECTION = 1e-4;
const CORRECTION_GROWTH = 4;
const CORRECTION_DECAY = 3;

export class Newton {
  /** What was added to a nonconvex P to give the system the inertia of a minimum. */
  correction = 0;
  factor!: Factorization;
  readonly system: NewtonSystem;
  private readonly kernels: Kernels;
  /** The diagonal that is factored, and the one that is solved for. */
  readonly factoredShift: Vector;
  private readonly shift: Vector;
  private floor = FACTORED_FLOOR;
  private lastCorrection = 0;
  private tolerance = 0;
  /** The steps that may still go unchecked. */
  private trusted = 0;
  private balance = 1;
  private base = FACTORED_FLOOR;

  constructor(
    private readonly task: Task,
    private readonly it: Interior,
    private readonly sides: number,
  ) {
    const { arena, problem } = task;
    const size = problem.n + problem.m + 1;
    this.kernels = arena.kernels;
    this.system = new NewtonSystem(arena, {
      it,
      theta: arena.vector(sides),
      gain: arena.vector(sides),
      h: arena.vector(sides),
      inverseS: arena.vector(sides),
      inverseZ: arena.vector(sides),
      weight: arena.vector(size),
      dv: arena.vector(size),
      b: arena.vector(size),
    });
    this.factoredShift = arena.vector(size);
    this.shift = arena.vector(size);
  }

  newStep(): NewtonStep {
    const { arena, problem } = this.task;
    const { it, sides } = this;
    const soft = 2 * problem.m;
    return new NewtonStep(arena, {
      it,
      solution: arena.vector(problem.n + problem.m + 1),
      ds: arena.vector(sides),
      dz: arena.vector(sides),
      dt: arena.vector(soft),
      change: arena.vector(sides),
      softChange: arena.vector(soft),
    });
  }

  /** After the sides are listed. */
  reset(convex: boolean): void {
    const { kkt } = this.task;
    this.factor = convex ? kkt.factorFor(this.it.scale, STEADY_ITERATIONS) : kkt.factor;
    this.base = this.floor = FACTORED_FLOOR;
    this.trusted = this.correction = this.lastCorrection = 0;
  }

  /** Factors at the iterate. Returns false if no regularization helps. */
  prepare(convex: boolean): boolean {
    const { kernels, system, it } = this;
    const { primal, dual, mu } = it;
    const proximal = Math.min(Math.max(PROXIMAL_BY_MU * mu, SMALLEST_PROXIMAL), LARGEST_PROXIMAL);
    this.tolerance =
      SOLVE_ACCURACY * Math.max(Math.min(primal, dual), Math.min(mu, 1e-2), 1e-3 * Math.max(primal, dual), 1e-15);
    // Stability depends on ρδ. The harm that they do goes with ρ‖x‖ and δ‖y‖, so they are split to match.
    const ratio = (1 + it.force) / (1 + it.length);
    const balance = (this.balance = Math.min(Math.max(ratio, 1 / LARGEST_BALANCE), LARGEST_BALANCE));
    kernels.weighSides(system.ref, proximal / balance);
    if (!(convex ? this.factorConvex() : this.factorWithInertia())) return false;
    kernels.newtonShift(system.ref, proximal * balance + this.correction, proximal / balance, this.shift);
    return true;
  }

  /** Solves for the step whose products have been aimed. Returns its residual, over what is allowed. */
  solve(step: NewtonStep): number {
    const { kernels, system } = this;
    kernels.newtonRightSide(system.ref, step.ref);
    const residual = this.factor.solveRefined(this.shift, system.b, step.solution, MAX_REFINEMENTS, this.tolerance);
    kernels.recoverStep(system.ref, step.ref);
    return residual / this.tolerance;
  }

  /** With no refinement: for the predictor, which only sets the aim of the step that is taken, and for a trusted factor. */
  solveRoughly(step: NewtonStep): void {
    const { kernels, system } = this;
    kernels.newtonRightSide(system.ref, step.ref);
    this.factor.solve(system.b, step.solution);
    kernels.recoverStep(system.ref, step.ref);
  }

  /**
   * As `solve`, for an iteration's first true step. If that is poor, the floor changes: too low a one drowns P in rounding,
   * too high a one hides eigenvalues, and only a trial tells which it is.
   */
  solveFirst(step: NewtonStep): void {
    if (this.trusted-- > 0) return this.solveRoughly(step);
    const { floor } = this;
    let least = this.solve(step);
    let best = floor;
    if (this.factor.refinements === 0) this.trusted = Math.min(MOST_TRUSTED, Math.floor(Math.log(least) / TRUST));
    if (least <= POOR_SOLVE) return;
    if (this.stabilize()) return this.factorConvex() ? this.solveFirst(step) : undefined;
    for (const trial of [FLOOR_TRIAL * floor, floor / FLOOR_TRIAL]) {
      const left = this.factorAt(trial) ? this.solve(step) : Infinity;
      if (!(left < 0.5 * least)) continue;
      [best, least] = [trial, left];
      this.base = this.floor = best;
      if (least <= 1) return;
    }
    this.factorAt(best);
    this.solve(step);
  }

  private factorConvex(): boolean {
    for (
      this.floor = Math.max(this.base, this.floor / FLOOR_DECAY);
      this.floor <= LARGEST_FLOOR;
      this.floor *= FLOOR_GROWTH
    ) {
      if (this.factorAt(this.floor)) return true;
      this.trusted = 0;
    }
    return false;
  }

  private factorAt(floor: number): boolean {
    const { factor, factoredShift, balance, it } = this;
    const { kkt } = this.task;
    // In a stable order, a higher floor goes only to the pivots whose own terms are large, and ρδ may be less.
    const stable = kkt.isStable(factor);
    const least = stable ? Math.min(floor, FACTORED_FLOOR) * Math.sqrt(Math.min(balance, 1 / balance)) : floor;
    const share = stable ? STABLE_PRIMAL * (it.primal > it.dual ? Math.min(it.primal / it.dual, MOST_LAG) : 1) : 1;
    this.kernels.newtonShift(this.system.ref, share * least * balance, least / balance, factoredShift);
    if (stable) kkt.coverRounding(it.scale, ROUNDING_BY_FLOOR * Math.max(floor, FACTORED_FLOOR), factoredShift);
    return factor.factor(it.scale, factoredShift);
  }

  /** After a poor solve, takes a stabler one if there is any. */
  private stabilize(): boolean {
    const { kkt } = this.task;
    const stabler = kkt.stablerThan(this.factor);
    if (!stabler) return false;
    this.factor = stabler;
    this.base = this.floor = FACTORED_FLOOR;
    return true;
  }

  private factorWithInertia(): boolean {
    const { kernels, system, factoredShift } = this;
    for (this.correction = 0; this.correction < 1e20;) {
      kernels.newtonShift(system.ref, INERTIA_FLOOR + this.correction, INERTIA_FLOOR, factoredShift);
      if (this.task.kkt.factor.factorIndefinite(this.it.scale, factoredShift) === this.task.problem.m) {
        this.lastCorrection = this.correction || this.lastCorrection;
        return true;
      }
      this.correction =
        CORRECTION_GROWTH * this.correction || this.lastCorrection / CORRECTION_DECAY || FIRST_CORRECTION;
    }
    return false;
  }
}
