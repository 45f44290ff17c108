import { sharedClass } from "./errors.js";
import type { Result } from "./types.js";

/** `JSON.stringify` would write a typed array as an object. */
function listed(value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([field, entry]) => [field, listed(entry)]));
}

/** A prototype costs a small solve nothing, where a hidden `toJSON` on each result would cost it 0.3 µs. */
class OwnResult {
  toJSON(): unknown {
    return listed(this);
  }
}

const SharedResult = sharedClass("Result", OwnResult);

/** A result whose fields are still to be set. */
export const blankResult = (): Result => new SharedResult() as unknown as Result;

/** A result of any kind with these fields: a solve's that was copied or read, a batch's, or a derivative. */
export const resultOf = <Fields extends object>(fields: Fields): Fields => Object.assign(new SharedResult(), fields);
