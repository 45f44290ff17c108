import { type Problem, ShiftMeasures, type Units } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import type { Vector } from "../runtime/handles.js";

/** A row violated by less than this share of its terms is violated only by rounding. */
const ROUNDING = 1e-14;
/** The shift must be the violation at x, and stationary, to this share of its size. */
const ACCURACY = 1e-7;
/** No feasible point may be possible within this many times the size of x. */
const REACH = 1e4;
/** A nearly smallest shift may be longer than the proven one by this share. */
const SURPLUS = 1e-5;

/** The measures live in `scratch`. */
export function measureShift(scratch: Arena, problem: Problem, units: Units, x: Vector, shift: Vector): ShiftMeasures {
  const s = new ShiftMeasures(scratch);
  const { n } = problem;
  scratch.kernels.measureShift(problem.ref, units.ref, x, shift, ROUNDING, scratch.vector(n), scratch.vector(n), s.ref);
  return s;
}

function isStationaryViolation(s: ShiftMeasures): boolean {
  const stationary = s.pull <= ACCURACY * s.pullSize && s.scaledPull <= ACCURACY * s.scaledPullSize;
  return stationary && s.mismatch <= ACCURACY * s.size;
}

/** Whether no point meets the hard rows, and `shift` is the smallest that lets one: the violation at x. */
export function isSmallestShift(arena: Arena, problem: Problem, units: Units, x: Vector, shift: Vector): boolean {
  return arena.scratch((scratch) => {
    const s = measureShift(scratch, problem, units, x, shift);
    return s.separation > REACH * s.leak + ROUNDING * s.separationSize && isStationaryViolation(s);
  });
}

/** As `isSmallestShift`, but the proof of the conflict is left to the shift `proven`, which must be all but as long. */
export function isNearlySmallestShift(
  arena: Arena,
  problem: Problem,
  units: Units,
  x: Vector,
  shift: Vector,
  proven: Vector,
): boolean {
  const length = (s: Vector): number => Math.sqrt(arena.kernels.dot(problem.m, s, s));
  return (
    Math.abs(length(shift) / length(proven) - 1) <= SURPLUS &&
    arena.scratch((scratch) => isStationaryViolation(measureShift(scratch, problem, units, x, shift)))
  );
}
