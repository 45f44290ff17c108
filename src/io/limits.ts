import { InputError } from "../errors.js";

/** The largest file that is read. Bytes are counted after unpacking, entries for A and P each. */
export const LIMITS = Object.freeze({ bytes: 2 ** 28, variables: 5e6, rows: 5e6, entries: 5e7 });

export function requireWithinLimit(what: keyof typeof LIMITS, count: number): void {
  if (count > LIMITS[what]) throw new InputError(`The file is too large: the limit is ${LIMITS[what]} ${what}.`);
}
