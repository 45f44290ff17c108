import { OutOfMemoryError } from "../../errors.js";
import { resultOf } from "../../result.js";
import { type BatchResult, STATUSES } from "../../types.js";

/** A batch's result, with each status as its place in `STATUSES`. */
export interface Answers extends Omit<BatchResult, "status"> {
  codes: Uint8Array;
}

/** Zeros, which say `optimal`. */
export function newAnswers(count: number, n: number, m: number): Answers {
  try {
    const [x, y, z, objective] = [n, m, n, 1].map((length) => new Float64Array(count * length));
    return { codes: new Uint8Array(count), x, y, z, objective };
  } catch {
    throw new OutOfMemoryError(8 * count * (2 * n + m + 1), Infinity);
  }
}

export function batchResult({ codes, ...numbers }: Answers): BatchResult {
  const status = new Array<BatchResult["status"][number]>(codes.length).fill(STATUSES[0]);
  for (let k = 0; k < codes.length; k++) if (codes[k] > 0) status[k] = STATUSES[codes[k]];
  return resultOf({ status, ...numbers });
}
