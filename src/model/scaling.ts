import { Lengths, type Problem, Units } from "../generated/kernels.js";
import { samePattern } from "../linalg/matrix.js";
import type { Arena } from "../runtime/arena.js";
import { problemOn } from "./problems.js";

export function chooseUnits(arena: Arena, problem: Problem): Units {
  const { n, m } = problem;
  const units = new Units(arena, { variables: arena.vector(n), rows: arena.vector(m) });
  arena.scratch((scratch) => {
    arena.kernels.equilibrate(problem.ref, units.ref, scratch.vector(n), scratch.vector(n), new Lengths(scratch).ref);
  });
  return units;
}

export function scaledProblem(arena: Arena, problem: Problem, units: Units): Problem {
  const scaled = problemOn(arena, samePattern(arena, problem.P), samePattern(arena, problem.At));
  arena.kernels.scaleProblem(problem.ref, units.ref, scaled.ref);
  return scaled;
}
