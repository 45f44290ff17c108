export {
  areIndices,
  countNonzeros,
  groupTriplets,
  indexDense,
  markMissing,
  symmetrize,
  symmetrizeRows,
  transpose,
} from "./convert";
export { clampRowMultipliers, faceResidual, faceShift, guessFace } from "./face";
export { assembleKkt } from "./kkt";
export {
  boundMultipliers,
  copyProblem,
  firstInvalidConstraint,
  fixTheSame,
  lagrangianGradient,
  markMovable,
} from "./problem";
export { scaleProblem, unscalePoint } from "./scale";
export { buildShiftProblem, countHardRows, shiftFromMultipliers, shiftToPoint } from "./shift";
export { redrawStart } from "./starts";
export { buildReduced, findReductions, reduceMultipliers, restorePoint } from "./presolve";
