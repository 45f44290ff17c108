// The subproblem (3.14) of Gilbert and Joannopoulos (2015): gradient projection to choose a face, then conjugate
// gradients on it, with the tests for unboundedness of 3.4.
import { type Kernels, Pause, Strategy, Subproblem } from "../../generated/kernels.js";
import { transposed } from "../../linalg/matrix.js";
import { isWide, searchFaces } from "../../model/face-search.js";
import type { Vector } from "../../runtime/handles.js";
import type { Task } from "../task.js";
import { FaceMinimizer } from "./face.js";
import type { Settings } from "./settings.js";
import { StepRules } from "./steps.js";

/** The gradient projection phase ends when a step gains less than this share of its best, as in Moré and Toraldo. */
const SLOW_PROJECTION = 0.1;
const MAX_PROJECTIONS = 10;
/** A step this many times as long as x may be heading along a ray. If it is not, it is cut to that length. */
const LONG_STEP = 1e3;
/** So many faces in a row that change nothing and do not halve the gradient mean that rounding prevails. */
const MAX_IDLE_FACES = 3;
/** A block step may take so many faces before it must be closing in. After so many that fail, no more are tried. */
const BLOCK_ROUNDS = 25;
const BLOCK_FAILURES = 3;

type Ending = "solved" | "stalled" | "unbounded";
/** Where a ray was found: 3.4.1, 3.4.2 or 3.4.3. The tests use it to see that each of them works. */
type RaySource = "projection" | "conjugate-gradients" | "preconditioner";

export class SubproblemSolver {
  readonly sub: Subproblem;
  /** The least accuracy number (3.11) of the last solve. */
  accuracy = 1;
  raySource: RaySource | undefined;
  /** What is left of the run's budget. */
  facesLeft = Infinity;
  readonly face: FaceMinimizer;
  private readonly rules: StepRules;
  private readonly kernels: Kernels;
  private readonly d: Vector;
  /** A direction of no curvature that the conjugate gradients have met. */
  private readonly flat: Vector;
  private readonly ray: Vector;
  /** Of the last step: the decrease of φ, and how many marks of the face changed. */
  private decrease = 0;
  private changes = 0;
  /** Whether a bound held part of that step back. The gradient after it then says nothing of the linear solve. */
  private bent = false;
  private blockSteps = 0;

  constructor(
    private readonly task: Task,
    private readonly settings: Settings,
  ) {
    const { arena, problem, point } = task;
    const { n, m } = problem;
    this.kernels = arena.kernels;
    this.sub = new Subproblem(arena, {
      problem,
      A: transposed(arena, problem.At, false),
      x: point.x,
      lambda: point.y,
      upperForce: arena.vector(m),
      lowerForce: arena.vector(m),
      w: arena.vector(m),
      g: arena.vector(n),
      p: arena.vector(n),
      Ap: arena.vector(m),
      Pp: arena.vector(n),
    });
    this.face = new FaceMinimizer(task, this.sub, settings);
    this.rules = new StepRules(arena, this.sub);
    this.d = arena.vector(n);
    this.flat = arena.vector(n);
    this.ray = arena.vector(n);
  }

  /** Minimizes φ for the point's λ until the projected gradient is within `tolerance()`, as 3.3.2 has it. */
  solve(r: number, tolerance: () => number): Ending {
    const { sub, kernels } = this;
    sub.r = r;
    kernels.openSubproblem(sub.ref);
    this.accuracy = 1;
    this.raySource = undefined;
    if (this.blockSteps > 0) this.takeBlockStep();
    if (this.raySource) return "unbounded";
    let [idle, least, faceDecrease, release] = [0, Infinity, 0, true];
    for (let faces = 100 + 10 * (sub.problem.n + sub.problem.m); faces > 0 && idle < MAX_IDLE_FACES; faces--) {
      const norm = Math.max(sub.freeNorm, sub.boundNorm);
      const wanted = tolerance();
      if (norm <= wanted) return "solved";
      if (this.facesLeft-- <= 0) break;
      // With a factor, the Newton step off the bounds that do not bind is the better way to leave a face.
      const newtonLeaves = this.face.factors && this.settings.strategy === "more-toraldo" && faceDecrease > 0;
      if (release && !newtonLeaves) this.projectGradient(faceDecrease);
      if (!this.raySource) this.minimizeOnFace(wanted, release);
      if (this.raySource) return "unbounded";
      faceDecrease = this.decrease;
      // A face is left once it is minimized, or Rosen's criterion (3.3.6) finds more to gain off it.
      release =
        sub.freeNorm <= wanted ||
        this.decrease === 0 ||
        (this.changes === 0 && sub.boundNorm > this.settings.rosen * sub.freeNorm);
      idle = this.changes > 0 || norm < 0.5 * least ? 0 : idle + 1;
      least = this.changes > 0 ? Infinity : Math.min(least, norm);
    }
    return "stalled";
  }

  /** Call at the start of a run. Block steps are ours, and are left out beside any setting that asks for the paper's way. */
  restart(): void {
    const { polish, strategy, stepRule } = this.settings;
    const wanted = polish && strategy === "more-toraldo" && stepRule === "exact" && this.face.factors;
    this.blockSteps = wanted && this.task.suitsFaceSearch() ? BLOCK_FAILURES : 0;
  }

  /** Looks for the subproblem's minimum by changing many constraints at once, and steps toward what that finds. */
  private takeBlockStep(): void {
    const { task, sub, kernels, d } = this;
    const { problem, point, faces } = task;
    kernels.boundMultipliers(problem.ref, sub.x, sub.g, point.z);
    if (isWide(problem)) faces.guessFromSlacks(point);
    else faces.guess(point);
    faces.relax(1 / sub.r);
    const found = searchFaces(
      faces,
      () => BLOCK_ROUNDS,
      () => {
        task.deadline.check();
        return faces.solve();
      },
    );
    kernels.copy(problem.n, faces.face.point, d);
    kernels.project(problem.n, problem.lb, problem.ub, d);
    kernels.addScaled(problem.n, -1, sub.x, d);
    // A face without a solution sends x as far as the regularization lets it.
    const ranAway = !(kernels.maxAbs(problem.n, d) <= LONG_STEP * (1 + kernels.maxAbs(problem.n, sub.x)));
    if (!found || ranAway) this.blockSteps--;
    if (ranAway) return;
    if (found && kernels.tryStep(sub.ref, d, 1) < 0) kernels.takeStep(sub.ref);
    else this.step(d, 1, "preconditioner");
  }

  /** 3.3.3. A gain above the last face's ends the phase too: the paper's remedy for counter-examples 3.5 and 3.6. */
  private projectGradient(faceDecrease: number): void {
    const { sub, kernels, d } = this;
    for (let k = 0, best = 0; k < MAX_PROJECTIONS; k++) {
      const curvature = kernels.steepestDescent(sub.ref, d);
      this.step(d, curvature > 0 ? kernels.dot(sub.problem.n, d, d) / curvature : Infinity, "projection");
      best = Math.max(best, this.decrease);
      if (this.changes === 0 || this.decrease <= SLOW_PROJECTION * best || this.decrease > faceDecrease) return;
    }
  }

  /** 3.3.4: conjugate gradients on (3.34), then the projected search (3.41) along their step. */
  private minimizeOnFace(tolerance: number, release: boolean): void {
    const { sub, kernels, face, d, flat } = this;
    const { cg } = face;
    kernels.markFace(cg.ref, release && cg.strategy === Strategy.MoreToraldo);
    const pause = face.minimize(0.5 * tolerance);
    const source =
      cg.iterations <= Number(pause !== Pause.Flat) && this.settings.preconditioner !== "none"
        ? "preconditioner"
        : "conjugate-gradients";
    const { firstNorm, norm } = cg;
    // The test for a ray runs the conjugate gradients again, so neither direction can stay in their vectors.
    kernels.copy(sub.problem.n, cg.step, d);
    kernels.copy(sub.problem.n, cg.d, flat);
    this.step(d, 1, source, cg.strategy === Strategy.HitAndFix);
    if (pause === Pause.Flat && !this.raySource) {
      const { decrease, changes } = this;
      this.step(flat, Infinity, source);
      this.decrease += decrease;
      this.changes += changes;
    } else if (this.changes === 0 && !this.bent && sub.freeNorm > tolerance && norm < firstNorm) {
      this.accuracy = Math.min(
        this.accuracy,
        Math.log(sub.freeNorm / firstNorm) / Math.log(Math.max(norm, 0.5 * tolerance) / firstNorm),
      );
    }
  }

  /** Moves along the projected path of d from a trial length, which is final if the step `isFeasible` as it stands. */
  private step(d: Vector, trial: number, source: RaySource, isFeasible = false): void {
    const { sub, kernels, rules } = this;
    const { n } = sub.problem;
    const { stepRule } = this.settings;
    this.decrease = this.changes = 0;
    this.bent = false;
    const size = kernels.maxAbs(n, d);
    if (!(size > 0 && size < Infinity)) return;
    const longest = (LONG_STEP * (1 + kernels.maxAbs(n, sub.x))) / size;
    const exact = stepRule === "exact" && !isFeasible;
    let alpha = exact || trial > longest ? kernels.searchPath(rules.path.ref, d) : trial;
    if (alpha > longest && this.offerRay(rules.path.heading)) {
      this.raySource = source;
      return;
    }
    alpha = rules.search(isFeasible ? "armijo" : stepRule, d, Math.min(alpha, longest), longest);
    if (alpha === 0) return;
    kernels.scale(n, alpha, d, this.ray);
    this.bent = kernels.countDifferences(n, this.ray, sub.p) > 0;
    this.decrease = -rules.change;
    this.changes = kernels.takeStep(sub.ref);
  }

  private offerRay(d: Vector): boolean {
    const { task, face, ray } = this;
    if (task.offerRay(d, face.factors)) return true;
    this.kernels.copy(task.problem.n, d, ray);
    this.kernels.markFace(face.cg.ref, false);
    face.projectOnNullSpace(ray);
    return task.offerRay(ray, false);
  }
}
