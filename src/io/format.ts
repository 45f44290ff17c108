import { InputError } from "../errors.js";
import { describe } from "../input/values.js";
import type { ProblemInput } from "../types.js";
import { formatJsonProblem } from "./json.js";
import { formatLp } from "./lp/write.js";
import { toModel } from "./model.js";
import { formatMps } from "./mps/write.js";

export type WritableFormat = "mps" | "lp" | "json";

export interface FormatOptions {
  /** "json" by default. */
  format?: WritableFormat;
  /** `console.warn` by default. */
  onWarning?: (message: string) => void;
}

/** The text of a file that reads back to the same doubles. Only JSON can hold soft rows, and any limit on nonzeros. */
export function formatProblem(
  problem: ProblemInput,
  formatOrOptions?: WritableFormat | FormatOptions,
  options?: Omit<FormatOptions, "format">,
): string {
  const given = typeof formatOrOptions === "object" ? formatOrOptions : { format: formatOrOptions };
  const { format = "json", onWarning = console.warn }: FormatOptions = { ...options, ...given };
  if (format !== "json" && format !== "mps" && format !== "lp")
    throw new InputError(`format is ${describe(format)}, but must be "mps", "lp" or "json".`);
  const model = toModel(problem);
  if (format === "json") return formatJsonProblem(model);
  const soft = model.penalty.findIndex(Number.isFinite);
  if (soft >= 0) {
    const row = describe(model.rowNames?.[soft] ?? soft);
    throw new InputError(
      `Row ${row} has a penalty, and ${format.toUpperCase()} has no soft rows. Write JSON instead or, from a Model, use toProblem({ softRows: false }).`,
    );
  }
  const limit = model.cardinality.findIndex(({ atMost }) => atMost !== 1);
  if (limit >= 0) {
    throw new InputError(
      `cardinality[${limit}] allows ${model.cardinality[limit].atMost} nonzeros, and ${format.toUpperCase()} can only state a limit of one. Write JSON instead.`,
    );
  }
  return (format === "mps" ? formatMps : formatLp)(model, onWarning);
}
