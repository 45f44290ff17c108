export { iterateDual, publishDual, resetDual, resumeDual, seedDual, solveWorkingSet } from "./iterate";
