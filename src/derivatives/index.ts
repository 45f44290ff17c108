// The derivatives of a Solver's last answer. They use nothing of the method that found it.
import { InputError } from "../errors.js";
import type { Units } from "../generated/kernels.js";
import type { CanonicalProblem } from "../input/problem.js";
import { resultOf } from "../result.js";
import type { Arena } from "../runtime/arena.js";
import type { Result, Status } from "../types.js";
import { derivativeOf } from "./forward.js";
import { type Pattern, patternOf } from "./pattern.js";
import { gradientOf } from "./reverse.js";
import { FaceSystem, type Pair } from "./system.js";
import type { Derivative, Gradient } from "./types.js";

/** A solved problem, in the arena that holds it. */
export interface Solved {
  arena: Arena;
  canonical: CanonicalProblem;
  units: Units;
  /** Copies x and y, in the caller's units. */
  answer(): Pair;
}

export class Derivatives {
  private readonly patterns: Record<"P" | "A", Pattern> = { P: "absent", A: "absent" };
  /** The status of the last solve, unless the problem has changed since. */
  private status: Status | "branched" | undefined;
  /** The face's factor lives in a child of the problem's arena, and so is freed with it. */
  private memory: { parent: Arena; arena: Arena } | undefined;
  private system: FaceSystem | undefined;

  /** The problem has been set up or updated, with these valid fields. */
  changed({ P, A }: { P?: unknown; A?: unknown }): void {
    if (P !== undefined) this.patterns.P = patternOf(P);
    if (A !== undefined) this.patterns.A = patternOf(A);
    this.forget();
  }

  forget(): void {
    if (this.system) this.memory!.arena.release();
    this.system = this.status = undefined;
  }

  solved(result: Result): void {
    this.status = result.bound !== undefined ? "branched" : result.status;
  }

  derivative(solved: Solved, change: unknown): Derivative {
    const system = this.systemOf("derivative", solved);
    return resultOf(solved.arena.scratch((scratch) => derivativeOf(scratch, solved.canonical, system, change)));
  }

  gradient(solved: Solved, source: unknown): Gradient {
    return resultOf(gradientOf(solved.canonical, this.systemOf("gradient", solved), this.patterns, source));
  }

  private systemOf(call: string, { arena: parent, canonical, units, answer }: Solved): FaceSystem {
    const { status } = this;
    if (!status) throw new InputError(`${call} needs an answer to the problem as it is now. Call solve first.`);
    if (status === "branched")
      throw new InputError(
        `${call} does not apply after branch and bound. Fix the choices by their bounds, and solve again.`,
      );
    if (status !== "optimal" && status !== "local-optimum")
      throw new InputError(`${call} needs an optimum, but the last solve ended as "${status}".`);
    if (this.memory?.parent !== parent) [this.memory, this.system] = [{ parent, arena: parent.child() }, undefined];
    return (this.system ??= this.memory.arena.attempt(
      (arena) => new FaceSystem(arena, canonical.problem, units, answer()),
    ));
  }
}
