// C. Crespo Menéndez, "General Quadratic Programming Software for MATLAB: Theory and Practice" (2021), after Casas and
// Pola. Its H, p and λ are P, q and y here. docs/methods/active-set.md lists the departures.
import { type Kernels, type NullSpace, Place, Step, WorkingSet } from "../../generated/kernels.js";
import { extendFactor, newNullSpace, refactorReduced } from "../../linalg/null-space.js";
import { completeMultipliers } from "../../model/problems.js";
import { DENSE_ENTRY } from "../cost.js";
import type { Ending, Method, Start, Task } from "../task.js";
import { Direction, type DirectionKind } from "./direction.js";
import { Trace } from "./trace.js";

/** A reduced gradient or a multiplier's margin below this share of the gradient's terms is zero. */
const LEVEL = 1e-13;
/** A multiplier this near the end of its interval may hide a way down. */
const WEAK = 1e-10;
/** What the first phase leaves of a violation counts as rounding up to this share of the size of x. */
const FEASIBLE = 1e-10;
/** After so many steps of length zero in a row, Bland's rule takes over until x moves. */
const DEGENERATE_STEPS = 10;
/** Updated products are formed anew this often. */
const REFRESH_PERIOD = 50;
/** Far more than any run without cycling needs; it ends one that rounding keeps going. */
const ITERATIONS_A_CONSTRAINT = 50;

/** An iteration reads each column of the bases about this often, and makes this many passes over vectors. */
const PASSES = 3;
const VECTOR_PASSES = 40;

type PhaseEnding = "minimum" | "feasible" | "ray" | "stuck" | "over-budget";

export class ActiveSet implements Method {
  /** How often the reduced Hessian was formed anew, the start of the second phase included. */
  refactorizations = 0;
  private readonly kernels: Kernels;
  private readonly space: NullSpace;
  private readonly working: WorkingSet;
  private readonly step: Step;
  private readonly direction: Direction;
  private trace: Trace | undefined;
  private convex = false;
  /** Whether the reduced factor has had no update since it was formed. */
  private fresh = false;
  private zeroSteps = 0;
  private lastReleased = -1;
  private budget = Infinity;

  constructor(private readonly task: Task) {
    const { arena, problem, point } = task;
    const { n, m } = problem;
    this.kernels = arena.kernels;
    this.space = newNullSpace(arena, problem.P, problem.At);
    this.working = new WorkingSet(arena, {
      problem,
      point,
      space: this.space,
      places: arena.indices(n + m),
      stamps: arena.indices(n + m),
      Px: arena.vector(n),
      Ax: arena.vector(m),
      g: arena.vector(n),
    });
    this.step = new Step(arena, {
      working: this.working,
      d: arena.vector(n + m),
      Pd: arena.vector(n),
      times: arena.vector(2 * m),
      items: arena.indices(2 * m),
      passed: arena.indices(2 * m),
    });
    this.direction = new Direction(arena, this.step);
  }

  run(start: Start, budget = Infinity): Ending {
    const { task, kernels, working } = this;
    this.convex = task.isConvex();
    this.budget = budget;
    const onStep = task.options.activeSet?.onStep;
    this.trace = onStep && new Trace(task, this.step, onStep);
    // Step 1 of section 2.5. A feasible point comes from the first phase, 3.4.
    kernels.openWorkingSet(working.ref);
    this.placeRows();
    const first = this.minimize(start.turn ?? -1);
    if (first === "over-budget") return first;
    if (first !== "feasible" && !start.feasible) {
      task.excess();
      if (!task.wasFeasible && kernels.updateSubgradient(working.ref) > FEASIBLE * working.length) return "conflict";
    }
    // The second keeps its working set and its QR factors.
    working.firstPhase = false;
    kernels.refreshPoint(working.ref);
    this.placeRows();
    this.refactor();
    const second = this.minimize(-1);
    if (second === "over-budget") return second;
    if (second !== "ray") this.finish();
    return "done";
  }

  private placeRows(): void {
    const { task, kernels, working } = this;
    for (let i = 0; i < task.problem.m; i++) {
      const { held } = this.space;
      kernels.placeRow(working.ref, i);
      if (this.space.held > held) task.deadline.check();
    }
  }

  private refactor(): void {
    refactorReduced(this.task.arena, this.space, this.task.deadline);
    this.refactorizations++;
    this.fresh = true;
  }

  /** The algorithm of section 2.5, with the changes of 3.3. `turn` is for `chooseRelease`. */
  private minimize(turn: number): PhaseEnding {
    const { task, kernels, working, step, direction } = this;
    let isMinimizer = false;
    this.zeroSteps = 0;
    working.epoch++;
    for (let k = 1; k <= ITERATIONS_A_CONSTRAINT * (task.problem.n + task.problem.m + 20); k++) {
      if ((this.budget -= this.iterationWork()) < 0) return "over-budget";
      if (k % REFRESH_PERIOD === 0) kernels.refreshPoint(working.ref);
      if (kernels.updateSubgradient(working.ref) === 0 && working.firstPhase) return "feasible";
      const level = LEVEL * working.gradientSize;
      // 3. The direction.
      const kind = direction.find(this.convex, level, isMinimizer);
      isMinimizer = false;
      if (kind === "none") {
        // 2. The multipliers, (2.28).
        if (!this.release(turn)) return "minimum";
      } else if (!working.firstPhase && !this.fresh && !direction.isAccurate) {
        this.refactor();
      } else {
        task.startIteration();
        // 4 and 5. The step length, (2.29) or (2.30). If nothing ends the step, d is a ray.
        const length = this.findLength(kind, level);
        this.trace?.report(kind, length);
        if (length === Infinity) return !working.firstPhase && task.offerRay(step.d, true) ? "ray" : "stuck";
        // A pivot can be rounding and still pass for positive. Its Newton step would run far out along a ray.
        if (kind === "newton" && step.blocker < 0 && direction.isFlat && task.offerRay(step.d, true)) return "ray";
        // 6. The step, and the constraint that ends it.
        this.advance(length);
        isMinimizer = kind === "newton" && step.blocker < 0 && step.passedCount === 0;
      }
    }
    return "stuck";
  }

  private iterationWork(): number {
    const { n, m } = this.task.problem;
    return DENSE_ENTRY * n * (PASSES * (this.space.free + this.space.held) + m + VECTOR_PASSES);
  }

  private findLength(kind: DirectionKind, level: number): number {
    const { kernels, step } = this;
    const bland = this.zeroSteps >= DEGENERATE_STEPS;
    if (kind === "zero-curvature" && this.direction.isFlat) step.curvature = 0;
    const length = kernels.findStepLength(step.ref, level * step.size, bland);
    if (length > 0 || kind !== "negative-curvature" || step.slope < -WEAK * this.working.gradientSize * step.size)
      return length;
    // With no slope, the other way is as good, and may be open.
    kernels.reverseDirection(step.ref);
    return kernels.findStepLength(step.ref, level * step.size, bland);
  }

  private advance(length: number): void {
    const { task, kernels, working, step } = this;
    const { blocker } = step;
    kernels.takeActiveStep(step.ref, length);
    if (length * step.size > Number.EPSILON * working.length) {
      working.epoch++;
      this.zeroSteps = 0;
    } else {
      this.zeroSteps++;
      // A constraint that blocks its own release had the wrong sign only by rounding.
      if (blocker >= 0 && blocker >> 1 === this.lastReleased)
        task.arena.setIndex(working.stamps, blocker >> 1, working.epoch);
    }
    this.lastReleased = -1;
    if (blocker < 0) return;
    kernels.addConstraint(working.ref, blocker >> 1, blocker & 1 ? Place.AtUpper : Place.AtLower);
    this.updated();
  }

  /** Releases a constraint whose multiplier is outside its interval or, as Observation 2.4.1 warns, at an end of it. */
  private release(turn: number): boolean {
    const { task, kernels, working } = this;
    kernels.computeMultipliers(working.ref);
    const size = Math.max(working.gradientSize, kernels.maxAbs(task.problem.m, task.point.y));
    let k = kernels.chooseRelease(working.ref, -LEVEL * size, this.zeroSteps >= DEGENERATE_STEPS ? 0 : turn);
    if (k < 0 && !this.convex && !working.firstPhase) {
      k = kernels.chooseRelease(working.ref, WEAK * size + Number.MIN_VALUE, 0);
      if (k >= 0) task.arena.setIndex(working.stamps, k, working.epoch);
    }
    if (k < 0) return false;
    task.deadline.check();
    this.trace?.drop(k);
    kernels.releaseConstraint(working.ref, k);
    this.lastReleased = k;
    this.updated();
    return true;
  }

  private updated(): void {
    this.fresh = false;
    if (this.space.curved) extendFactor(this.task.arena, this.space, this.task.deadline);
  }

  /** Removes what rounding has gathered: back onto the working rows, one more Newton step, and clean multipliers. */
  private finish(): void {
    const { task, kernels, working, step } = this;
    const { problem, point } = task;
    kernels.refreshPoint(working.ref);
    kernels.updateSubgradient(working.ref);
    if (this.direction.find(true, LEVEL * working.gradientSize, false) === "newton") {
      step.passedCount = 0;
      kernels.takeActiveStep(step.ref, 1);
      kernels.updateSubgradient(working.ref);
    }
    kernels.computeMultipliers(working.ref);
    completeMultipliers(task.arena, problem, point, working.g);
    if (task.excess() > 1) task.polish();
  }
}
