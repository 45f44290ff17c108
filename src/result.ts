import { sharedClass } from "./errors.js";
import type { Result } from "./types.js";

/** A prototype costs a small solve nothing, where a hidden `toJSON` on each result would cost it 0.3 µs. */
class OwnResult {
  /** `JSON.stringify` would write a typed array as an object. */
  toJSON(): object {
    const listed = (value: unknown): unknown => (ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value);
    return Object.fromEntries(Object.entries(this).map(([field, value]) => [field, listed(value)]));
  }
}

const SharedResult = sharedClass("Result", OwnResult);

/** A result whose fields are still to be set. */
export const blankResult = (): Result => new SharedResult() as unknown as Result;

/** A result with these fields, for one that was copied or read. */
export const resultOf = (fields: Result): Result => Object.assign(blankResult(), fields);
