export { condensedDepth, eliminateColumns, loadCore } from "./assemble";
export { condensedResidual, solveCondensed } from "./solve";
export { chooseCore, describeColumns } from "./structure";
