// Lines and numbers of the text formats.
import { InputError } from "../errors.js";
import { describe } from "../input/values.js";

/** An error at a line, counted from 1. `cause` is one or more whole sentences. */
export function lineError(line: number, cause: string): InputError {
  return new InputError(`Line ${line}: ${cause}`);
}

/** Walks through a text without splitting it. Decoding has made every line end a "\n". */
export class Lines {
  /** The number of the line that `next` returned last. */
  number = 0;
  private position = 0;

  constructor(private readonly text: string) {}

  /** The next line without its end, or undefined after the last. */
  next(): string | undefined {
    const { text, position } = this;
    if (position >= text.length) return undefined;
    const found = text.indexOf("\n", position);
    const end = found < 0 ? text.length : found;
    this.position = end + 1;
    this.number++;
    return text.slice(position, end);
  }
}

/** Runs `read`, and puts the current line before the message of any InputError that it throws. */
export function withLine<T>(line: () => number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? lineError(line(), error.message) : error;
  }
}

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
  if (token.includes(",") && !Number.isNaN(toNumber(token.replace(/[.,]/g, ""))))
    throw new InputError(`${describe(token)} has a decimal comma. Write numbers with a point and no commas.`);
  throw new InputError(`${describe(token)} is not a number.`);
}

/** The same for a coefficient, which must be finite. */
export function parseFinite(token: string): number {
  const value = parseNumber(token);
  if (!Number.isFinite(value)) throw new InputError(`The coefficient ${describe(token)} is not finite.`);
  return value;
}

/** The refusal of a feature, named in the plural, such as "Integer variables". */
export function unsupported(features: string): InputError {
  return new InputError(`${features} are not supported: qpwasm solves continuous problems with linear rows.`);
}
