export { advanceDual, countViolated, resetDual, seedDual } from "./iterate";
export { extendProximalStep } from "./proximal";
