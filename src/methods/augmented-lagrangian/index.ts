// J. Ch. Gilbert and É. Joannopoulos, "Inside Oqla and Qpalm" (2015). Its H, g and λ are P, q and y here, and its
// equalities are rows with l = u. docs/methods/augmented-lagrangian.md lists the departures.
import type { Kernels } from "../../generated/kernels.js";
import { completeMultipliers } from "../../model/problems.js";
import type { Vector } from "../../runtime/handles.js";
import type { AttemptDetails } from "../../types.js";
import { newtonWork } from "../cost.js";
import type { Ending, Method, Start, Task } from "../task.js";
import { AugmentationControl, Decay } from "./control.js";
import { type Settings, withDefaults } from "./settings.js";
import { SubproblemSolver } from "./subproblem.js";

/** A subproblem is solved until its gradient is this share of the change that it makes in λ… */
const INNER_ACCURACY = 1e-3;
/** …or this share of the gradient's terms, which is rounding. */
const ROUNDING = 1e-15;
/** γˢ of (3.9), as a share of ‖s‖: below the first, x is near a closest feasible point, and below the second, at one. */
const NEAR_CLOSEST = 1e-4;
const AT_CLOSEST = 1e-8;
/** The polish is first tried when no row is off by more than this, in the equilibrated units. */
const POLISH_BELOW = 1e-4;
/** A start with multipliers is near a solution, where a large r costs few changes of face. */
const WARM_AUGMENTATION = 1e3;
/** Iterations that do not raise r, lower ‖s‖ or come nearer to the tolerances, before giving up. */
const MAX_IDLE = 8;
const MAX_ITERATIONS = 2000;

export class AugmentedLagrangian implements Method {
  readonly inner: SubproblemSolver;
  control!: AugmentationControl;
  details: AttemptDetails | undefined;
  private readonly settings: Settings;
  private readonly kernels: Kernels;
  /** −s of (3.1), now and an iteration ago. */
  private readonly violation: Vector;
  private readonly previous: Vector;
  private readonly work: Vector;
  private cap = 1;

  constructor(private readonly task: Task) {
    const { arena, problem, options } = task;
    this.kernels = arena.kernels;
    this.settings = withDefaults(options.augmentedLagrangian);
    this.inner = new SubproblemSolver(task, this.settings);
    this.violation = arena.vector(problem.m);
    this.previous = arena.vector(problem.m);
    this.work = arena.vector(Math.max(problem.n, problem.m));
  }

  /** Algorithm 2.1, with the tests and the choice of r that section 3.1 adds. */
  run(start: Start, budget = Infinity): Ending {
    const { task, settings, inner } = this;
    const polishes = settings.polish && inner.face.factors;
    const mayConflict = settings.control !== "constraint" && !start.feasible;
    this.initialize(start);
    inner.facesLeft = budget / newtonWork(task.arena, task.problem);
    if (start.x && polishes && task.polish()) return "done";
    const warm = start.y && task.options.augmentedLagrangian?.initialAugmentation === undefined;
    const control = (this.control = new AugmentationControl(
      settings,
      warm ? WARM_AUGMENTATION : settings.initialAugmentation,
    ));
    const closeness = new Decay(settings.stallRatio);
    let [least, idle] = [Infinity, 0];
    for (let k = 0; k < MAX_ITERATIONS && idle < MAX_IDLE; k++) {
      task.startIteration();
      const { r } = control;
      // 1. The subproblem (2.3).
      this.cap *= 0.1;
      const ending = inner.solve(r, this.innerTolerance);
      this.details = { augmentation: r, accuracy: inner.accuracy };
      if (ending === "unbounded") return "done";
      // 2. The multipliers, (2.4).
      const size = this.updateMultipliers(k);
      // 3. The tests of 3.1.3. The check takes the place of (3.5).
      const excess = task.excess();
      const conflicts = mayConflict && !task.wasFeasible;
      if ((polishes && (excess <= 1 || size <= POLISH_BELOW) && task.polish()) || excess <= 1) return "done";
      if (inner.facesLeft < 0) return "over-budget";
      const pull = this.relativePull(size);
      closeness.add(pull);
      const settled = pull <= AT_CLOSEST || (pull <= NEAR_CLOSEST && closeness.stalled);
      if (conflicts && control.constraint.stalled && settled) return "conflict";
      // 4. The next r.
      control.update(inner.accuracy, conflicts && pull <= NEAR_CLOSEST);
      const falling = control.constraint.ratio < 1 && size > ROUNDING;
      idle = excess < least || control.r > r || falling ? 0 : idle + 1;
      least = Math.min(least, excess);
    }
    return mayConflict ? "conflict" : "done";
  }

  /** 3.6.1. `z0` has already become a start for x. Without one, the bounds' multipliers that y implies serve. */
  private initialize(start: Start): void {
    const { kernels, work } = this;
    const { problem, point } = this.task;
    this.cap = 1;
    this.inner.restart();
    this.details = undefined;
    kernels.clampRowMultipliers(problem.ref, point.y);
    if (start.y && !start.x) {
      kernels.lagrangianGradient(problem.ref, point.x, point.y, work);
      kernels.scale(problem.n, -1, work, work);
      kernels.startFromMultipliers(problem.ref, work, point.x);
    }
    completeMultipliers(this.task.arena, problem, point, work);
  }

  private readonly innerTolerance = (): number => {
    const { kernels, work, cap } = this;
    const { problem, w, lambda, g } = this.inner.sub;
    kernels.combine(problem.m, 1, w, -1, lambda, work);
    const wanted = Math.min(Math.max(INNER_ACCURACY * kernels.maxAbs(problem.m, work), 1e-6 * cap), cap);
    return Math.max(
      wanted,
      ROUNDING * (kernels.maxAbs(problem.m, w) + kernels.maxAbs(problem.n, g) + kernels.maxAbs(problem.n, problem.q)),
    );
  };

  /** Returns ‖s‖∞. */
  private updateMultipliers(k: number): number {
    const { kernels, violation, previous } = this;
    const { problem, point } = this.task;
    const { m } = problem;
    const { w, g, r } = this.inner.sub;
    const norm = (v: Vector): number => Math.sqrt(kernels.dot(m, v, v));
    kernels.copy(m, violation, previous);
    kernels.combine(m, 1, w, -1, point.y, violation);
    kernels.scale(m, 1 / r, violation, violation);
    kernels.addScaled(m, -1, violation, previous);
    this.control.observe(norm(violation), k > 0 ? norm(previous) : NaN);
    kernels.copy(m, w, point.y);
    kernels.boundMultipliers(problem.ref, point.x, g, point.z);
    return kernels.maxAbs(m, violation);
  }

  /** γˢ of (3.9) over ‖s‖∞. */
  private relativePull(size: number): number {
    const { problem, point } = this.task;
    this.kernels.times(problem.At.ref, this.violation, this.work);
    return this.kernels.projectedNorm(problem.ref, point.x, this.work) / size;
  }
}
