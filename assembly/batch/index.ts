export { solveItems } from "./items";
