import { InputError } from "../errors.js";
import { describe } from "../input/values.js";
import type { Problem } from "../types.js";
import type { ModelBuilder } from "./builder.js";
import { decode } from "./decode.js";
import { detectFormat, type Format } from "./detect.js";
import { parseJsonProblem } from "./json.js";
import { parseLp } from "./lp/read.js";
import { parseMps } from "./mps/read.js";
import { parseQplib } from "./qplib.js";

export interface ParseOptions {
  /** By default the content tells. */
  format?: Format;
  onWarning?: (message: string) => void;
}

export interface ParsedProblem extends Problem {
  /** Present if there are any, and no `onWarning` took them. */
  warnings?: string[];
}

function finish(builder: ModelBuilder, onWarning: ParseOptions["onWarning"]): ParsedProblem {
  const problem = builder.finish();
  const { warnings } = builder;
  if (!onWarning) return warnings.length > 0 ? { ...problem, warnings } : problem;
  for (const message of warnings) onWarning(message);
  return problem;
}

/** Reads MPS, QPS, CPLEX LP, QPLIB or JSON, from text or from plain or gzipped bytes. */
export function parseProblem(input: string | Uint8Array, options?: ParseOptions): ParsedProblem {
  const text = decode(input);
  const format = options?.format ?? detectFormat(text);
  switch (format) {
    case "json":
      return parseJsonProblem(text);
    case "qplib":
      return parseQplib(text);
    case "mps":
      return finish(parseMps(text), options?.onWarning);
    case "lp":
      return finish(parseLp(text), options?.onWarning);
    default:
      throw new InputError(`format is ${describe(format)}, but must be "mps", "lp", "qplib" or "json".`);
  }
}
