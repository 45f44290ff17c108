// Branch and bound from the outside: one search from its set-up to its result.
import { InputError } from "../../errors.js";
import type { Problem } from "../../generated/kernels.js";
import { type Choices, isDiscrete } from "../../input/choices.js";
import type { CanonicalProblem } from "../../input/problem.js";
import { listOf, readVector } from "../../input/values.js";
import type { Start } from "../../methods/task.js";
import type { Arena } from "../../runtime/arena.js";
import { Interrupt } from "../../runtime/deadline.js";
import type { Options, Result, Status } from "../../types.js";
import type { Outcome } from "../planner/phases.js";
import { report } from "../result/progress.js";
import { writeResult } from "../result/result.js";
import type { Clock } from "../session/clock.js";
import type { Session } from "../session/session.js";
import { Gap } from "./gap.js";
import { Incumbent } from "./incumbent.js";
import { plant, relax } from "./plant.js";
import { Search } from "./search.js";
import { measuringSession, solveAside } from "./subproblem.js";

const METHOD = "branch-and-bound";

const isSolved = (status: Status): boolean => status === "optimal" || status === "local-optimum";

/** Runs `work`, and returns the status of the limit that ended it, if one did. */
function limitIn(work: () => void): Status | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof Interrupt) return error.status;
    throw error;
  }
}

class TreeSolve {
  private readonly choices: Choices;
  private readonly relaxed: Problem;
  private readonly incumbent: Incumbent;
  /** Absent if the set-up met a limit, or showed that no point is allowed. */
  private search: Search | undefined;
  /** What the result shows in place of the best point: a ray, or the continuous relaxation if no point is allowed. */
  private evidence: Outcome | undefined;
  /** The status of the limit that ended the search. */
  private limit: Status | undefined;

  constructor(
    private readonly arena: Arena,
    private readonly canonical: CanonicalProblem,
    private readonly options: Options,
    private readonly clock: Clock,
  ) {
    const { problem, choices } = canonical;
    this.choices = choices ?? { variableTypes: new Array(problem.n).fill("continuous"), cardinality: [] };
    this.relaxed = relax(arena, problem, this.choices);
    this.incumbent = new Incumbent(arena, problem, this.choices, options, clock);
  }

  /** @param guess A guess at the answer, in the caller's units. */
  run(guess?: Float64Array): Result {
    const { canonical, clock, incumbent } = this;
    const { sense, offset } = canonical;
    clock.openAttempt(METHOD);
    this.limit = limitIn(() => this.explore(guess));
    const outcome = this.evidence ?? (incumbent.x ? this.atBestPoint() : this.atRelaxedPoint());
    const status = this.statusOf(outcome);
    clock.closeAttempt(status);

    // A shift comes with its own status and message.
    const shown = outcome.shift ? outcome : { ...outcome, status, message: this.explain(status) };
    const result = writeResult(shown, canonical, clock);
    result.residuals.primal = Math.max(result.residuals.primal, incumbent.distance(result.x));
    const bound = status === "unbounded" || (this.bound === Infinity && !this.isEmpty) ? -Infinity : this.bound;
    // The last solve may have lowered the objective by a rounding. Adding 0 turns −0 into 0.
    result.bound = sense * Math.min(bound + sense * offset, incumbent.x ? sense * result.objective : Infinity) + 0;
    result.nodes = this.search?.nodes ?? 0;
    return result;
  }

  /** Throws an `Interrupt` at a limit. */
  private explore(guess?: Float64Array): void {
    const { arena, canonical, relaxed, incumbent, clock } = this;
    const { branchAndBound = {}, onProgress } = this.options;
    const tree = plant(arena, canonical, relaxed, this.choices, clock);
    if (tree) {
      const gap = new Gap(tree, incumbent, branchAndBound, canonical.sense * canonical.offset);
      const search = (this.search = new Search(tree, incumbent, gap, clock));
      if (guess) incumbent.offer(guess, undefined, true);
      if (!incumbent.unbounded) search.run(branchAndBound.nodeLimit, onProgress && (() => this.tell(search)));
      if (search.endless) this.evidence = tree.leaf.rayFrom(arena, incumbent.rounded(tree.reading.x));
    }
    // No point is allowed. The relaxation tells whether the rows or the choices are the cause.
    if (this.bound === Infinity) this.evidence = solveAside(arena, relaxed, clock, incumbent.tolerances);
  }

  /** On the minimised objective without its offset. Infinity means that the search has left no point. */
  private get bound(): number {
    return this.search?.bound ?? (this.limit ? -Infinity : Infinity);
  }

  /** Whether infeasibility is proven. Without choices, a conflict too slight for a shift is no proof. */
  private get isEmpty(): boolean {
    return this.bound === Infinity && (this.evidence?.shift !== undefined || isDiscrete(this.choices));
  }

  private get latestPoint(): Float64Array {
    return this.incumbent.x ?? this.search?.rootPoint ?? new Float64Array(this.relaxed.n);
  }

  private tell({ bound, nodes }: Search): void {
    const { clock, incumbent } = this;
    const { sense, offset } = this.canonical;
    const progress = {
      iteration: clock.iterations,
      objective: sense * incumbent.objective + offset,
      residuals: { ...incumbent.residuals },
      method: clock.method,
      seconds: clock.seconds,
      bound: sense * bound + offset,
      nodes,
    };
    report(this.options.onProgress!, progress, () => this.latestPoint.slice());
  }

  /** The best point with its choices fixed, solved again if the check wants that and there is time. */
  private atBestPoint(): Outcome {
    const { arena, incumbent } = this;
    const session = incumbent.measureAt(arena, incumbent.x!, incumbent.y);
    if (session.iterate.measure() <= 1 && !incumbent.unbounded) return { status: "optimal", session };
    let outcome: Outcome = { status: "stalled", session };
    if (this.limit === "aborted") return outcome;
    limitIn(() => {
      const again = incumbent.solveAt(arena, incumbent.x!);
      if (isSolved(again.status) || again.status === "unbounded") outcome = again;
    });
    return outcome;
  }

  private atRelaxedPoint(): Outcome {
    const session = measuringSession(this.arena, this.relaxed, this.clock);
    session.iterate.moveTo(this.arena.vectorOf(this.latestPoint));
    return { status: "stalled", session };
  }

  private statusOf({ status }: Outcome): Status {
    if (this.limit) return this.limit;
    if (this.bound === Infinity) return this.isEmpty ? "infeasible" : "stalled";
    if (status === "unbounded") return status;
    return isSolved(status) && this.search!.closed ? "optimal" : "stalled";
  }

  /** Undefined where the status's usual sentence serves. */
  private explain(status: Status): string | undefined {
    if (status === "optimal" || status === "unbounded") return undefined;
    if (status === "infeasible")
      return "No point meets the constraints with the whole numbers and choices that the problem asks for.";
    const counted = this.search && this.search.nodes === this.options.branchAndBound?.nodeLimit ? "node" : "iteration";
    const causes: Partial<Record<Status, string>> = {
      stalled: "Stalled on a part of the search that rounding or memory did not let it settle",
      aborted: "Stopped at the caller's request",
      "time-limit": "Stopped at the time limit",
      "iteration-limit": `Stopped at the ${counted} limit`,
    };
    return this.incumbent.x
      ? `${causes[status]}, with the best point so far and a bound on the optimum.`
      : `${causes[status]}, before any feasible point was found.`;
  }
}

/** The session gives the clock and the start, and keeps the answer as the next start. */
export function solveByTree(session: Session, canonical: CanonicalProblem, options: Options, start: Start): Result {
  const { method = "auto", x0 } = options;
  if (method !== "auto" && method !== METHOD)
    throw new InputError(`"${method}" takes continuous variables only. Use "${METHOD}", or leave the method out.`);
  const { iterate } = session;
  const { n, m } = canonical.problem;
  return session.arena.scratch((arena) => {
    if (start.x && !start.resume) iterate.measure();
    // The session's own point is within the bounds, which a semicontinuous zero is not.
    const guess = x0 ? readVector(arena, "x0", listOf("x0", x0)) : iterate.answer.x;
    const solve = new TreeSolve(arena, canonical, options, session.clock);
    const result = solve.run(start.x ? arena.read(guess, n) : undefined);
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
