// From a direction that a method suspects to one that the check accepts.
import { isRay } from "../../check/ray.js";
import type { Problem } from "../../generated/kernels.js";
import type { Kkt } from "../../model/kkt.js";
import type { Arena } from "../../runtime/arena.js";
import { from, type Vector } from "../../runtime/handles.js";

/** Entries up to these shares of the largest are tried as noise, in turn. */
const NOISE_LEVELS = [1e-14, 1e-10, 1e-6, 1e-3];
const REGULARIZATION = 1e-9;
/** A unit direction curves down below minus the first. The second, added to an equilibrated P, makes the projection orthogonal. */
const CLEAR_CURVATURE = 1e-4;
const DOMINANT = 1e4;
const PROJECTION_STEPS = 6;
/** Each projection can turn up more constraints that block the ray. */
const MAX_ROUNDS = 4;

/** Whether `ray`, made from d by dropping its noise, is a ray from x. */
export function trimToRay(arena: Arena, problem: Problem, x: Vector, d: Vector, ray: Vector): boolean {
  const { kernels } = arena;
  kernels.trimRay(problem.ref, d, 0, ray);
  const size = kernels.maxAbs(problem.n, ray);
  if (!(size > 0)) return false;
  let tried = -1;
  return NOISE_LEVELS.some((noise) => {
    kernels.trimRay(problem.ref, ray, noise * size, ray);
    const before = tried;
    tried = kernels.countNonzeros(problem.n, ray);
    return tried !== before && isRay(arena, problem, x, ray);
  });
}

/** As `trimToRay`, after projecting d on the null space of the constraints that it runs along, and of P unless it curves down. */
export function refineToRay(arena: Arena, problem: Problem, kkt: Kkt, x: Vector, d: Vector, ray: Vector): boolean {
  const { n, m, P, At } = problem;
  const { kernels } = arena;
  const { factor } = kkt;
  return arena.scratch((scratch) => {
    const [scale, shift, step] = [scratch.vector(n + m), scratch.vector(n + m), scratch.vector(n + m)];
    const trial = scratch.vector(n);
    kernels.copy(n, d, trial);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const size = kernels.maxAbs(n, trial);
      if (!(size > 0 && size < Infinity)) return false;
      kernels.scale(n, 1 / size, trial, trial);
      kernels.trimRay(problem.ref, trial, 0, trial);
      kernels.transposeTimes(At.ref, trial, step);
      kernels.rayFace(problem.ref, trial, step, 1e-6, scale);
      kernels.transposeTimes(P.ref, trial, step);
      const curvesDown = kernels.dot(n, trial, step) < -CLEAR_CURVATURE;
      const weight = curvesDown ? DOMINANT : 1;
      kernels.faceShift(problem.ref, scale, curvesDown ? weight : REGULARIZATION, REGULARIZATION / weight, shift);
      if (factor.factorIndefinite(scale, shift) === Infinity) return false;
      for (let k = 0; k < PROJECTION_STEPS; k++) {
        if (curvesDown) kernels.fill(n, 0, step);
        else kernels.transposeTimes(P.ref, trial, step);
        kernels.transposeTimes(At.ref, trial, from(step, n));
        kernels.multiplyEntries(n + m, -1, scale, step, step);
        factor.solve(step, step);
        kernels.addScaled(n, 1, step, trial);
      }
      if (trimToRay(arena, problem, x, trial, ray)) return true;
      // Next to nothing of the direction lay in the null space.
      if (kernels.maxAbs(n, trial) < 1e-3) return false;
    }
    return false;
  });
}
