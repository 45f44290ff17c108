// The best allowed point so far. Each is judged by the one check, on the caller's problem with the choices fixed.
import type { Problem } from "../../generated/kernels.js";
import { type Choices, isSemi, isWhole } from "../../input/choices.js";
import { eachEntry } from "../../linalg/entries.js";
import { withBounds } from "../../model/problems.js";
import type { Arena } from "../../runtime/arena.js";
import type { Options, Residuals } from "../../types.js";
import type { Outcome } from "../planner/phases.js";
import type { Clock } from "../session/clock.js";
import type { Session } from "../session/session.js";
import { measuringSession, solveAside } from "./subproblem.js";
import { countedVariables } from "./switches.js";

/** A row's value is out by this share of its terms, here and in the bound together. */
const ROW_ROUNDING = 16 * Number.EPSILON;

export class Incumbent {
  /** Without the offset. */
  objective = Infinity;
  /** The sum of the magnitudes of the objective's terms. */
  terms = 0;
  /** The same for the quadratic terms, if each variable's partners were as large as it is. */
  termsNearby = 0;
  /** What rounding may have added to the penalties in it. */
  rounding = 0;
  x: Float64Array | undefined;
  y: Float64Array | undefined;
  residuals: Residuals = { primal: Infinity, dual: Infinity, gap: Infinity };
  /** Whether the objective falls without limit from x. */
  unbounded = false;
  private readonly counted: Set<number>;
  readonly tolerances: Options;

  constructor(
    private readonly arena: Arena,
    private readonly problem: Problem,
    private readonly choices: Choices,
    { absoluteTolerance, relativeTolerance }: Options,
    private readonly clock: Clock,
  ) {
    this.counted = countedVariables(choices);
    this.tolerances = { absoluteTolerance, relativeTolerance };
  }

  /** How far x is from values that the choices allow. A continuous variable's bounds are left to the check. */
  distance(x: Float64Array): number {
    const { arena, problem, choices } = this;
    let distance = 0;
    choices.variableTypes.forEach((type, j) => {
      const outside = Math.max(arena.get(problem.lb, j) - x[j], x[j] - arena.get(problem.ub, j));
      if (isSemi(type)) distance = Math.max(distance, Math.min(Math.abs(x[j]), outside));
      else if (isWhole(type)) distance = Math.max(distance, outside);
      if (isWhole(type)) distance = Math.max(distance, Math.abs(x[j] - Math.round(x[j])));
      if (type === "binary") distance = Math.max(distance, -x[j], x[j] - 1);
    });
    // Of the values that a limit counts, all but the largest `atMost` should be zero.
    for (const { variables, atMost } of choices.cardinality)
      distance = Math.max(distance, variables.map((j) => Math.abs(x[j])).sort((a, b) => b - a)[atMost] ?? 0);
    return distance;
  }

  /** The point nearest to x that the variables' types allow. */
  rounded(x: Float64Array): Float64Array {
    const { arena, problem, choices } = this;
    return x.map((value, j) => {
      const type = choices.variableTypes[j];
      if (isSemi(type) && value === 0) return 0;
      const within = Math.min(Math.max(value, arena.get(problem.lb, j)), arena.get(problem.ub, j));
      return (isWhole(type) ? Math.round(within) : within) + 0;
    });
  }

  /** Keeps the point if it is allowed and better. The planner goes on from it if it is `rough`, or misses the rows. */
  offer(near: Float64Array, y: Float64Array | undefined, rough: boolean): void {
    const x = this.rounded(near);
    if (this.distance(x) > 0) return;
    this.arena.scratch((scratch) => {
      if (this.keep(this.measureAt(scratch, x, y), 1) && !rough) return;
      const { status, session, shift } = this.solveAt(scratch, x);
      if (!shift && this.keep(session, session.iterate.check.allowance)) this.unbounded = status === "unbounded";
      // The planner may have gone far along the ray, which starts at x just as well.
      if (this.unbounded) this.x = x;
    });
  }

  /** A session at the point, on the problem with x's choices fixed. */
  measureAt(arena: Arena, x: Float64Array, y: Float64Array = new Float64Array(this.problem.m)): Session {
    const session = measuringSession(arena, this.fixedAt(arena, x), this.clock, this.tolerances);
    session.iterate.moveNear(arena.vectorOf(x), arena.vectorOf(y));
    return session;
  }

  solveAt(arena: Arena, x: Float64Array): Outcome {
    return solveAside(arena, this.fixedAt(arena, x), this.clock, this.tolerances, arena.vectorOf(x));
  }

  private fixedAt(arena: Arena, x: Float64Array): Problem {
    const { problem, choices, counted } = this;
    const [lb, ub] = [problem.lb, problem.ub].map((bounds) => {
      const own = arena.read(bounds, problem.n);
      choices.variableTypes.forEach((type, j) => {
        if (isWhole(type) || (x[j] === 0 && (isSemi(type) || counted.has(j)))) own[j] = x[j];
      });
      return arena.vectorOf(own);
    });
    return withBounds(arena, problem, lb, ub);
  }

  /** Takes the session's point if it is feasible and better. Returns whether it is feasible. */
  private keep({ iterate }: Session, allowance: number): boolean {
    const { arena, problem } = this;
    iterate.measure();
    const { objective, primalExcess } = iterate.check.measures;
    if (!(primalExcess <= allowance)) return false;
    if (!(objective < this.objective)) return true;
    const best = (this.x = arena.read(iterate.answer.x, problem.n));
    this.y = arena.read(iterate.answer.y, problem.m);
    this.objective = objective;
    this.residuals = iterate.check.residuals();
    this.measureTerms(best, arena.read(iterate.check.measures.Ax, problem.m));
    return true;
  }

  private measureTerms(x: Float64Array, Ax: Float64Array): void {
    const { arena } = this;
    const { P, q, At, l, u, penalty } = this.problem;
    this.terms = x.reduce((sum, value, j) => sum + Math.abs(value * arena.get(q, j)), 0);
    this.termsNearby = 0;
    eachEntry(arena, P, (i, j, value) => {
      this.terms += 0.5 * Math.abs(x[i] * value * x[j]);
      this.termsNearby += 0.5 * Math.abs(value) * x[j] ** 2;
    });
    // The penalty of each row that is soft and missed, and else 0.
    const weights = Ax.map((value, i) => {
      const [weight, miss] = [arena.get(penalty, i), Math.max(arena.get(l, i) - value, value - arena.get(u, i))];
      if (weight === Infinity || miss <= 0) return 0;
      this.terms += weight * miss;
      return weight;
    });
    this.rounding = 0;
    if (weights.some((weight) => weight > 0))
      eachEntry(arena, At, (i, j, a) => void (this.rounding += ROW_ROUNDING * weights[i] * Math.abs(a * x[j])));
  }
}
