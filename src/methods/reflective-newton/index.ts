// T. F. Coleman and Y. Li, "A reflective Newton method for minimizing a quadratic function subject to bounds on some
// of the variables" (1992). Its H, c, l and u are P, q, lb and ub here.
// docs/methods/reflective-newton.md lists the departures.
import { ReflectivePath, ScaledModel } from "../../generated/kernels.js";
import type { Vector } from "../../runtime/handles.js";
import { newtonWork } from "../cost.js";
import type { Ending, Method, Start, Task } from "../task.js";
import { Direction, type DirectionKind } from "./direction.js";
import { LineSearch } from "./line-search.js";

/** The paper's k_u. Here n breakpoints cost only as much as one product with P, so that is the default. */
const FEWEST_BREAKPOINTS = 20;
/** On the paper's families, finishing from here takes the fewest factorizations in all. */
const FINISH_BELOW = 1e-10;
/** Added to the equilibrated P, so that a semidefinite one factors in spite of rounding. */
const REGULARIZATION = 1e-13;
/** How far inside its bounds a given start is moved. */
const START_MARGIN = 1e-3;
/** Δ_l is this many times the last scaled step, so that a distant solution is reached in a few iterations. */
const RADIUS_GROWTH = 10;
/** Δ_u, far short of overflow. */
const LARGEST_RADIUS = 1e50;
/** A step keeps at least this share of each distance to a bound, or ‖Dg‖ if that is less, as (3.8) has it. */
const KEPT_SHARE = 0.005;
/** After a failed finish, ‖Dg‖² must fall this many times before the next. */
const FINISH_SPACING = 100;
/** Every so many iterations, an x that has grown by this factor is worth a factorization to find a ray. */
const DRIFT_PERIOD = 5;
const DIVERGENCE = 3;
/** Below this, a ‖Dg‖² that has stopped halving is rounding. */
const ROUNDING = 1e-22;
const MAX_ITERATIONS = 1000;

export class ReflectiveNewton implements Method {
  private readonly model: ScaledModel;
  private readonly path: ReflectivePath;
  private readonly direction: Direction;
  private readonly lineSearch: LineSearch;
  private readonly finishBelow: number;
  private readonly kept: Vector;
  /** Where x was at the last look for a ray. */
  private readonly anchor: Vector;

  constructor(private readonly task: Task) {
    const { arena, problem, point, options } = task;
    const vector = (): Vector => arena.vector(problem.n);
    const { breakpoints = Math.max(FEWEST_BREAKPOINTS, problem.n), finishBelow = FINISH_BELOW } =
      options.reflectiveNewton ?? {};
    this.finishBelow = finishBelow;
    this.model = new ScaledModel(arena, {
      problem,
      x: point.x,
      g: vector(),
      D: vector(),
      shift: vector(),
      gBar: vector(),
    });
    this.path = new ReflectivePath(arena, {
      model: this.model,
      s: vector(),
      p: vector(),
      Pp: vector(),
      heading: vector(),
      bend: vector(),
      breakpoints: vector(),
      owners: arena.indices(problem.n),
    });
    this.kept = vector();
    this.anchor = vector();
    this.direction = new Direction(task, this.model);
    this.lineSearch = new LineSearch(arena.kernels, this.path, Math.min(breakpoints, 2 ** 30));
  }

  /** Algorithm 5. */
  run(start: Start, budget = Infinity): Ending {
    const { task, model, path, direction } = this;
    const { problem } = task;
    const { kernels } = task.arena;
    const affordable = Math.round(budget / newtonWork(task.arena, problem));
    if (start.x) kernels.moveInside(problem.ref, START_MARGIN, model.x);
    else kernels.centralStart(problem.ref, model.x);
    let finishBelow = this.finishBelow;
    let [lastStep, last] = [0, Infinity];
    for (let k = 0; k < MAX_ITERATIONS; k++) {
      const optimality = this.updateModel();
      if (optimality <= finishBelow) {
        if (task.polish()) return "done";
        finishBelow = optimality / FINISH_SPACING;
      }
      if (optimality < ROUNDING && optimality > 0.5 * last) break;
      last = optimality;
      // Negative curvature is followed for as long as it takes: every such step gains.
      if (k === affordable && task.isConvex()) return task.polish() ? "done" : "over-budget";
      task.startIteration();
      // 1. The radius.
      const radius = Math.min(Math.max(1, RADIUS_GROWTH * lastStep, model.vNorm), LARGEST_RADIUS);
      // 2. The direction.
      const kind = direction.find(radius);
      kernels.multiplyEntries(problem.n, 1, model.D, direction.sBar, path.s);
      if (this.findsRay(k, kind)) return "done";
      // 3. The step length.
      const alpha = this.lineSearch.search(kind === "newton");
      lastStep = alpha * direction.norm(direction.sBar);
      if (kind === "negative-curvature") this.tryModifiedNewton();
      if (this.lineSearch.change === 0) break;
      // 4. The step.
      kernels.takePathStep(path.ref, Math.min(KEPT_SHARE, Math.sqrt(optimality)));
    }
    this.updateModel();
    if (!task.polish()) task.offerRay(model.x, true);
    return "done";
  }

  /** Replaces the step found if the modified Newton direction gives a lower objective. */
  private tryModifiedNewton(): void {
    const { task, path, direction, lineSearch, kept } = this;
    const { n } = task.problem;
    const { kernels } = task.arena;
    if (!direction.findModifiedNewton()) return;
    const { change } = lineSearch;
    kernels.copy(n, path.p, kept);
    kernels.multiplyEntries(n, 1, this.model.D, direction.sBar, path.s);
    lineSearch.search(false);
    if (lineSearch.change < change) return;
    kernels.copy(n, kept, path.p);
    lineSearch.change = change;
  }

  /** Computes the model at x, and returns ‖Dg‖² as a share of the objective's size. */
  private updateModel(): number {
    const { problem, point, arena } = this.task;
    const { kernels } = arena;
    const { x, g } = this.model;
    kernels.lagrangianGradient(problem.ref, x, point.y, g);
    kernels.scaleModel(this.model.ref, REGULARIZATION, point.z);
    const linear = kernels.dot(problem.n, x, problem.q);
    return (
      this.model.optimality / (Math.abs(kernels.dot(problem.n, x, g) - linear) + Math.abs(linear) + Number.EPSILON)
    );
  }

  /**
   * Step 1.2 of Algorithm 7 sees a ray only if no variable bounces for ever. So a direction cut short by the trust
   * region is tried whole, and so is the drift of an x that keeps growing.
   */
  private findsRay(k: number, kind: DirectionKind): boolean {
    const { task, path, anchor } = this;
    const { n } = task.problem;
    const { kernels } = task.arena;
    const { x } = this.model;
    if (kind !== "newton" && task.offerRay(path.s, false)) return true;
    if (k % DRIFT_PERIOD !== 0) return false;
    const diverging = k > 0 && kernels.maxAbs(n, x) > DIVERGENCE * Math.max(1, kernels.maxAbs(n, anchor));
    kernels.combine(n, 1, x, -1, anchor, path.p);
    if (k === 0 || diverging) kernels.copy(n, x, anchor);
    return diverging && (task.offerRay(path.p, true) || task.offerRay(path.s, true));
  }
}
