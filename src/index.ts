import { solveBatchOn } from "./pipeline/batch/solve.js";
import { solveLeastSquaresOn } from "./pipeline/least-squares/solve.js";
import { solveOn } from "./pipeline/solve.js";
import { EngineSolver } from "./pipeline/solver/solver.js";
import { engineFor } from "./runtime/threads.js";
import type {
  BatchItems,
  BatchResult,
  LeastSquaresProblem,
  Options,
  ProblemInput,
  Result,
  WithLibraries,
} from "./types.js";

export { InputError, OutOfMemoryError } from "./errors.js";
export { startThreads, stopThreads } from "./runtime/threads.js";
export type * from "./derivatives/types.js";
export type * from "./types.js";

/** Solves a quadratic program. Bad input throws an `InputError`; whatever happens to valid input is a status. */
export function solve(problem: ProblemInput, options?: WithLibraries<Options>): Result {
  return solveOn(engineFor(options), problem, options);
}

/** Solves many problems that differ only in their numbers, with no object for an item. */
export function solveBatch(problem: ProblemInput, items: BatchItems, options?: WithLibraries<Options>): BatchResult {
  return solveBatchOn(engineFor(options), problem, items, options);
}

/** Fits Cx to d under constraints, without squaring the condition number of C. */
export function solveLeastSquares(
  problem: WithLibraries<LeastSquaresProblem>,
  options?: WithLibraries<Options>,
): Result {
  return solveLeastSquaresOn(engineFor(options), problem, options);
}

/** A problem that is set up once, and solved again and again as its data change. */
export class Solver extends EngineSolver {
  constructor(problem: ProblemInput, options?: WithLibraries<Options>) {
    super(engineFor(options), problem, options);
  }
}
