export { isDominant, markActive, unitDiagonalScale } from "./curvature";
export { allowedExcess, checkPoint } from "./first-order";
export { findLoneMove } from "./lone-move";
export { measureScaled, missesByRounding, narrowBounds } from "./mend";
export { measureRay, rayFace, trimRay } from "./ray";
export { measureShift } from "./shift";
