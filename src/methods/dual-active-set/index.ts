// D. Goldfarb and A. Idnani's dual active-set method (1983), with proximal steps for a singular P as in DAQP
// (Arnström, Bemporad and Axehill, 2022). The iteration is a kernel, because a small solve takes microseconds.
import { DualEnding, DualOpening, DualSet, type Kernels, type Point, type Problem } from "../../generated/kernels.js";
import type { Arena } from "../../runtime/arena.js";
import { ABSENT, type Vector } from "../../runtime/handles.js";
import { DENSE_ENTRY, productWork } from "../cost.js";
import type { Ending, Method, Start, Task } from "../task.js";

/** Entries of P and A that one call of the kernel visits, between two looks at the clock. */
const SLICE_ENTRIES = 4e6;
/** From nothing and under a budget, it first looks at what is left after so many iterations, and then after twice as many each time. */
const FIRST_SLICE = 1;
/** Far more than any run without cycling needs; it ends one that rounding keeps going. */
const ITERATIONS_A_CONSTRAINT = 20;
/** With a definite P, further rounds are iterative refinement. */
const REFINEMENTS = 4;
const PROXIMAL_STEPS = 200;
/** Every so many proximal steps the face is solved exactly, and a step that does not shrink is a ray or is extended. */
const LOOK_PERIOD = 3;

/** The most iterations of one call of the kernel. */
export const sliceOf = ({ n, m }: Problem): number => Math.ceil(SLICE_ENTRIES / (1 + n * (n + m)));

/** Of one iteration with so many constraints in the working set. */
function iterationWork(arena: Arena, problem: Problem, members: number): number {
  const { n, m } = problem;
  return 2 * productWork(arena, problem) + DENSE_ENTRY * (2 * n + members) * members + 3 * (n + m);
}

/** Of a solve in which so many constraints bind. */
export function dualActiveSetWork(arena: Arena, problem: Problem, binding: number): number {
  return binding * iterationWork(arena, problem, 0.5 * binding);
}

/** Up to this many entries, the images of all constraints are kept together with their products with A. */
const MOST_KEPT_PRODUCTS = 2 ** 21;

/** With `keepsImages`, what is computed from the factor is kept for later solves, until `knownSizes` is cleared. */
export function newDualSet(arena: Arena, problem: Problem, point: Point, keepsImages = false): DualSet {
  const { n, m } = problem;
  const span = keepsImages && problem.At.dense && (n + m) ** 2 <= MOST_KEPT_PRODUCTS ? n + m : n;
  return new DualSet(arena, {
    problem,
    point,
    value: arena.vector(n + m + 1),
    floors: arena.vector(n + m + 1),
    ceilings: arena.vector(n + m + 1),
    lowestMultipliers: arena.vector(n + m),
    highestMultipliers: arena.vector(n + m),
    lambda: arena.vector(n + m),
    places: arena.indices(n + m),
    members: arena.indices(n),
    images: arena.indices(n + 1),
    span,
    store: arena.vector((keepsImages ? n + m : n + 1) * span),
    knownSizes: keepsImages ? arena.vector(n + m) : ABSENT,
    L: arena.vector((n + 1) * (n + 1)),
    r: arena.vector(n + 1),
    work: arena.vector(n),
  });
}

export class DualActiveSet implements Method {
  /** It holds nothing of the matrices but a factor, whose version it looks at. */
  readonly outlivesMatrices = true;
  private budget = Infinity;
  private readonly kernels: Kernels;
  private readonly working: DualSet;
  private readonly move: Vector;
  private readonly slice: number;
  /** The version of the factor that the working set was built on. */
  private builtOn = -1;

  constructor(private readonly task: Task) {
    const { arena, problem, point } = task;
    this.kernels = arena.kernels;
    this.slice = sliceOf(problem);
    this.move = arena.vector(problem.n);
    this.working = newDualSet(arena, problem, point);
  }

  run(start: Start, budget = Infinity): Ending {
    const { task, kernels, working, move } = this;
    const { n } = task.problem;
    const definite = task.hessian.definite;
    this.budget = budget;
    const opening = this.open(start);
    for (let round = 1, before = Infinity; round <= (definite ? REFINEMENTS : PROXIMAL_STEPS); round++) {
      if (!definite) kernels.copy(n, task.point.x, move);
      const ending = this.iterate(round === 1 ? opening : DualOpening.NewtonStep);
      if (this.budget < 0) return "over-budget";
      if (task.excess() <= 1) return "passed";
      if (ending !== DualEnding.Solved) return task.polish() ? "done" : "conflict";
      if (definite) continue;
      task.startIteration();
      kernels.combine(n, 1, task.point.x, -1, move, move);
      const length = kernels.maxAbs(n, move);
      const crawls = length > 0.5 * before;
      before = length;
      if (crawls && budget < Infinity) return "over-budget";
      if (round % LOOK_PERIOD !== 0) continue;
      if ((crawls && task.offerRay(move, true)) || task.polish()) return "done";
      if (crawls) kernels.extendProximalStep(working.ref, move);
    }
    task.polish();
    return "done";
  }

  private open(start: Start): DualOpening {
    const { task, kernels, working } = this;
    const { n, m } = task.problem;
    const { hessian } = task;
    working.inverse = hessian.invertible().ref;
    working.length = task.shortestLength;
    if (start.resume && hessian.version === this.builtOn) return DualOpening.Resume;
    this.builtOn = hessian.version;
    if (!start.x && !start.y) return DualOpening.Reset;
    kernels.resetDual(working.ref);
    for (let k = start.x ? 0 : n; k < n + m; k++) {
      if (k % this.slice === 0) task.deadline.check();
      kernels.seedDual(working.ref, k);
    }
    return DualOpening.NewtonStep;
  }

  private iterate(opening: DualOpening): DualEnding {
    const { task, kernels, working } = this;
    const { problem } = task;
    let left = ITERATIONS_A_CONSTRAINT * (problem.n + problem.m + 5);
    for (
      let slice = this.budget < Infinity && opening === DualOpening.Reset ? FIRST_SLICE : this.slice;
      ;
      opening = DualOpening.Nothing, slice *= 2
    ) {
      const ending = kernels.advanceDual(working.ref, opening, task.unwatchedIterations(Math.min(slice, this.slice)));
      task.countIterations(working.iterations);
      left -= working.iterations;
      if (ending !== DualEnding.Unfinished || left < 0) return ending;
      if (this.budget < Infinity) this.spend();
      if (this.budget < 0) return ending;
      task.startIteration();
      const next = kernels.advanceDual(working.ref, DualOpening.Nothing, 1);
      left--;
      if (next === DualEnding.Conflict) return next;
    }
  }

  /** Takes the last slice from the budget, and all of it if the rest will not do. */
  private spend(): void {
    const { task, working } = this;
    const work = iterationWork(task.arena, task.problem, working.count);
    this.budget -= (working.iterations + 1) * work;
    // Each violated constraint will take about an iteration, but no more can bind than there are variables.
    const expected = Math.min(this.kernels.countViolated(working.ref), task.problem.n - working.count);
    if (expected * work > this.budget) this.budget = -1;
  }
}
