// What the host may call. The build reads the signatures and writes their types to src/generated/kernels.ts.
export {
  addScaled,
  clear,
  combine,
  copy,
  copyIfChanged,
  divideEntries,
  dot,
  fill,
  maxAbs,
  multiplyEntries,
  project,
  scale,
  takeMagnitudes,
} from "./vector";
export * from "./active";
export * from "./batch";
export * from "./check";
export * from "./cholesky";
export * from "./condensed";
export * from "./dual";
export * from "./interior";
export * from "./lagrangian";
export * from "./model";
export * from "./nullspace";
export * from "./reflective";
export * from "./tree";
export { denseLdlEntries, densePanelWidth, factorDensePanel } from "./dense/ldl";
export { addTransposeProduct, productWorkspace } from "./dense/multiply";
export { fillRandom } from "./random";
export { haveSamePattern, times, transposeTimes } from "./matrix";
export { listDiagonals, stripWidth } from "./strips";
export * from "./ordering";

/** Adds 64 KiB pages; negative on failure. It is a kernel because only the JavaScript build can replace its views. */
export function growMemory(pages: i32): i32 {
  return memory.grow(pages);
}
