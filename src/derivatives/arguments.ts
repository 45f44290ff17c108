// Reading the argument of `derivative` or `gradient`.
import { InputError } from "../errors.js";
import { adviceOn } from "../input/spelling.js";
import { describe, isRecord, listOf, notFinite } from "../input/values.js";

export function readFields(call: string, source: unknown, known: readonly string[]): Record<string, unknown> {
  if (!isRecord(source))
    throw new InputError(`${call} got ${describe(source)}, but takes an object with any of ${known.join(", ")}.`);
  for (const key in source) {
    // So that a gradient can serve as a direction, and a derivative as a gradient.
    if (known.includes(key) || key === "differentiable") continue;
    throw new InputError(`${call} has no field ${describe(key)}. ${adviceOn(key, known)}`);
  }
  return source;
}

export function readNumber(field: string, source: unknown): number {
  if (source === undefined || source === null) return 0;
  if (!Number.isFinite(source)) throw notFinite(field, source);
  return source as number;
}

/** An array, or one number for every entry. What is absent or `null` is 0. */
export function readRates(field: string, source: unknown, length: number, each: "variable" | "row"): Float64Array {
  const rates = new Float64Array(length);
  if (typeof source !== "object" || source === null) return rates.fill(readNumber(field, source));
  const list = listOf(field, source, length, `one for each ${each}`);
  for (let k = 0; k < length; k++) {
    const rate = list[k];
    if (Number.isFinite(rate)) rates[k] = rate as number;
    else if (rate !== null) throw notFinite(`${field}[${k}]`, rate);
  }
  return rates;
}
