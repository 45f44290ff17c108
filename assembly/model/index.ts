export { countNonzeros, groupTriplets, indexDense, symmetrize, transpose } from "./convert";
export { clampRowMultipliers, faceResidual, faceShift, guessFace } from "./face";
export { assembleKkt } from "./kkt";
export { boundMultipliers, lagrangianGradient } from "./problem";
export { equilibrate, scaleProblem, unscalePoint } from "./units";
export { buildShiftProblem, countHardRows, shiftFromMultipliers } from "./shift";
export { redrawStart } from "./starts";
export { buildReduced, findReductions, reduceMultipliers, restorePoint } from "./presolve";
