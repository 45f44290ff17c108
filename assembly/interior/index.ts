export {
  aimOutliers,
  aimProducts,
  meanProduct,
  newtonRightSide,
  newtonShift,
  recoverStep,
  takeNewtonStep,
  weighSides,
} from "./newton";
export {
  farkasReach,
  leanToward,
  markHeldSides,
  listSides,
  measureInterior,
  publishInterior,
  startingSystem,
  startInterior,
} from "./sides";
