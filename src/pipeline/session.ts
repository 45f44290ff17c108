import { CurvatureCheck } from "../check/curvature.js";
import { FirstOrderCheck } from "../check/first-order.js";
import type { Candidate } from "../check/verdict.js";
import type { Point, Problem, Units } from "../generated/kernels.js";
import type { Method, Task } from "../methods/task.js";
import { Hessian } from "../model/hessian.js";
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
  private readonly methods = new Map<MethodName, Method>();
  /** The methods' memory. */
  readonly arena: Arena;
  readonly hessian: Hessian;
  options!: Options;
  observer: Observer | undefined;
  readonly point: Point;
  readonly deadline: Deadline;
  readonly kkt: Kkt;
  readonly check: FirstOrderCheck;
  readonly curvature: CurvatureCheck;
  /** The last point measured, in the caller's units. */
  readonly answer: Point;
  /** The method at work. */
  method!: MethodName;
  /** In the scaled units, once one is found. */
  ray: Vector | undefined;
  /** A further condition on the answer, for a problem that is solved for the sake of another. */
  serves: ((answer: Point) => boolean) | undefined;
  private rayTrial: Vector | undefined;
  private direction: Vector | undefined;
  private polisher: Polish | undefined;
  /** Of the points that methods had checked, the one nearest to passing. */
  private best: Point | undefined;
  private bestExcess = Infinity;

  constructor(
    private readonly home: Arena,
    readonly original: Problem,
    options: Options,
    readonly budget: Budget,
    readonly units: Units = chooseUnits(home, original),
  ) {
    const { deadline } = budget;
    // Dense methods pass over what presolve would take out, and it would leave the matrices sparse.
    const presolves = options.presolve ?? !(original.P.dense && original.At.dense);
    this.arena = home.child();
    this.deadline = deadline;
    this.scaled = scaledProblem(home, original, units);
    this.reduction = presolves ? presolve(home, this.scaled) : undefined;
    this.problem = this.reduction?.problem ?? this.scaled;
    this.point = newPoint(home, this.problem);
    this.answer = newPoint(home, original);
    this.kkt = new Kkt(home, this.problem, deadline);
    this.hessian = new Hessian(home, this.problem, units, deadline);
    this.check = new FirstOrderCheck(home, original, units);
    this.curvature = this.reduction
      ? new CurvatureCheck(home, this.scaled, units, new Kkt(home, this.scaled, deadline), deadline, undefined)
      : new CurvatureCheck(home, this.scaled, units, this.kkt, deadline, this.hessian);
    this.begin(options);
  }

  /** Opens a solve. */
  begin(options: Options, observer?: Observer): void {
    const { method = "auto" } = (this.options = options);
    this.method = method !== "auto" ? method : this.problem.m === 0 ? "reflective-newton" : "interior-point";
    this.observer = observer;
    this.ray = undefined;
    this.bestExcess = Infinity;
    this.check.restart(options);
  }

  /**
   * Takes the new values of `original`, in a session without presolve. What depends only on the vectors is cheap; new
   * `matrices` or new units cost the factors, but not the analysis. With `keepPoint` the last answer stays the point.
   */
  reload(matrices: boolean, keepPoint: boolean): void {
    const { original, scaled, units, answer } = this;
    const { kernels } = this.home;
    if (matrices || !kernels.keepUnits(original.ref, units.ref)) {
      kernels.equilibrate(original.ref, units.ref);
      kernels.scaleMatrices(original.ref, units.ref, scaled.ref);
      this.kkt.reload();
      this.hessian.forget();
      this.curvature.forget();
      // The dual active set holds nothing of the matrices but a factor, whose version it looks at.
      if (this.methods.size > Number(this.methods.has("dual-active-set"))) this.dropMethods();
    }
    kernels.scaleVectors(original.ref, units.ref, scaled.ref);
    if (keepPoint) this.moveTo(answer.x, answer.y);
  }

  /** The method of that name, which is set up on its first use. */
  methodOnce(name: MethodName, SetUp: new (task: Task) => Method): Method {
    try {
      if (!this.methods.has(name)) this.methods.set(name, new SetUp(this));
    } catch (error) {
      this.dropMethods(); // They share one arena, which holds what the interrupted set-up took.
      throw error;
    }
    return this.methods.get(name)!;
  }

  private dropMethods(): void {
    this.methods.clear();
    this.arena.release();
  }

  get shortestLength(): number {
    return this.units.shortest;
  }

  /** Makes the point x and y, given in the caller's units, and forgets the points before. What is left out is zero. */
  moveTo(x: Vector | undefined, y?: Vector): void {
    const { point, units } = this;
    const { n, m, lb, ub } = this.problem;
    const { kernels } = this.arena;
    if (x) kernels.divideEntries(n, 1, x, units.variables, point.x);
    else kernels.fill(n, 0, point.x);
    kernels.fill(m, 0, point.y);
    const { reduction } = this;
    if (y && !reduction) kernels.divideEntries(m, units.cost, y, units.rows, point.y);
    if (y && reduction) {
      this.home.scratch((scratch) => {
        const scaled = scratch.vector(this.scaled.m);
        kernels.divideEntries(this.scaled.m, units.cost, y, units.rows, scaled);
        reduction.reduceMultipliers(scaled, point.y);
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

  unwatchedIterations(most: number): number {
    return this.observer ? 0 : Math.min(most, this.budget.iterationsLeft);
  }

  countIterations(count: number): void {
    this.budget.iterations += count;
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
      copyPoint(this.arena, this.problem, point, (this.best ??= newPoint(this.home, this.problem)));
      this.bestExcess = excess;
    }
    return excess;
  }

  isFinite(): boolean {
    const { answer, original } = this;
    const { kernels } = this.home;
    this.writeAnswer(this.point);
    return (
      kernels.maxAbs(original.n, answer.x) +
        kernels.maxAbs(original.m, answer.y) +
        kernels.maxAbs(original.n, answer.z) <
      Infinity
    );
  }

  get wasFeasible(): boolean {
    return this.check.excess.primal <= 1;
  }

  settle(): boolean {
    if (this.bestExcess === Infinity || this.ray || this.measure() <= Math.max(1, this.bestExcess)) return false;
    copyPoint(this.arena, this.problem, this.best!, this.point);
    return true;
  }

  polish(): boolean {
    const { home: arena, problem, point } = this;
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
    const { home: arena, problem } = this;
    const { x } = this.point;
    const ray = (this.rayTrial ??= arena.vector(problem.n));
    if (!trimToRay(arena, problem, x, d, ray) && !(refine && refineToRay(arena, problem, this.kkt, x, d, ray)))
      return false;
    this.ray = ray;
    return true;
  }

  /** The point and the ray, in the caller's units, for the verdict. */
  candidate(): Candidate {
    const { home: arena, original: problem, units, answer, check, curvature, ray } = this;
    const direction = ray && (this.direction ??= arena.vector(problem.n));
    if (direction) arena.kernels.multiplyEntries(problem.n, 1, ray, units.variables, direction);
    this.writeAnswer(this.point);
    return { arena, problem, units, answer, scaledX: this.point.x, direction, check, curvature };
  }
}
