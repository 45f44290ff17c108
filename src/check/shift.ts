import { type Problem, ShiftMeasures, type Units } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import type { Vector } from "../runtime/handles.js";

/** A row violated by less than this share of its terms is violated only by rounding. */
const ROUNDING = 1e-14;
/** The shift must be the violation at x, and stationary, to this share of its size. */
const ACCURACY = 1e-7;
/** No feasible point may be possible within this many times the size of x. */
const REACH = 1e4;

/** Whether no point meets the hard rows, and `shift` is the smallest that lets one: the violation at x. */
export function isSmallestShift(arena: Arena, problem: Problem, units: Units, x: Vector, shift: Vector): boolean {
  return arena.scratch((scratch) => {
    const s = new ShiftMeasures(scratch);
    const { n } = problem;
    arena.kernels.measureShift(problem.ref, units.ref, x, shift, ROUNDING, scratch.vector(n), scratch.vector(n), s.ref);
    const separated = s.separation > REACH * s.leak + ROUNDING * s.separationSize;
    const stationary = s.pull <= ACCURACY * s.pullSize && s.scaledPull <= ACCURACY * s.scaledPullSize;
    return separated && stationary && s.mismatch <= ACCURACY * s.size;
  });
}
