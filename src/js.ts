import { solveBatchOn } from "./pipeline/batch/solve.js";
import { solveLeastSquaresOn } from "./pipeline/least-squares/solve.js";
import { solveOn } from "./pipeline/solve.js";
import { EngineSolver } from "./pipeline/solver/solver.js";
import { javascriptEngine } from "./runtime/javascript.js";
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
export type * from "./derivatives/types.js";
export type * from "./types.js";

/** This build has one thread, so there is nothing to start. */
export async function startThreads(threads: number): Promise<number> {
  return Math.min(threads, 1);
}

export function stopThreads(): void {}

/** Solves a quadratic program. Bad input throws an `InputError`; whatever happens to valid input is a status. */
export function solve(problem: ProblemInput, options?: WithLibraries<Options>): Result {
  return solveOn(javascriptEngine, problem, options);
}

/** Solves many problems that differ only in their numbers, with no object for an item. */
export function solveBatch(problem: ProblemInput, items: BatchItems, options?: WithLibraries<Options>): BatchResult {
  return solveBatchOn(javascriptEngine, problem, items, options);
}

/** Fits Cx to d under constraints, without squaring the condition number of C. */
export function solveLeastSquares(
  problem: WithLibraries<LeastSquaresProblem>,
  options?: WithLibraries<Options>,
): Result {
  return solveLeastSquaresOn(javascriptEngine, problem, options);
}

/** A problem that is set up once, and solved again and again as its data change. */
export class Solver extends EngineSolver {
  constructor(problem: ProblemInput, options?: WithLibraries<Options>) {
    super(javascriptEngine, problem, options);
  }
}
