// Curvature along the active rows and bounds, in the equilibrated units.
import type { Problem, Units } from "../generated/kernels.js";
import { DENSE_LIMIT, newNullSpace, refactorReduced } from "../linalg/null-space.js";
import type { Kkt } from "../model/kkt.js";
import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";
import type { Vector } from "../runtime/handles.js";

/** A row within this share of x's size from a side is active. An x near zero has the size of the data's shortest length. */
export const ACTIVE = 1e-10;
/** Curvature above minus this share of P's largest entry is none. */
const MARGIN = 1e-9;
const DEPENDENT = 1e-10;
/** Up to this size the dense test, which never fails on a true minimum, is quick enough to go first. */
const DENSE_FIRST = 500;
/** The sparse test tries these weights 1/δ on the active rows. */
const REGULARIZATIONS = [1e-3, 1e-6, 1e-9];

function byNullSpace(arena: Arena, problem: Problem, face: Vector, deadline: Deadline): boolean {
  const { kernels } = arena;
  const space = newNullSpace(arena, problem.P, problem.At);
  kernels.resetNullSpace(space.ref, face);
  for (let i = 0; i < problem.m; i++) {
    if (arena.get(face, problem.n + i) !== 0 && kernels.holdRow(space.ref, i, DEPENDENT)) deadline.check();
  }
  refactorReduced(arena, space, deadline);
  return kernels.findNegativeCurvature(space.ref, MARGIN * space.size, space.w) === 0;
}

/**
 * If [P A'; A −δI] has only m negative eigenvalues, P + A'A/δ is positive definite, and so is P where Ax = 0.
 * The factorization does not pivot, so its signs count only if it solves a random system to within the margin.
 */
function byInertia(arena: Arena, problem: Problem, face: Vector, kkt: Kkt, curvature: number): boolean {
  const { kernels } = arena;
  const { n, m } = problem;
  const [shift, b, x] = [arena.vector(n + m), arena.vector(n + m), arena.vector(n + m)];
  kernels.fillRandom(n + m, 1, b);
  return REGULARIZATIONS.some((delta) => {
    kernels.faceShift(problem.ref, face, MARGIN * curvature, delta, shift);
    if (kkt.factor.factorIndefinite(face, shift) !== m) return false;
    return kkt.factor.solveRefined(shift, b, x, 0) <= MARGIN * curvature * kernels.maxAbs(n + m, x);
  });
}

export function curvesUpAlongRows(
  arena: Arena,
  problem: Problem,
  x: Vector,
  kkt: Kkt,
  { curvature, shortest }: Units,
  deadline: Deadline,
): boolean {
  return arena.scratch((scratch) => {
    const { n, m, P } = problem;
    const face = scratch.vector(n + m);
    arena.kernels.markActive(problem.ref, x, ACTIVE * Math.max(arena.kernels.maxAbs(n, x), shortest), face);
    if (n > DENSE_FIRST && (!P.dense || n > DENSE_LIMIT) && byInertia(scratch, problem, face, kkt, curvature))
      return true;
    return n <= DENSE_LIMIT && byNullSpace(scratch, problem, face, deadline);
  });
}
