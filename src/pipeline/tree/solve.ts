// Branch and bound from the outside: the set-up, the search, and the result.
import { isRay } from "../../check/ray.js";
import { InputError } from "../../errors.js";
import type { Problem } from "../../generated/kernels.js";
import { type Choices, isDiscrete, isSemi, isWhole } from "../../input/choices.js";
import type { CanonicalProblem } from "../../input/problem.js";
import { listOf, readVector } from "../../input/values.js";
import type { Start } from "../../methods/task.js";
import { withBounds } from "../../model/problems.js";
import type { Arena } from "../../runtime/arena.js";
import { Interrupt } from "../../runtime/deadline.js";
import type { Options, Result, Status } from "../../types.js";
import type { Outcome } from "../planner/phases.js";
import { report } from "../result/progress.js";
import { writeResult } from "../result/result.js";
import type { Clock } from "../session/clock.js";
import type { Session } from "../session/session.js";
import { draftOf } from "./draft.js";
import { Incumbent } from "./incumbent.js";
import { addSwitches, boxOf, objectiveGrain, strengthen } from "./lift.js";
import { planPerspective } from "./perspective.js";
import { Reading } from "./reading.js";
import { Relaxation } from "./relaxation.js";
import { foldResiduals } from "./residuals.js";
import { Search, type Tree } from "./search.js";
import { sessionAside, solveAside } from "./subproblem.js";
import { planUnderestimator } from "./nonconvex.js";

/** What rounding can hide, as a share of the smallest cost. It matters where the objective and all its terms vanish. */
const ROUNDING = 1e-14;
const METHOD = "branch-and-bound";

/** The problem with each variable free to take any value between its allowed ones. */
function relax(arena: Arena, problem: Problem, { variableTypes }: Choices): Problem {
  const [lb, ub] = [arena.read(problem.lb, problem.n), arena.read(problem.ub, problem.n)];
  variableTypes.forEach((type, j) => {
    if (isSemi(type)) [lb[j], ub[j]] = [Math.min(lb[j], 0), Math.max(ub[j], 0)];
    if (type === "binary" && lb[j] <= 1 && ub[j] >= 0) [lb[j], ub[j]] = [Math.max(lb[j], 0), Math.min(ub[j], 1)];
  });
  return withBounds(arena, problem, arena.vectorOf(lb), arena.vectorOf(ub));
}

/** Undefined if the set-up already shows that no point is allowed. */
function plant(
  arena: Arena,
  canonical: CanonicalProblem,
  relaxed: Problem,
  choices: Choices,
  clock: Clock,
): Tree | undefined {
  const { n, lb, ub } = canonical.problem;
  clock.deadline.check();
  const draft = draftOf(arena, relaxed, choices.variableTypes.map(isWhole));
  if (choices.variableTypes.some((type, j) => type === "binary" && (draft.lb[j] > 1 || draft.ub[j] < 0)))
    return undefined;
  const convex = arena.scratch((scratch) => sessionAside(scratch, relaxed, clock, { presolve: false }).isConvex());
  const grain = objectiveGrain(draft);
  const complete = convex
    ? foldResiduals(draft, new Set(choices.cardinality.flatMap(({ variables }) => variables)))
    : undefined;
  const plan = arena.scratch((scratch) => {
    addSwitches(scratch, draft, choices, [arena.read(lb, n), arena.read(ub, n)]);
    clock.deadline.check();
    const box = boxOf(scratch, draft);
    if (!box.propagate() || !strengthen(draft, box)) return undefined;
    return convex
      ? planPerspective(scratch, draft, box, clock)
      : planUnderestimator(scratch, draft, box, clock, canonical.variableNames);
  });
  if (!plan) return undefined;
  clock.deadline.check();
  const relaxation = new Relaxation(arena, draft, plan.follows, clock);
  return {
    relaxation,
    reading: new Reading(relaxation, n, choices.cardinality),
    shaper: plan.build(relaxation),
    grain,
    rounding: ROUNDING * (relaxation.leastCost + 20 * draft.constant),
    complete,
  };
}

/** The ray of a node in which only whole numbers without an end are open, from an allowed point of it. */
function endlessOutcome(
  arena: Arena,
  problem: Problem,
  { relaxation }: Tree,
  x: Float64Array,
  clock: Clock,
): Outcome | undefined {
  const { box, origins, units } = relaxation;
  const bounds = (end: "lower" | "upper"): Float64Array => x.map((_, j) => origins[j] + units[j] * box[end](j));
  const node = withBounds(arena, problem, arena.vectorOf(bounds("lower")), arena.vectorOf(bounds("upper")));
  const outcome = solveAside(arena, node, clock);
  if (outcome.status !== "unbounded") return undefined;
  outcome.session.iterate.moveTo(arena.vectorOf(x));
  const { answer, direction, check } = outcome.session.iterate.candidate();
  return check.measures.primalExcess <= check.allowance && isRay(arena, node, answer.x, direction!)
    ? outcome
    : undefined;
}

/** Runs `work`, and returns the status of the limit that ended it, if one did. */
function limitIn(work: () => void): Status | undefined {
  try {
    return void work();
  } catch (error) {
    if (error instanceof Interrupt) return error.status;
    throw error;
  }
}

/** The best point with its choices fixed, solved again if the check wants that and there is time. */
function finalOutcome(arena: Arena, incumbent: Incumbent, aborted: boolean): Outcome {
  const session = incumbent.measureAt(arena, incumbent.x!, incumbent.y!);
  let outcome: Outcome = {
    status: session.iterate.measure() <= 1 && !incumbent.unbounded ? "optimal" : "stalled",
    session,
  };
  if (outcome.status === "stalled" && !aborted) {
    limitIn(() => {
      const again = incumbent.solveAt(arena, incumbent.x!);
      if (["optimal", "local-optimum", "unbounded"].includes(again.status)) outcome = again;
    });
  }
  return outcome;
}

function explain(status: Status, found: boolean, nodeLimit: boolean): string | undefined {
  if (status === "infeasible")
    return "No point meets the constraints with the whole numbers and choices that the problem asks for.";
  if (status === "optimal" || status === "unbounded") return undefined;
  const cause =
    status === "stalled"
      ? "Stalled on a part of the search that rounding or memory did not let it settle"
      : `Stopped at ${status === "aborted" ? "the caller's request" : `the ${nodeLimit ? "node" : status.slice(0, -6)} limit`}`;
  return `${cause}, ${found ? "with the best point so far and a bound on the optimum" : "before any feasible point was found"}.`;
}

/** @param start A guess at the answer, in the caller's units. */
function solveTree(
  arena: Arena,
  canonical: CanonicalProblem,
  options: Options,
  clock: Clock,
  start?: Float64Array,
): Result {
  const { problem, sense, offset } = canonical;
  const { method = "auto", branchAndBound = {}, onProgress } = options;
  if (method !== "auto" && method !== METHOD)
    throw new InputError(`"${method}" takes continuous variables only. Use "${METHOD}", or leave the method out.`);
  const choices = canonical.choices ?? { variableTypes: new Array(problem.n).fill("continuous"), cardinality: [] };
  const relaxed = relax(arena, problem, choices);
  const incumbent = new Incumbent(arena, problem, choices, options, clock);
  let tree: Tree | undefined, search: Search | undefined, outcome: Outcome | undefined;
  const latest = (): Float64Array => incumbent.x ?? search?.relaxed ?? new Float64Array(problem.n);
  const tell = (): void => {
    const progress = {
      iteration: clock.iterations,
      objective: sense * incumbent.objective + offset,
      residuals: { ...incumbent.residuals },
      method: clock.method,
      seconds: clock.seconds,
      bound: sense * search!.bound + offset,
      nodes: search!.nodes,
    };
    report(onProgress!, progress, () => latest().slice());
  };

  clock.openAttempt(METHOD);
  const limit = limitIn(() => {
    tree = plant(arena, canonical, relaxed, choices, clock);
    if (tree) {
      search = new Search(tree, incumbent, branchAndBound, sense * offset, clock);
      if (start) incumbent.offer(start, undefined, true);
      if (!incumbent.unbounded) search.run(onProgress && tell);
      if (search.endless) outcome = endlessOutcome(arena, problem, tree, incumbent.rounded(tree.reading.x), clock);
    }
    if (!incumbent.x && (search?.bound ?? Infinity) === Infinity)
      outcome = solveAside(arena, relaxed, clock, incumbent.tolerances);
  });

  let bound = search?.bound ?? (limit ? -Infinity : Infinity);
  const found = incumbent.x !== undefined;
  if (found) outcome ??= finalOutcome(arena, incumbent, limit === "aborted");
  if (!outcome) {
    outcome = { status: "stalled", session: sessionAside(arena, relaxed, clock, { presolve: false }) };
    outcome.session.iterate.moveTo(arena.vectorOf(latest()));
  }
  const solved = outcome.status === "optimal" || outcome.status === "local-optimum";
  const closed = found && solved && search!.unresolved >= search!.cutoff && !incumbent.unbounded;
  // Without choices, a conflict too slight for a shift is no proof.
  const empty = bound === Infinity && (outcome.shift !== undefined || isDiscrete(choices));
  const falls = outcome.status === "unbounded" && bound < Infinity;
  const status = limit ?? (empty ? "infeasible" : falls ? "unbounded" : closed ? "optimal" : "stalled");
  if (status === "unbounded" || (bound === Infinity && !empty)) bound = -Infinity;
  const message = outcome.shift ? undefined : explain(status, found, search?.nodes === branchAndBound.nodeLimit);
  clock.closeAttempt(status);
  const result = writeResult(outcome.shift ? outcome : { ...outcome, status, message }, canonical, clock);
  result.residuals.primal = Math.max(result.residuals.primal, incumbent.distance(result.x));
  result.bound = sense * Math.min(bound + sense * offset, found ? sense * result.objective : Infinity) + 0;
  result.nodes = search?.nodes ?? 0;
  return result;
}

/** The session gives the clock and the start, and keeps the answer as the next start. */
export function solveByTree(session: Session, canonical: CanonicalProblem, options: Options, start: Start): Result {
  const { iterate } = session;
  const { n, m } = canonical.problem;
  return session.arena.scratch((arena) => {
    if (start.x && !start.resume) iterate.measure();
    // The session's own point is within the bounds, which a semicontinuous zero is not.
    const guess = options.x0 ? readVector(arena, "x0", listOf("x0", options.x0)) : iterate.answer.x;
    const result = solveTree(arena, canonical, options, session.clock, start.x ? arena.read(guess, n) : undefined);
    arena.view(iterate.answer.x, n).set(result.x);
    arena.view(iterate.answer.y, m).set(result.y);
    iterate.moveTo(iterate.answer.x, iterate.answer.y);
    return result;
  });
}

/** Gives the result of a continuous solve the bound that it proves. */
export function asOneNode(result: Result, sense: number): Result {
  const { status, objective, residuals } = result;
  result.bound =
    status === "optimal" ? objective - sense * residuals.gap : sense * (status === "infeasible" ? Infinity : -Infinity);
  result.nodes = 1;
  return result;
}
