export { countRangeEntries, setDenseAside } from "./numbering";
export { loadQuotientGraph } from "./quotient-load";
export { eliminateByDegree } from "./minimum-degree";
export { growEliminationTree, postorderTree } from "./tree";
export { countLeaves, startColumnCounts, sumColumnCounts } from "./counts";
