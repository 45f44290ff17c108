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
export { equilibrate, keepUnits, scaleMatrices, scaleVectors, unscalePoint } from "./units";
export { buildShiftProblem, countHardRows, shiftFromMultipliers, shiftToPoint } from "./shift";
export { redrawStart } from "./starts";
export { buildReduced, findReductions, reduceMultipliers, restorePoint } from "./presolve";
