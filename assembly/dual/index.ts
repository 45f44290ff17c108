export { advanceDual, resetDual, seedDual } from "./iterate";
export { extendProximalStep } from "./proximal";
