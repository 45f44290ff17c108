export { assembleSystem, listAddresses } from "./assemble";
export { factorColumns, listColumnRows } from "./columns";
export { failedDirection, solveFactored } from "./factor";
export { findShortColumns, putShortColumnsFirst } from "./split";
export { factorPanels } from "./supernodal";
export {
  countUpdates,
  findSupernodes,
  layOutPanels,
  listSupernodeRows,
  listUpdates,
  measureSupernodes,
} from "./supernodes";
export { orderDense, systemResidual } from "./system";
export { closeTasks, helpCrew, openTasks, planTasks, runTask } from "./parallel";
