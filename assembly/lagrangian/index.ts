export {
  countDifferences,
  invertDiagonal,
  iterateConjugate,
  markFace,
  multiplyFace,
  startConjugate,
} from "./conjugate";
export { searchPath } from "./search";
export { openSubproblem, projectedNorm, startFromMultipliers, steepestDescent, takeStep, tryStep } from "./subproblem";
