export { analyseColumns } from "./columns";
export { factorSlice, failedDirection, solveFactored } from "./factor";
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
