// Accelerated projected gradient steps for bounds alone. They find the active set with no factorization.
// docs/methods/reflective-newton.md gives the rules and their reasons.
import { GradientSteps } from "../../generated/kernels.js";
import { cutIntoStrips } from "../../linalg/strips.js";
import { completeMultipliers } from "../../model/problems.js";
import type { Arena } from "../../runtime/arena.js";
import { from, type Vector } from "../../runtime/handles.js";
import type { Ending, Method, Task } from "../task.js";

/** After the first few steps, the rules are applied at intervals of so many, or an eighth of all if that is more. */
const ROUND = 16;
/** The face has settled when the residual has fallen by this factor, or is within it of rounding. */
const SETTLED = 1e-4;
/** A step of this share of x is rounding. */
const CONVERGED = 4 * Number.EPSILON;
/** To settle takes about this many steps, over the root of the least curvature. */
const SETTLING_STEPS = 10;
/** Nanoseconds for each variable: a step's, beside its product, and a Newton iteration's, beside its factorization. */
const STEP_TIME = 1.2;
const ITERATION_TIME = 100;
/** With more variables the vectors leave the cache, which slows a step and not a factorization. */
const CACHED = 2.5e5;
const UNCACHED_COST = 5;
/** The steps may take as long as so many Newton iterations. The polish takes as long as the second number. */
const BUDGET = 8;
const POLISH = 2;
/** Once the residual has fallen by this factor, to finish is cheaper than to start afresh, and the budget doubles. */
const UNDER_WAY = 0.1;
/** So many steps cost no more than the ordering that would tell the time of a factorization. */
const FREE_STEPS = 150;
/** Nanoseconds between two looks at the clock. */
const SLICE_TIME = 2e6;

class Steps {
  private readonly it: GradientSteps;
  /** x after the round before. */
  private readonly before: Vector;
  private readonly stepTime: number;
  private steps = 0;
  private nextIteration = 0;

  constructor(
    private readonly task: Task,
    arena: Arena,
  ) {
    const { problem, point } = task;
    const { n } = problem;
    const { strips, productTime } = cutIntoStrips(arena, problem.P);
    const width = arena.kernels.stripWidth();
    const padded = (source?: Vector): Vector => {
      const vector = from(arena.vector(n + 2 * width), width);
      if (source) arena.kernels.copy(n, source, vector);
      return vector;
    };
    const [q, lb, ub, x, y] = [problem.q, problem.lb, problem.ub, point.x, point.x].map(padded);
    this.it = new GradientSteps(arena, { problem, strips, q, lb, ub, x, y, lengths: padded(), Py: padded() });
    this.before = padded(x);
    this.stepTime = (productTime + STEP_TIME * n) * (n > CACHED ? UNCACHED_COST : 1);
  }

  run(): boolean {
    const { task, it } = this;
    const { kernels } = task.arena;
    if (!kernels.chooseStepLengths(it.ref)) return false;
    this.advance(1);
    const first = it.residual;
    for (;;) {
      this.advance(Math.max(Math.min(2 * this.steps, ROUND), this.steps >> 3));
      const floor = CONVERGED * kernels.maxAbs(task.problem.n, it.x);
      if (!(floor < 1e50)) return false;
      if (it.residual <= floor) return this.finish(true);
      if (it.residual <= Math.max(SETTLED * first, floor / SETTLED)) {
        const remaining = (this.steps * Math.log(floor / it.residual)) / Math.log(it.residual / first);
        const goesOn = remaining > 0 && this.affords(remaining, POLISH) && this.affords(this.steps, 2 * BUDGET);
        if (!goesOn) return this.finish(false);
      } else {
        const predicted = this.steps < this.nextIteration ? 0 : SETTLING_STEPS / Math.sqrt(this.curvatureOfMove());
        const budget = it.residual <= UNDER_WAY * first ? 2 * BUDGET : BUDGET;
        if (!this.affords(Math.max(this.steps, predicted), budget)) return false;
      }
    }
  }

  /** An iteration is counted whenever the number of steps has tripled. */
  private advance(count: number): void {
    const { task, it } = this;
    const { kernels } = task.arena;
    const { n } = task.problem;
    if (this.steps >= this.nextIteration) {
      this.publish();
      task.startIteration();
      this.nextIteration = 3 * this.steps;
    }
    kernels.copy(n, it.x, this.before);
    const slice = Math.ceil(SLICE_TIME / this.stepTime);
    for (let left = count; left > 0; left -= slice) {
      task.deadline.check();
      kernels.takeGradientSteps(it.ref, Math.min(left, slice));
    }
    this.steps += count;
  }

  /** Of the last round's move, as a share of the most that the step lengths allow for. It uses up `before`. */
  private curvatureOfMove(): number {
    const { it, before: move } = this;
    const { kernels } = this.task.arena;
    const { n, P } = this.task.problem;
    kernels.addScaled(n, -1, it.x, move);
    kernels.transposeTimes(P.ref, move, it.Py);
    const curvature = kernels.dot(n, move, it.Py);
    kernels.divideEntries(n, 1, move, it.lengths, it.Py);
    return curvature / kernels.dot(n, move, it.Py);
  }

  /** Whether the steps take less time than the Newton iterations. False for NaN, which negative curvature gives. */
  private affords(steps: number, iterations: number): boolean {
    const { kkt, problem } = this.task;
    if (!(steps > FREE_STEPS && steps < Infinity)) return steps <= FREE_STEPS;
    return steps * this.stepTime <= iterations * (kkt.factorizationTime + ITERATION_TIME * problem.n);
  }

  private publish(): void {
    const { it } = this;
    const { problem, point, arena } = this.task;
    arena.kernels.copy(problem.n, it.x, point.x);
    completeMultipliers(arena, problem, point, it.Py);
  }

  private finish(converged: boolean): boolean {
    const { task } = this;
    this.publish();
    return task.isConvex() && ((converged && task.excess() <= 1) || task.polish());
  }
}

/** Its budget is the time of a few Newton iterations, which it learns from the ordering only if it needs to. */
export class ProjectedGradient implements Method {
  readonly outlivesMatrices = true;

  constructor(private readonly task: Task) {}

  run(): Ending {
    const { task } = this;
    const solved = task.arena.scratch((scratch) =>
      task.kkt.withFewFactorizations(POLISH, () => new Steps(task, scratch).run()),
    );
    return solved ? "done" : "over-budget";
  }
}
