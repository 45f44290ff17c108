import type { Point, Problem, Units } from "../../generated/kernels.js";
import { NO_OPTIONS } from "../../input/options.js";
import type { Method, Task } from "../../methods/task.js";
import { FaceSolver } from "../../model/face.js";
import { suitsFaceSearch } from "../../model/face-search.js";
import type { Hessian } from "../../model/hessian.js";
import type { Kkt } from "../../model/kkt.js";
import { copyPoint } from "../../model/problems.js";
import type { Arena } from "../../runtime/arena.js";
import type { Deadline } from "../../runtime/deadline.js";
import type { Vector } from "../../runtime/handles.js";
import type { AttemptName, Options } from "../../types.js";
import { polish } from "../finish/polish.js";
import { refineToRay, trimToRay } from "../finish/ray.js";
import type { Planned } from "../planner/plan.js";
import type { Clock } from "./clock.js";
import { Formulation } from "./formulation.js";
import { Iterate } from "./iterate.js";

/** Called before each iteration; throws an `Interrupt` to abort. */
export type Observer = (session: Session) => void;

/** One problem being solved. It joins a formulation, an iterate and a clock into the task that a method is given. */
export class Session implements Task, Planned {
  readonly form: Formulation;
  readonly iterate: Iterate;
  /** The methods' memory. */
  readonly arena: Arena;
  /** Memory that lasts until the solve ends. */
  readonly passing: Arena;
  readonly problem: Problem;
  readonly point: Point;
  readonly deadline: Deadline;
  readonly kkt: Kkt;
  readonly hessian: Hessian;
  options!: Options;
  observer: Observer | undefined;
  solvedBy: AttemptName | undefined;
  readonly plans: Planned["plans"] = [];
  private readonly methods = new Map<AttemptName, Method>();
  private rayTrial: Vector | undefined;
  private faceSolver: FaceSolver | undefined;

  constructor(
    private readonly home: Arena,
    original: Problem,
    options: Options,
    readonly clock: Clock,
    borrowed?: Units,
  ) {
    this.arena = home.child();
    this.passing = home.child();
    this.deadline = clock.deadline;
    const form = (this.form = new Formulation(home, original, clock.deadline, options.presolve, borrowed));
    this.iterate = new Iterate(home, form);
    this.problem = form.problem;
    this.point = this.iterate.point;
    this.kkt = form.kkt;
    this.hessian = form.hessian;
    this.begin(options);
  }

  /** Opens a solve. */
  begin(options: Options, observer?: Observer): void {
    const { iterate } = this;
    this.options = options;
    this.observer = observer;
    iterate.ray = undefined;
    iterate.bestExcess = Infinity;
    iterate.check.restart(options);
  }

  /** Closes a solve. Its callbacks could hold the session's owner, and so keep that from being collected. */
  end(): void {
    this.options = NO_OPTIONS;
    this.observer = undefined;
    this.iterate.check.measures.current = false;
    this.passing.clear();
  }

  /**
   * Takes the new values of the caller's problem. With `keepPoint` the last answer stays the point. False means that
   * presolve no longer fits, and that nothing but the last answer can be used.
   */
  reload(matrices: boolean, keepPoint: boolean): boolean {
    const { form, iterate } = this;
    const cost = form.reload(matrices);
    if (cost === "everything") return false;
    if (cost === "factors") {
      for (const method of this.methods.values()) if (!method.outlivesMatrices) this.dropMethods();
    }
    if (!keepPoint) return true;
    const { x, y, z } = iterate.answer;
    if (form.isReduced) iterate.moveNear(x, y);
    else iterate.moveTo(x, y, z);
    return true;
  }

  /** The method of that name, which is set up on its first use. */
  methodOnce(name: AttemptName, SetUp: new (task: Task) => Method): Method {
    let method = this.methods.get(name);
    if (method) return method;
    try {
      this.methods.set(name, (method = new SetUp(this)));
    } catch (error) {
      this.dropMethods(); // They share one arena, which holds what the interrupted set-up took.
      throw error;
    }
    return method;
  }

  private dropMethods(): void {
    this.methods.clear();
    this.arena.release();
  }

  get shortestLength(): number {
    return this.form.units.shortest;
  }

  isConvex(): boolean {
    return this.form.curvature.convex;
  }

  inCallersUnits(v: Vector): Float64Array {
    const units = this.arena.read(this.form.units.variables, this.problem.n);
    return this.arena.read(v, this.problem.n).map((entry, j) => entry * units[j]);
  }

  startIteration(): void {
    this.clock.check();
    this.observer?.(this);
    this.clock.iterations++;
  }

  unwatchedIterations(most: number): number {
    return this.observer ? 0 : Math.min(most, this.clock.iterationsLeft);
  }

  countIterations(count: number): void {
    this.clock.iterations += count;
  }

  excess(): number {
    return this.iterate.excess();
  }

  get wasFeasible(): boolean {
    return this.iterate.wasFeasible;
  }

  settle(): boolean {
    return this.iterate.settle();
  }

  get faces(): FaceSolver {
    return (this.faceSolver ??= this.home.attempt((arena) => new FaceSolver(arena, this.problem, this.kkt, this)));
  }

  suitsFaceSearch(): boolean {
    return suitsFaceSearch(this.arena, this.problem, this.form.units);
  }

  /** Makes `answer` the point, if it passes the check and is the best so far. */
  adopt(answer: Point): boolean {
    const { iterate } = this;
    const excess = iterate.excess(answer);
    if (excess > 1 || excess > iterate.bestExcess) return false;
    copyPoint(this.home, this.problem, answer, this.point);
    return true;
  }

  polish(rounds?: number, mostChanges?: number): boolean {
    return polish(this.faces, this.point, rounds, mostChanges);
  }

  offerRay(d: Vector, refine: boolean): boolean {
    const { home: arena, problem } = this;
    const { x } = this.point;
    const ray = (this.rayTrial ??= arena.vector(problem.n));
    if (!trimToRay(arena, problem, x, d, ray) && !(refine && refineToRay(arena, problem, this.kkt, x, d, ray)))
      return false;
    this.iterate.ray = ray;
    return true;
  }
}
