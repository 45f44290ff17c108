export { readProblem } from "./io/file.js";
