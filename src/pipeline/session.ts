import { CurvatureCheck } from "../check/curvature.js";
import { FirstOrderCheck } from "../check/first-order.js";
import type { Point, Problem, Units } from "../generated/kernels.js";
import type { Task } from "../methods/task.js";
import { Kkt } from "../model/kkt.js";
import { copyPoint, newPoint } from "../model/points.js";
import { chooseUnits, scaledProblem } from "../model/scaling.js";
import type { Arena } from "../runtime/arena.js";
import { type Deadline, Interrupt } from "../runtime/deadline.js";
import type { Vector } from "../runtime/handles.js";
import type { Options } from "../types.js";
import type { Budget } from "./budget.js";
import { Polish } from "./polish.js";
import { refineToRay, trimToRay } from "./ray.js";

/** Shown the check of each iterate; returns false to abort. */
export type Observer = (check: FirstOrderCheck) => boolean;

/** One problem being solved: its scaled form, the iterate, and the services that methods share. */
export class Session implements Task {
  readonly units: Units;
  readonly problem: Problem;
  readonly point: Point;
  readonly deadline: Deadline;
  readonly kkt: Kkt;
  readonly check: FirstOrderCheck;
  readonly curvature: CurvatureCheck;
  /** The last point checked, in the caller's units. */
  readonly answer: Point;
  /** In the scaled units, once one is found. */
  ray: Vector | undefined;
  private rayTrial: Vector | undefined;
  private polisher: Polish | undefined;

  constructor(
    readonly arena: Arena,
    readonly original: Problem,
    readonly options: Options,
    readonly budget: Budget,
    private readonly observer: Observer | undefined,
  ) {
    this.deadline = budget.deadline;
    this.units = chooseUnits(arena, original);
    this.problem = scaledProblem(arena, original, this.units);
    this.point = newPoint(arena, original);
    this.answer = newPoint(arena, original);
    this.kkt = new Kkt(arena, this.problem, this.deadline);
    this.check = new FirstOrderCheck(arena, original, this.units, options);
    this.curvature = new CurvatureCheck(arena, this.problem, this.units, this.kkt, this.deadline);
  }

  isConvex(): boolean {
    return this.curvature.convex;
  }

  startIteration(): void {
    this.budget.check();
    if (this.observer) {
      this.excess();
      if (!this.observer(this.check)) throw new Interrupt("aborted");
    }
    this.budget.iterations++;
  }

  excess(point = this.point): number {
    this.arena.kernels.unscalePoint(this.original.ref, this.units.ref, point.ref, this.answer.ref);
    return this.check.measure(this.answer);
  }

  polish(): boolean {
    const { arena, problem, point } = this;
    const polisher = (this.polisher ??= new Polish(arena, problem, this.kkt));
    if (!polisher.run(point, (trial) => this.excess(trial) <= 1)) return false;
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
}
