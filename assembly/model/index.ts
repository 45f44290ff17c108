export {
  addTriplets,
  areIndices,
  compress,
  countAscending,
  countNonzeros,
  groupTriplets,
  indexDense,
  isProgression,
  isSorted,
  listColumns,
  markMissing,
  transpose,
} from "./convert";
export {
  clampRowMultipliers,
  faceResidual,
  faceShift,
  guessFace,
  placeOnFace,
  publishFace,
  publishFaceAnswer,
  countWrongSigns,
  reviseFace,
  surveyFace,
} from "./face";
export { formInverse } from "./inverse";
export { assembleKkt, coverRounding } from "./kkt";
export {
  boundMultipliers,
  copyPoint,
  copyProblem,
  firstInvalidConstraint,
  fixTheSame,
  lagrangianGradient,
} from "./problem";
export { scalePoint, scaleProblem } from "./scale";
export { buildPenaltyProblem, buildShiftProblem, countHardRows, shiftFromMultipliers, shiftToPoint } from "./shift";
export { redrawStart } from "./starts";
export { isSymmetric, symmetrize, symmetrizeRows } from "./symmetry";
export { buildReduced, findReductions, keepsShape, reduceMultipliers, restorePoint } from "./presolve";
