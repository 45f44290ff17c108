// A primal-dual interior-point method: Mehrotra's predictor and corrector, with Gondzio's further correctors, inside a
// proximal method of multipliers whose centre is the iterate. docs/methods/interior-point.md gives the reasons.
import { Interior, type Kernels, type NewtonStep } from "../../generated/kernels.js";
import { completeMultipliers } from "../../model/problems.js";
import { from, type Vector } from "../../runtime/handles.js";
import type { Ending, Method, Start, Task } from "../task.js";
import { CheckWait } from "./check-wait.js";
import { EarlyPolish } from "./early-polish.js";
import { Jam } from "./jam.js";
import { Newton } from "./newton.js";
import { ProgressWatch } from "./progress.js";

/** A step goes this share of the way to the boundary, and up to the second as μ falls. */
const TO_BOUNDARY = 0.99;
const NEAREST_TO_BOUNDARY = 0.9999;
/**
 * If x is held back to less than this step, and the multipliers have room for the second, they are still far too small
 * and would take many iterations to grow. So they may go further than the Newton step, up to the third.
 */
const HELD_BACK = 0.7;
const AMPLE_ROOM = 1.2;
const LONGEST_DUAL = 5;
const START_REGULARIZATION = 1e-6;
/** So much of the usual first iterate stays in a warm one, and the second in one that is only rough. */
const COLD_SHARE = 0.01;
const ROUGH_COLD_SHARE = 0.05;
const SHORT_PREDICTOR = 0.1;
/** The step aims at the predictor's share of μ, to this power. Mehrotra's 3 takes 2% more iterations on linear programs. */
const CENTRING_POWER = 4;
/** A corrector aims at a step this much longer, and is kept if it gains a tenth of that. */
const CORRECTOR_REACH = 0.3;
/** One more corrector is worth trying for each so many solves that a factorization costs, up to three. */
const SOLVES_A_CORRECTOR = 15;
const MAX_ITERATIONS = 400;
const MAX_NONCONVEX_ITERATIONS = 3000;
/** Multipliers that rule out any feasible x up to this many times the iterate's size are worth a search for the shift. */
const FARKAS_REACH = 1e5;
/** So are multipliers that have grown to this many times x, while the rows are still off by the second. */
const RUNAWAY_FORCE = 1e9;
const FAR_FROM_FEASIBLE = 1e-2;
/** A step this many times the typical length is worth trying as a ray. Negative curvature shows in a short one. */
const LONG_STEP = 1e4;
const CURVED_STEP = 0.1;

export class InteriorPoint implements Method {
  private readonly kernels: Kernels;
  private readonly it: Interior;
  private readonly newton: Newton;
  private correctors = 0;
  private readonly held: Vector;
  private step: NewtonStep;
  private other: NewtonStep;
  /** For a nonconvex problem: the μ that the iterate is to be centred on before μ falls. */
  private barrier = 0;
  private rayLength = LONG_STEP;

  constructor(private readonly task: Task) {
    const { arena, problem } = task;
    // The kernels may run into one entry to spare.
    const size = problem.n + problem.m + 1;
    const sides = 2 * size;
    this.kernels = arena.kernels;
    this.it = new Interior(arena, {
      problem,
      owner: arena.indices(sides),
      sign: arena.vector(sides),
      side: arena.vector(sides),
      s: arena.vector(sides),
      z: arena.vector(sides),
      t: arena.vector(2 * problem.m),
      w: arena.vector(2 * problem.m),
      value: arena.vector(size),
      multiplier: arena.vector(size),
      residual: arena.vector(size),
      equality: arena.vector(problem.m + 1),
      target: arena.vector(problem.m + 1),
      sideResidual: arena.vector(sides),
      scale: arena.vector(size),
    });
    this.held = arena.vector(sides);
    this.newton = new Newton(task, this.it, sides);
    this.step = this.newton.newStep();
    this.other = this.newton.newStep();
  }

  run(start: Start): Ending {
    const { task, kernels, it } = this;
    const convex = task.isConvex();
    this.initialize(convex);
    if (convex && start.x && start.y) this.leanTowardStart(start);
    const polishes = this.wantsPolish(convex, start);
    // Where the problem is known to be just feasible, the multipliers have no bound and need no help to grow.
    const mayGrow = convex && !start.feasible;
    const jam = new Jam(kernels, it);
    let watch = new ProgressWatch();
    const wait = new CheckWait(it);
    const polishesEarly = convex && it.count > 0 && task.options.interiorPoint?.polish !== false;
    const early = polishesEarly ? new EarlyPolish(task, it, this.held) : undefined;
    let excess = Infinity;
    let lastPrimal = Infinity;
    for (let k = 0; k < (convex ? MAX_ITERATIONS : MAX_NONCONVEX_ITERATIONS); k++) {
      const merit = kernels.measureInterior(it.ref);
      const { primal } = it;
      if (!(merit + it.length < 1e100)) break;
      kernels.publishInterior(it.ref, task.point.ref);
      if (wait.isOver(merit)) {
        excess = task.excess();
        wait.renew(merit, excess, task.wasFeasible);
        if (excess <= 1 && this.newton.correction === 0 && (!polishes || task.polish() || convex)) return "done";
      }
      if (early?.finishes(k, merit, this.step)) return "done";
      // Rows that conflict keep the primal residual from falling.
      if (!start.feasible && primal > 0.5 * lastPrimal && this.seesConflict()) return "conflict";
      lastPrimal = primal;
      if (watch.isStuck(it, excess, this.newton.correction > 0)) break;
      task.startIteration();
      if (!this.newton.prepare(convex)) break;
      if (convex) this.predictAndCorrect();
      else this.followBarrier(k);
      if (this.seesRay()) return "done";
      const length = this.advance(mayGrow);
      if (mayGrow && jam.clears(length)) watch = new ProgressWatch();
    }
    task.excess();
    // An iterate that has run far off is itself the best guess at a ray.
    if (kernels.maxAbs(task.problem.n, task.point.x) > LONG_STEP && task.offerRay(task.point.x, true)) return "done";
    task.settle();
    task.polish();
    return !start.feasible && it.primal > 1e-6 ? "conflict" : "done";
  }

  /** The default tolerances promise digits, and a shift must be exact: both take the active set. So does the second-order test. */
  private wantsPolish(convex: boolean, start: Start): boolean {
    const { absoluteTolerance, relativeTolerance, interiorPoint } = this.task.options;
    const byDefault = absoluteTolerance === undefined && relativeTolerance === undefined;
    return interiorPoint?.polish ?? (!convex || start.feasible || byDefault);
  }

  private initialize(convex: boolean): void {
    const { task, kernels, it, newton, step } = this;
    const { n, m } = task.problem;
    kernels.listSides(it.ref);
    newton.reset(convex);
    const { factor, factoredShift: shift, system } = newton;
    this.correctors =
      task.options.interiorPoint?.correctors ??
      Math.min(3, Math.floor(factor.solvesAFactorization / SOLVES_A_CORRECTOR));
    this.barrier = Infinity;
    this.rayLength = convex ? LONG_STEP : CURVED_STEP;
    kernels.copy(n, task.point.x, it.value);
    // Without inequalities there is nothing to centre, and the first Newton step is the answer.
    if (convex && it.count === 0) return kernels.fill(n + m, 0, it.multiplier);
    let primal = START_REGULARIZATION;
    do {
      kernels.startingSystem(it.ref, primal, START_REGULARIZATION, shift, system.b);
      primal *= 10;
    } while (
      !(convex ? factor.factor(it.scale, shift) : task.kkt.factor.factorIndefinite(it.scale, shift) === m) &&
      primal < 1e20
    );
    factor.solve(system.b, step.solution);
    kernels.startInterior(it.ref, step.solution);
  }

  private leanTowardStart({ resume, rough }: Start): void {
    const { arena, problem, point } = this.task;
    if (!resume) completeMultipliers(arena, problem, point, point.z);
    if (this.it.count > 0) this.kernels.leanToward(this.it.ref, point.ref, rough ? ROUGH_COLD_SHARE : COLD_SHARE);
  }

  private predictAndCorrect(): void {
    const { kernels, it, newton, step, other: predictor } = this;
    if (it.count === 0) return newton.solveFirst(step);
    kernels.aimProducts(predictor.ref, predictor.ref, 0, 0);
    newton.solveRoughly(predictor);
    const { mu } = it;
    const primal = Math.min(1, predictor.primalRoom);
    const dual = Math.min(1, predictor.dualRoom);
    const target = mu * Math.min(1, kernels.meanProduct(predictor.ref, primal, dual) / mu) ** CENTRING_POWER;
    // After a very short predictor, its second-order term is far too large to be a guide.
    const shorter = Math.min(primal, dual);
    kernels.aimProducts(step.ref, predictor.ref, target, shorter < SHORT_PREDICTOR ? shorter : 1);
    newton.solveFirst(step);
    for (let k = 0; k < this.correctors && this.recentre(target); k++)
      [this.step, this.other] = [this.other, this.step];
  }

  /** Tries one of Gondzio's correctors in `other`, and returns whether it lengthens the step. */
  private recentre(target: number): boolean {
    const { step, other } = this;
    const room = ({ primalRoom, dualRoom }: NewtonStep): number => Math.min(1, primalRoom) + Math.min(1, dualRoom);
    if (room(step) > 1.8) return false;
    this.kernels.aimOutliers(
      other.ref,
      step.ref,
      target,
      Math.min(1, step.primalRoom + CORRECTOR_REACH),
      Math.min(1, step.dualRoom + CORRECTOR_REACH),
    );
    this.newton.solve(other);
    return room(other) > room(step) + 0.1 * CORRECTOR_REACH;
  }

  /** For a nonconvex problem μ falls only at a minimum of the barrier function, so that x cannot jam on a wrong face. */
  private followBarrier(k: number): void {
    const { kernels, it, newton, step, task } = this;
    const { n } = task.problem;
    if (k === 0) this.barrier = it.mu;
    const centred = Math.max(it.primal, it.dual, it.mu) <= 10 * this.barrier;
    if (centred && newton.correction === 0) this.barrier = Math.min(0.2 * this.barrier, this.barrier ** 1.3);
    if (newton.correction > 0) {
      // At a saddle nothing pushes x along the negative curvature. A little noise does, and each step magnifies it.
      kernels.fillRandom(n, k, step.solution);
      kernels.multiplyEntries(n, 1, it.scale, step.solution, step.solution);
      kernels.addScaled(n, 1e-3 * newton.correction, step.solution, it.residual);
    }
    kernels.aimProducts(step.ref, step.ref, this.barrier, 0);
    newton.solve(step);
  }

  /**
   * The two step lengths differ. That adds to the dual residual, but lets multipliers grow where x is held back.
   * Returns that of x.
   */
  private advance(mayOvershoot: boolean): number {
    const { step, it } = this;
    const share = Math.max(TO_BOUNDARY, Math.min(1 - it.mu, NEAREST_TO_BOUNDARY));
    const primal = Math.min(1, share * step.primalRoom);
    const room = share * step.dualRoom;
    const overshoots = mayOvershoot && primal < HELD_BACK && room > AMPLE_ROOM;
    this.kernels.takeNewtonStep(step.ref, primal, overshoots ? Math.min(0.9 * room, LONGEST_DUAL) : Math.min(1, room));
    return primal;
  }

  private seesConflict(): boolean {
    const { kernels, it, step, other } = this;
    const { problem } = this.task;
    if (it.primal < 1e-9) return false;
    if (it.primal > FAR_FROM_FEASIBLE && it.force > RUNAWAY_FORCE * (1 + it.length)) return true;
    const reach = FARKAS_REACH * (1 + it.length);
    return kernels.farkasReach(problem.ref, from(step.solution, problem.n), other.solution) > reach;
  }

  private seesRay(): boolean {
    const { task, step } = this;
    const length = Math.min(1, step.primalRoom) * this.kernels.maxAbs(task.problem.n, step.solution);
    if (!(length > this.rayLength)) return false;
    this.rayLength = 3 * length;
    if (task.offerRay(step.solution, true)) return true;
    // Along the null space, rounding can give the step either sign.
    this.kernels.scale(task.problem.n, -1, step.solution, this.other.solution);
    return task.offerRay(this.other.solution, false);
  }
}
