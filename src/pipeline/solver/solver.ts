import { Derivatives } from "../../derivatives/index.js";
import type { Derivative, Direction, Gradient, ResultGradient } from "../../derivatives/types.js";
import { Disposable } from "../../disposable.js";
import { InputError } from "../../errors.js";
import { givesStart, readOptions } from "../../input/options.js";
import type { Engine } from "../../runtime/engine.js";
import type { Changes, Options, ProblemInput, Result, SolveOptions, WithLibraries } from "../../types.js";
import { SET_UP_OPTIONS } from "../../types.js";
import { SolverState } from "./state.js";

/** A problem that is set up once, and solved again and again as its data change. */
export class EngineSolver extends Disposable {
  #state: SolverState | undefined;
  #options: Options;
  #solving = false;
  #derivatives = new Derivatives();

  /** @internal */
  constructor(engine: Engine, problem: ProblemInput, options?: WithLibraries<Options>) {
    super();
    this.#options = { ...readOptions(options) };
    this.#state = new SolverState(engine, problem, this.#options, this);
    this.#derivatives.changed(problem);
  }

  /** Solves from the last answer. The options given here hold for this call alone. */
  solve(options?: WithLibraries<SolveOptions>): Result {
    const state = this.#ready();
    const given = options && readOptions(options);
    const fixed = given && SET_UP_OPTIONS.find((key) => given[key] !== undefined);
    if (fixed) throw new InputError(`The option ${fixed} belongs to the set-up. Pass it to new Solver().`);
    const own = this.#options;
    this.#solving = true;
    this.#derivatives.forget();
    try {
      const result = state.solve(this, given ? { ...own, ...given } : own);
      if (givesStart(own)) this.#options = { ...own, x0: undefined, y0: undefined, z0: undefined };
      this.#derivatives.solved(result);
      return result;
    } finally {
      this.#solving = false;
    }
  }

  /** Replaces the fields given. If it throws, nothing has changed. */
  update(changes: WithLibraries<Changes>): void {
    this.#ready().update(this, changes);
    this.#derivatives.changed(changes);
  }

  /** The rates at which the last answer moves, as the problem's data move in this direction. */
  derivative(change: WithLibraries<Direction>): Derivative {
    return this.#derivatives.derivative(this.#ready().solved(this), change);
  }

  /** The gradient in the problem's data of a function of the last answer, given its gradient in that answer. */
  gradient(inAnswer: ResultGradient): Gradient {
    return this.#derivatives.gradient(this.#ready().solved(this), inAnswer);
  }

  /** Frees the memory now, and not when the solver is collected. A second call does nothing. */
  dispose(): void {
    if (this.#state) this.#ready().dispose();
    this.#state = undefined;
    this.#derivatives = new Derivatives();
  }

  #ready(): SolverState {
    if (!this.#state) throw new InputError("This Solver has been disposed of. Make a new one.");
    if (this.#solving)
      throw new InputError("This Solver is in the middle of a solve. To stop it, return false from onProgress.");
    return this.#state;
  }
}
