// What qpwasm/io exports on every platform.
export { InputError } from "../errors.js";
export type { Format } from "./detect.js";
export { type FormatOptions, formatProblem, type WritableFormat } from "./format.js";
export { LIMITS } from "./limits.js";
export { type ParsedProblem, type ParseOptions, parseProblem } from "./parse.js";
export { formatResult, parseResult } from "./result.js";
