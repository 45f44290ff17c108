import { Lengths, type Problem, Units } from "../generated/kernels.js";
import { samePattern } from "../linalg/matrix.js";
import type { Arena } from "../runtime/arena.js";
import { problemOn } from "./problems.js";

/** Room for a problem's units. `scaleProblem` chooses them. */
export function newUnits(arena: Arena, { n, m }: Problem): Units {
  return new Units(arena, {
    variables: arena.vector(n),
    rows: arena.vector(m),
    hessianSizes: arena.vector(n),
    columnSizes: arena.vector(n),
    rowSizes: arena.vector(m),
    lengths: new Lengths(arena),
    live: arena.vector(n),
    fixedParts: arena.vector(m),
  });
}

/** Room for the problem in its units. */
export function newScaledProblem(arena: Arena, problem: Problem): Problem {
  return problemOn(arena, samePattern(arena, problem.P), samePattern(arena, problem.At));
}
