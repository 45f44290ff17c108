// Solves one compiled model, again and again.
import { InputError } from "../errors.js";
import { type Derivative, solve, Solver } from "../index.js";
import { isRecord } from "../input/values.js";
import { type Options, type Result, SET_UP_OPTIONS } from "../types.js";
import type { Point } from "./evaluate.js";
import type { Program, UnnamedProblem } from "./program.js";

function areSame(a: unknown, b: unknown): boolean {
  return a === b || (isRecord(a) && isRecord(b) && Object.keys({ ...a, ...b }).every((key) => areSame(a[key], b[key])));
}

export class Runner {
  private kept: { solver: Solver; problem: UnnamedProblem; setUp: Options } | undefined;
  /** The point of the solve whose answer the solver holds. */
  private solvedAt: Point | undefined;

  constructor(readonly program: Program) {}

  /** Without a parameter nothing can change, so nothing is kept in the solver's memory. */
  solve(point: Point, options: Options = {}): Result {
    const { program } = this;
    this.solvedAt = undefined;
    if (point.parameters.length === 0 || !isRecord(options as unknown)) return solve(program.problem(point), options);
    const setUp: Record<string, unknown> = {};
    const forCall = { ...options };
    for (const key of SET_UP_OPTIONS) {
      const value: unknown = options[key];
      // A copy, so that a later change to the caller's settings is seen as one.
      setUp[key] = isRecord(value) ? { ...value } : value;
      delete forCall[key];
    }
    if (this.kept && areSame(this.kept.setUp, setUp)) {
      const { solver, problem } = this.kept;
      program.move(problem, point, (changes) => solver.update(changes));
    } else {
      this.dispose();
      const problem = program.problem(point);
      this.kept = { solver: new Solver(problem, setUp), problem, setUp };
    }
    const result = this.kept.solver.solve(forCall);
    this.solvedAt = point;
    return result;
  }

  /** The rates of the answer that was found at `point`, as the parameters move along `direction`. */
  derivative(point: Point, direction: Point): Derivative {
    if (this.kept && this.solvedAt === point) return this.kept.solver.derivative(this.program.rates(point, direction));
    throw new InputError(
      "Only the latest solution of model.solve() has rates, until the model is added to or disposed of. Solve again.",
    );
  }

  dispose(): void {
    this.kept?.solver.dispose();
    this.kept = undefined;
  }
}
