export { isDominant, markActive, unitDiagonalScale } from "./curvature";
export { measureRay, rayFace, trimRay } from "./ray";
export { measurePoint, multiplyPoint } from "./residuals";
export { measureShift } from "./shift";
