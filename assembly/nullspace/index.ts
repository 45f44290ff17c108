export { holdRow, resetNullSpace } from "./basis";
export { expandDirection, findNegativeCurvature, pivotReduced, reduceGradient } from "./reduced";
