export {
  countDifferences,
  invertDiagonal,
  iterateConjugate,
  markFace,
  multiplyFace,
  startConjugate,
} from "./conjugate";
export { firstEvent, searchPath } from "./search";
export { openSubproblem, projectedNorm, startFromMultipliers, steepestDescent, takeStep, tryStep } from "./subproblem";
