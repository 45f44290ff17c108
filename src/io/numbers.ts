// The numbers of the text formats.
import { InputError } from "../errors.js";
import { describe } from "../input/values.js";

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i;
const INFINITY = /^[+-]?inf(?:inity)?$/i;

/** A decimal number with an E or D exponent, or ±inf or ±infinity. NaN for anything else. */
export function toNumber(token: string): number {
  if (DECIMAL.test(token)) {
    const value = Number(token);
    return Number.isNaN(value) ? Number(token.replace(/d/i, "e")) : value;
  }
  if (INFINITY.test(token)) return token[0] === "-" ? -Infinity : Infinity;
  return NaN;
}

/** A number that may be infinite. The InputError has no line: see `withLine`. */
export function parseNumber(token: string): number {
  const value = toNumber(token);
  if (!Number.isNaN(value)) return value;
  if (/^[+-]?[\d.]*,[\d.,]*(?:[ed][+-]?\d+)?$/i.test(token) && /\d/.test(token))
    throw new InputError(`${describe(token)} has a decimal comma. Write numbers with a point and no commas.`);
  throw new InputError(`${describe(token)} is not a number.`);
}

/** The same for a coefficient, which must be finite. */
export function parseFinite(token: string): number {
  const value = parseNumber(token);
  if (!Number.isFinite(value)) throw new InputError(`The coefficient ${describe(token)} is not finite.`);
  return value;
}
