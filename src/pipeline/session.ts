import { CurvatureCheck } from "../check/curvature.js";
import { FirstOrderCheck } from "../check/first-order.js";
import type { Candidate } from "../check/verdict.js";
import type { Point, Problem, Units } from "../generated/kernels.js";
import type { Task } from "../methods/task.js";
import { Kkt } from "../model/kkt.js";
import { copyPoint, newPoint } from "../model/problems.js";
import { chooseUnits, scaledProblem } from "../model/scaling.js";
import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";
import type { Vector } from "../runtime/handles.js";
import type { MethodName, Options } from "../types.js";
import type { Budget } from "./budget.js";
import { Polish } from "./polish.js";
import { refineToRay, trimToRay } from "./ray.js";

/** Called before each iteration; throws an `Interrupt` to abort. */
export type Observer = (session: Session) => void;

/** One problem being solved: its scaled form, the iterate, and the services that methods share. */
export class Session implements Task {
  readonly problem: Problem;
  readonly point: Point;
  readonly deadline: Deadline;
  readonly kkt: Kkt;
  readonly check: FirstOrderCheck;
  readonly curvature: CurvatureCheck;
  /** The last point measured, in the caller's units. */
  readonly answer: Point;
  /** The method at work. */
  method: MethodName = "reflective-newton";
  /** In the scaled units, once one is found. */
  ray: Vector | undefined;
  /** A further condition on the answer, for a problem that is solved for the sake of another. */
  serves: ((answer: Point) => boolean) | undefined;
  private rayTrial: Vector | undefined;
  private polisher: Polish | undefined;
  /** Of the points that methods had checked, the one nearest to passing. */
  private best: Point | undefined;
  private bestExcess = Infinity;

  constructor(
    readonly arena: Arena,
    readonly original: Problem,
    readonly options: Options,
    readonly budget: Budget,
    readonly observer?: Observer,
    readonly units: Units = chooseUnits(arena, original),
  ) {
    this.deadline = budget.deadline;
    this.problem = scaledProblem(arena, original, units);
    this.point = newPoint(arena, original);
    this.answer = newPoint(arena, original);
    this.kkt = new Kkt(arena, this.problem, this.deadline);
    this.check = new FirstOrderCheck(arena, original, units, options);
    this.curvature = new CurvatureCheck(arena, this.problem, units, this.kkt, this.deadline);
  }

  /** Makes the point x and y, given in the caller's units, and forgets the points before. What is left out is zero. */
  moveTo(x: Vector | undefined, y?: Vector): void {
    const { point, units } = this;
    const { n, m, lb, ub } = this.problem;
    const { kernels } = this.arena;
    if (x) kernels.divideEntries(n, 1, x, units.variables, point.x);
    else kernels.fill(n, 0, point.x);
    if (y) kernels.divideEntries(m, units.cost, y, units.rows, point.y);
    else kernels.fill(m, 0, point.y);
    kernels.project(n, lb, ub, point.x);
    kernels.fill(n, 0, point.z);
    this.bestExcess = Infinity;
  }

  isConvex(): boolean {
    return this.curvature.convex;
  }

  startIteration(): void {
    this.budget.check();
    this.observer?.(this);
    this.budget.iterations++;
  }

  /** Puts a point into `answer`, and returns the check's worst excess there. */
  measure(point = this.point): number {
    this.arena.kernels.unscalePoint(this.original.ref, this.units.ref, point.ref, this.answer.ref);
    const excess = this.check.measure(this.answer);
    return !this.serves || (excess <= 1 && this.serves(this.answer)) ? excess : 2 + excess;
  }

  excess(point = this.point): number {
    const excess = this.measure(point);
    if (excess < this.bestExcess) {
      copyPoint(this.arena, this.problem, point, (this.best ??= newPoint(this.arena, this.problem)));
      this.bestExcess = excess;
    }
    return excess;
  }

  get wasFeasible(): boolean {
    return this.check.excess.primal <= 1;
  }

  /** Goes back to the best point checked, if the current one fails and is worse. A ray keeps its own point. */
  settle(): void {
    if (this.bestExcess === Infinity || this.ray || this.measure() <= Math.max(1, this.bestExcess)) return;
    copyPoint(this.arena, this.problem, this.best!, this.point);
  }

  polish(): boolean {
    const { arena, problem, point } = this;
    const polisher = (this.polisher ??= new Polish(arena, problem, this.kkt, this.curvature));
    if (!polisher.run(point)) return false;
    const excess = this.excess(polisher.trial);
    if (excess > 1 || excess > this.bestExcess) return false;
    copyPoint(arena, problem, polisher.trial, point);
    return true;
  }

  offerRay(d: Vector, refine: boolean): boolean {
    const { arena, problem } = this;
    const { x } = this.point;
    const ray = (this.rayTrial ??= arena.vector(problem.n));
    if (!trimToRay(arena, problem, x, d, ray) && !(refine && refineToRay(arena, problem, this.kkt, x, d, ray)))
      return false;
    this.ray = ray;
    return true;
  }

  /** The point and the ray, in the caller's units, for the verdict. */
  candidate(): Candidate {
    const { arena, original: problem, units, answer, check, curvature, ray } = this;
    const direction = ray && arena.vector(problem.n);
    if (direction) arena.kernels.multiplyEntries(problem.n, 1, ray, units.variables, direction);
    arena.kernels.unscalePoint(problem.ref, units.ref, this.point.ref, answer.ref);
    return { arena, problem, units, answer, scaledX: this.point.x, direction, check, curvature };
  }
}
