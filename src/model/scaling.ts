import { Lengths, Problem, Units } from "../generated/kernels.js";
import { samePattern } from "../linalg/matrix.js";
import type { Arena } from "../runtime/arena.js";

export function chooseUnits(arena: Arena, problem: Problem): Units {
  const { n, m } = problem;
  const units = new Units(arena, { variables: arena.vector(n), rows: arena.vector(m) });
  arena.scratch((scratch) => {
    arena.kernels.equilibrate(problem.ref, units.ref, scratch.vector(n), scratch.vector(n), new Lengths(scratch).ref);
  });
  return units;
}

export function scaledProblem(arena: Arena, problem: Problem, units: Units): Problem {
  const { n, m } = problem;
  const scaled = new Problem(arena, {
    n,
    m,
    P: samePattern(arena, problem.P),
    q: arena.vector(n),
    At: samePattern(arena, problem.At),
    l: arena.vector(m),
    u: arena.vector(m),
    penalty: arena.vector(m),
    lb: arena.vector(n),
    ub: arena.vector(n),
  });
  arena.kernels.scaleProblem(problem.ref, units.ref, scaled.ref);
  return scaled;
}
