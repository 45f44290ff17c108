export { analyseColumns, backwardColumns, factorColumns, forwardColumns } from "./columns";
export { backwardPanels, factorPanels, forwardPanels } from "./supernodal";
export {
  countUpdates,
  findSupernodes,
  layOutPanels,
  listSupernodeRows,
  listUpdates,
  measureSupernodes,
} from "./supernodes";
export { loadRightSide, orderDense, storeSolution, systemResidual } from "./system";
