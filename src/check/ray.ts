import { type Problem, RayMeasures } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import type { Vector } from "../runtime/handles.js";
import { SINGLE_ROUNDINGS } from "./curvature.js";

/** A sum counts as zero within this share of its terms, a few hundred roundings… */
const ZERO = 1e-13;
/** …and as clearly negative beyond this one. */
const CLEAR = 1e-9;
/** With an indefinite P, a slope may exist only off the rows. It must hold this many times as far as x is from one. */
const REACH = 100;

/** Whether x + t·d keeps to the constraints that x keeps to, while the objective falls without limit. */
export function isRay(arena: Arena, problem: Problem, x: Vector, d: Vector): boolean {
  if (!(arena.kernels.maxAbs(problem.n, d) < Infinity)) return false;
  return arena.scratch((scratch) => {
    const ray = new RayMeasures(scratch);
    arena.kernels.measureRay(problem.ref, x, d, ZERO, ray.ref);
    if (ray.escape > ZERO) return false;
    const blur = problem.P.single ? SINGLE_ROUNDINGS : 0;
    if (ray.curvature < -CLEAR * ray.curvatureSize - blur * ray.curvatureTerms) return true;
    const doubt = (CLEAR + (ray.dependence > 0 ? blur : 0)) * ray.slopeSize + REACH * ray.offset * ray.dependence;
    return ray.curvature <= ZERO * ray.curvatureSize && ray.slope < -doubt;
  });
}
