export {
  addConstraint,
  chooseRelease,
  computeMultipliers,
  openWorkingSet,
  placeRow,
  refreshPoint,
  releaseConstraint,
  updateSubgradient,
} from "./state";
export { findStepLength, measureDirection, reverseDirection, takeActiveStep } from "./step";
