import { CurvatureCheck } from "../check/curvature.js";
import { FirstOrderCheck } from "../check/first-order.js";
import type { Candidate } from "../check/verdict.js";
import type { Point, Problem, Units } from "../generated/kernels.js";
import type { Method, Task } from "../methods/task.js";
import { Kkt } from "../model/kkt.js";
import { copyPoint, newPoint } from "../model/problems.js";
import { presolve, type Reduction } from "../model/presolve.js";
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
  /** The caller's problem in the equilibrated units, and what presolve leaves of it for the methods. */
  readonly scaled: Problem;
  readonly problem: Problem;
  private readonly reduction: Reduction | undefined;
  /** Each is set up once. */
  readonly methods: Partial<Record<MethodName, Method>> = {};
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
    this.scaled = scaledProblem(arena, original, units);
    this.reduction = options.presolve === false ? undefined : presolve(arena, this.scaled);
    this.problem = this.reduction?.problem ?? this.scaled;
    this.point = newPoint(arena, this.problem);
    this.answer = newPoint(arena, original);
    this.kkt = new Kkt(arena, this.problem, this.deadline);
    this.check = new FirstOrderCheck(arena, original, units, options);
    this.curvature = new CurvatureCheck(
      arena,
      this.scaled,
      units,
      this.reduction ? new Kkt(arena, this.scaled, this.deadline) : this.kkt,
      this.deadline,
    );
  }

  /** Makes the point x and y, given in the caller's units, and forgets the points before. What is left out is zero. */
  moveTo(x: Vector | undefined, y?: Vector): void {
    const { point, units } = this;
    const { n, m, lb, ub } = this.problem;
    const { kernels } = this.arena;
    if (x) kernels.divideEntries(n, 1, x, units.variables, point.x);
    else kernels.fill(n, 0, point.x);
    kernels.fill(m, 0, point.y);
    if (y) {
      this.arena.scratch((scratch) => {
        const scaled = this.reduction ? scratch.vector(this.scaled.m) : point.y;
        kernels.divideEntries(this.scaled.m, units.cost, y, units.rows, scaled);
        this.reduction?.reduceMultipliers(scaled, point.y);
      });
    }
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

  private writeAnswer(point: Point): void {
    const whole = this.reduction?.restore(point) ?? point;
    this.arena.kernels.unscalePoint(this.original.ref, this.units.ref, whole.ref, this.answer.ref);
  }

  /** Puts a point into `answer`, and returns the check's worst excess there. */
  measure(point = this.point): number {
    this.writeAnswer(point);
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

  settle(): void {
    if (this.bestExcess === Infinity || this.ray || this.measure() <= Math.max(1, this.bestExcess)) return;
    copyPoint(this.arena, this.problem, this.best!, this.point);
  }

  polish(): boolean {
    const { arena, problem, point } = this;
    const polisher = (this.polisher ??= new Polish(arena, problem, this.kkt, this.curvature));
    const accept = (answer: Point): boolean => {
      const excess = this.excess(answer);
      if (excess > 1 || excess > this.bestExcess) return false;
      copyPoint(arena, problem, answer, point);
      return true;
    };
    return polisher.run(point, accept);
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
    this.writeAnswer(this.point);
    return { arena, problem, units, answer, scaledX: this.point.x, direction, check, curvature };
  }
}
