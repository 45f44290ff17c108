import { type Matrix, Point, Problem } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import type { Vector } from "../runtime/handles.js";

/** A problem with these matrices, and zeros in every vector. */
export function problemOn(arena: Arena, P: Matrix, At: Matrix): Problem {
  const { rows: n, cols: m } = At;
  return new Problem(arena, {
    n,
    m,
    P,
    q: arena.vector(n),
    At,
    l: arena.vector(m),
    u: arena.vector(m),
    penalty: arena.vector(m),
    lb: arena.vector(n),
    ub: arena.vector(n),
  });
}

/** The same problem within other bounds. */
export function withBounds(arena: Arena, problem: Problem, lb: Vector, ub: Vector): Problem {
  const { n, m, P, q, At, l, u, penalty } = problem;
  return new Problem(arena, { n, m, P, q, At, l, u, penalty, lb, ub });
}

/** The same vectors with other matrices. */
export function withMatrices(arena: Arena, problem: Problem, P: Matrix, At: Matrix): Problem {
  const { n, m, q, l, u, penalty, lb, ub } = problem;
  return new Problem(arena, { n, m, P, q, At, l, u, penalty, lb, ub });
}

export function newPoint(arena: Arena, { n, m }: Problem): Point {
  return new Point(arena, { x: arena.vector(n), y: arena.vector(m), z: arena.vector(n) });
}

export function copyPoint({ kernels }: Arena, { n, m }: Problem, source: Point, target: Point): void {
  kernels.copyPoint(n, m, source.ref, target.ref);
}

/** Makes y admissible, and z what x and y imply. The gradient of the Lagrangian is left in g. */
export function completeMultipliers({ kernels }: Arena, problem: Problem, { x, y, z }: Point, g: Vector): void {
  kernels.clampRowMultipliers(problem.ref, y);
  kernels.lagrangianGradient(problem.ref, x, y, g);
  kernels.boundMultipliers(problem.ref, x, g, z);
}
