export { isDominant, markActive, unitDiagonalScale } from "./curvature";
export { measureRay, rayFace, trimRay } from "./ray";
export { measurePoint, multiplyPoint, rememberPoint } from "./residuals";
export { measureShift } from "./shift";
export { rowExcess, slopeExcess } from "./entries";
