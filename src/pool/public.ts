export { InputError, OutOfMemoryError } from "../errors.js";
export { WorkerError } from "./errors.js";
export type * from "./types.js";
