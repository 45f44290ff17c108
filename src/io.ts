export { InputError } from "./errors.js";
export type { Format } from "./io/detect.js";
export { readProblem } from "./io/file.js";
export { type FormatOptions, formatProblem, type WritableFormat } from "./io/format.js";
export { LIMITS } from "./io/limits.js";
export { type ParsedProblem, type ParseOptions, parseProblem } from "./io/parse.js";
export { formatResult, parseResult } from "./io/result.js";
