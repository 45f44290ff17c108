import { InputError } from "../errors.js";

/** The largest file that is read. */
export const LIMITS = Object.freeze({
  /** After unpacking. */
  bytes: 2 ** 28,
  variables: 5e6,
  rows: 5e6,
  /** For A and P each. */
  entries: 5e7,
  /** The characters in a line of MPS or QPLIB, or in a word of LP. */
  line: 2 ** 20,
  /** Of arrays and objects in JSON. */
  depth: 200,
  /** What a JSON file holds besides its vectors and matrices. */
  otherValues: 1e6,
  /** The parts of a gzip file that was packed piece by piece. */
  gzipMembers: 2 ** 16,
});

export type Limit = keyof typeof LIMITS;

const UNITS: Partial<Record<Limit, string>> = {
  line: "characters in a line",
  depth: "levels of nesting",
  otherValues: "values outside the vectors and matrices",
  gzipMembers: "gzip members",
};

export function requireWithinLimit(what: Limit, count: number): void {
  if (count > LIMITS[what])
    throw new InputError(`The file is too large: the limit is ${LIMITS[what]} ${UNITS[what] ?? what}.`);
}
