import { Problem } from "../generated/kernels.js";
import { nonzeros, sparseMatrix } from "../linalg/matrix.js";
import type { Arena } from "../runtime/arena.js";
import type { Vector } from "../runtime/handles.js";
import { problemOn } from "./problems.js";

/** The program in x and s whose solution is the smallest shift, in the units that `problem` is in. */
export function smallestShiftProblem(arena: Arena, problem: Problem): Problem {
  const m = arena.kernels.countHardRows(problem.ref);
  const n = problem.n + m;
  const result = problemOn(
    arena,
    sparseMatrix(arena, n, n, m),
    sparseMatrix(arena, n, m, nonzeros(arena, problem.At) + m),
  );
  arena.kernels.buildShiftProblem(problem.ref, result.ref);
  return result;
}

/** The program in x and s that minimises the objective plus `weight`·½‖s‖². Its rows are those of `problem`. */
export function penaltyProblem(arena: Arena, problem: Problem, weight: number): Problem {
  const { m, P, At } = problem;
  const n = problem.n + m;
  const result = problemOn(
    arena,
    sparseMatrix(arena, n, n, nonzeros(arena, P) + m),
    sparseMatrix(arena, n, m, nonzeros(arena, At) + m),
  );
  arena.kernels.buildPenaltyProblem(problem.ref, weight, result.ref);
  return result;
}

/** The closest feasible problem: l − s ≤ Ax ≤ u − s. */
export function closestFeasibleProblem(arena: Arena, problem: Problem, shift: Vector): Problem {
  const { n, m, P, q, At, penalty, lb, ub } = problem;
  const [l, u] = [arena.vector(m), arena.vector(m)];
  arena.kernels.combine(m, 1, problem.l, -1, shift, l);
  arena.kernels.combine(m, 1, problem.u, -1, shift, u);
  return new Problem(arena, { n, m, P, q, At, l, u, penalty, lb, ub });
}
