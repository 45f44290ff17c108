export { iterateDual, publishDual, resetDual, resumeDual, seedDual, solveWorkingSet } from "./iterate";
export { extendProximalStep } from "./proximal";
