import { solveOn } from "./pipeline/solve.js";
import { wasmEngine } from "./runtime/wasm.js";
import type { Options, Problem, Result } from "./types.js";

export { InputError, OutOfMemoryError } from "./errors.js";
export type * from "./types.js";

/** Solves a quadratic program. Bad input throws an `InputError`; whatever happens to valid input is a status. */
export function solve(problem: Problem, options?: Options): Result {
  return solveOn(wasmEngine, problem, options);
}
