export { confineBySlopes, proveBound } from "./bound";
export { packMixing, sweepMixing } from "./diagonal";
export { confine, propagate } from "./domain";
export {
  boundInBox,
  confineByOptimality,
  descendInBox,
  frameNode,
  loadUnderestimator,
  lossAt,
  raiseDiagonal,
} from "./landscape";
export { assembleBasisMatrix, loadCurvature, seedSimplex } from "./load";
export { runSimplex, startSimplex } from "./simplex";
