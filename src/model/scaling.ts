import { Lengths, type Problem, Units } from "../generated/kernels.js";
import { samePattern } from "../linalg/matrix.js";
import type { Arena } from "../runtime/arena.js";
import { problemOn } from "./problems.js";

export function chooseUnits(arena: Arena, problem: Problem): Units {
  const { n, m } = problem;
  const units = new Units(arena, {
    variables: arena.vector(n),
    rows: arena.vector(m),
    hessianSizes: arena.vector(n),
    columnSizes: arena.vector(n),
    rowSizes: arena.vector(m),
    lengths: new Lengths(arena),
  });
  arena.kernels.equilibrate(problem.ref, units.ref);
  return units;
}

export function scaledProblem(arena: Arena, problem: Problem, units: Units): Problem {
  const scaled = problemOn(arena, samePattern(arena, problem.P), samePattern(arena, problem.At));
  arena.kernels.scaleMatrices(problem.ref, units.ref, scaled.ref);
  arena.kernels.scaleVectors(problem.ref, units.ref, scaled.ref);
  return scaled;
}
