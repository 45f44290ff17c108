// The plan of `method: "auto"`. docs/methods/choosing.md gives its reasons.
import type { Problem } from "../../generated/kernels.js";
import { DENSE_LIMIT } from "../../linalg/null-space.js";
import { newtonWork, STEADY_ITERATIONS } from "../../methods/cost.js";
import { dualActiveSetWork } from "../../methods/dual-active-set/index.js";
import type { Start, Task } from "../../methods/task.js";
import { isWide } from "../../model/face-search.js";
import type { AttemptName, MethodName, Options } from "../../types.js";

export interface Attempt {
  method: AttemptName;
  /**
   * The plan's own start; that or, without one, the point at which a quick method gave way; the best point of the
   * attempts before; that point without its multipliers; or nothing.
   */
  start: "given" | "handed" | "best" | "best-x" | "cold";
  /** In the nanoseconds of `methods/cost.ts`. */
  budget: number;
  /**
   * The attempt is skipped unless P is so, or unless P is convex and the best point has all but met the caller's
   * tolerances. A singular P is convex, and neither definite nor zero: a linear program is left to a method that ends
   * on a vertex. That may cost a factorization, so it is found out only when its turn comes.
   */
  needs?: "convex" | "nonconvex" | "definite" | "singular" | "near-miss";
}

/** A convex problem on which reflective Newton takes this many iterations is nearly singular. */
const REFLECTIVE_ITERATIONS = 25;
/** Up to this many variables the dense methods are quick whatever the answer, and up to the second they end in seconds. */
const SMALL = 30;
const MODERATE = 1000;
/** Measured on dense portfolios and fits: from here on, a search of faces overtakes the dual active set. */
const UPDATED = 40;
/** Up to this many, the dual active set is still the quicker if no more than this share of the constraints bind. */
const PROBED = 128;
const PROBED_SHARE = 0.35;

/** What a plan is made from. */
export interface Planned extends Pick<Task, "arena" | "problem" | "hessian" | "suitsFaceSearch" | "options"> {
  /** The method that ended the last plan. */
  readonly solvedBy: AttemptName | undefined;
  /** The plans that have been made for this problem, by their kind. */
  readonly plans: (readonly Attempt[] | undefined)[];
}

const isSmall = ({ n, m }: Problem): boolean => n <= SMALL && m <= 10 * SMALL;

const isConfigured = (options: Options): boolean =>
  Boolean(options.reflectiveNewton || options.interiorPoint || options.augmentedLagrangian);

const attempt = (
  method: AttemptName,
  start: Attempt["start"],
  needs?: Attempt["needs"],
  budget = Infinity,
): Attempt => ({
  method,
  start,
  budget,
  needs,
});

/** Methods whose cost goes with their answer, or with what has changed. Each may spend a share of the steady method's. */
function quickAttempts(
  { arena, problem }: Planned,
  withFaces: boolean,
  resumesDual: boolean,
  warm: boolean,
): Attempt[] {
  const { n, m, P } = problem;
  const steady = STEADY_ITERATIONS * newtonWork(arena, problem);
  if (n <= SMALL)
    return [attempt("dual-active-set", "given", "definite"), attempt("dual-active-set", "given", "singular", steady)];
  const dual = attempt("dual-active-set", "given", "definite", steady);
  // Updating one factor beats several new ones where that is tiny, or where dense rows make each face large.
  const dualLeads = P.dense && n <= DENSE_LIMIT && (n <= UPDATED || 4 * m > n);
  const attempts: Attempt[] = dualLeads || resumesDual ? [dual] : [];
  if (attempts.length === 0 && P.dense && n <= PROBED && !warm)
    attempts.push(attempt("dual-active-set", "given", "definite", dualActiveSetWork(arena, problem, PROBED_SHARE * n)));
  if (withFaces) attempts.push(attempt("primal-dual-active-set", "given", "convex", 0.5 * steady));
  if (n > DENSE_LIMIT) return attempts;
  if (isWide(problem) && m > 0 && 4 * m <= n) attempts.push(attempt("active-set", "given", undefined, 0.5 * steady));
  if (attempts[0] !== dual && dualActiveSetWork(arena, problem, 0.5 * n) <= steady) attempts.push(dual);
  return attempts;
}

/** Methods whose cost is known beforehand, and then those that finish what they leave short. */
function steadyAttempts({ arena, problem }: Planned): Attempt[] {
  const { n, m, P } = problem;
  const fitsDense = n <= MODERATE || (P.dense && n <= DENSE_LIMIT);
  const dense = (from: Attempt["start"], needs?: Attempt["needs"]): Attempt[] =>
    fitsDense ? [attempt("active-set", from, needs)] : [];
  if (m === 0) {
    return [
      attempt("projected-gradient", "given"),
      attempt("reflective-newton", "given", undefined, REFLECTIVE_ITERATIONS * newtonWork(arena, problem)),
      // From a point inside the box, an active set would have to find every bound, one at a time.
      ...dense("cold"),
      attempt("interior-point", "best"),
      attempt("augmented-lagrangian", "cold", "convex"),
    ];
  }
  return [
    ...dense("given", isSmall(problem) ? undefined : "nonconvex"),
    attempt("interior-point", "handed"),
    attempt("interior-point", "cold"),
    // Without an interior the multipliers are unbounded, and large ones leave rounding behind.
    attempt("augmented-lagrangian", "best-x", "near-miss"),
    attempt("augmented-lagrangian", "best", "convex"),
    attempt("augmented-lagrangian", "best-x", "convex"),
    ...(n <= DENSE_LIMIT ? [attempt("active-set", "best", fitsDense ? undefined : "nonconvex")] : []),
    ...(n <= MODERATE ? [attempt("dual-active-set", "cold", "convex"), attempt("active-set", "cold")] : []),
  ];
}

/** A method whose settings the caller has given goes first, if it fits. */
function configuredAttempts(
  { reflectiveNewton, augmentedLagrangian, interiorPoint }: Options,
  rows: number,
): Attempt[] {
  const attempts: Attempt[] = [];
  if (reflectiveNewton && rows === 0) attempts.push(attempt("reflective-newton", "given"));
  if (interiorPoint) attempts.push(attempt("interior-point", "given"));
  if (augmentedLagrangian) attempts.push(attempt("augmented-lagrangian", "given", "convex"));
  return attempts;
}

/** A named method does all the work itself: after a start of the caller's, it tries again from nothing. */
function namedAttempts(method: MethodName, start: Start): Attempt[] {
  return start.x || start.y ? [attempt(method, "given"), attempt(method, "cold")] : [attempt(method, "given")];
}

/** Whether the dual active set has the last answer's working set or, for a small P whose factor still holds, should build it. */
function keepsWorkingSet({ solvedBy, hessian, problem: { n, P } }: Planned): boolean {
  return solvedBy === "dual-active-set" || (P.dense && n <= PROBED && hessian.knownDefinite === true);
}

function searchesFaces(task: Planned, start: Start): boolean {
  const { n, m, P } = task.problem;
  // From nothing, gradient steps find the face of sparse bounds sooner.
  return n > SMALL && (start.y || ((m > 0 || P.dense) && task.suitsFaceSearch()));
}

/** Whether the plan for a definite P opens with the dual active set, and the problem is small enough for it to end soon. */
export function opensWithDual(problem: Problem, options: Options): boolean {
  const { method = "auto" } = options;
  return isSmall(problem) && (method === "auto" ? !isConfigured(options) : method === "dual-active-set");
}

/** The attempts to make in turn, until the check accepts an answer. */
export function makePlan(task: Planned, start: Start): readonly Attempt[] {
  const { options } = task;
  const { method = "auto" } = options;
  if (method !== "auto") return namedAttempts(method, start);
  const faces = searchesFaces(task, start);
  const resumesDual = start.resume === true && keepsWorkingSet(task);
  // Nothing else that the plan depends on can change, and making it anew would show in the time of a small solve.
  const kind = +start.x + 2 * +faces + 4 * +resumesDual;
  const plan = (task.plans[kind] ??= quickAttempts(task, faces, resumesDual, start.x).concat(steadyAttempts(task)));
  return isConfigured(options) ? [...configuredAttempts(options, task.problem.m), ...plan] : plan;
}
