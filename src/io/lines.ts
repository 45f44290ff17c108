// The lines of the text formats, and errors that name one.
import { InputError } from "../errors.js";
import type { Text } from "./decode.js";
import { requireWithinLimit } from "./limits.js";

const [TAB, LF, CR, SPACE] = [9, 10, 13, 32];
/** Beyond the columns of fixed MPS, more blanks make no difference. */
const LONGEST_INDENTATION = 100;

/** An error at a line, counted from 1. `cause` is one or more whole sentences. */
export function lineError(line: number, cause: string): InputError {
  return new InputError(`Line ${line}: ${cause}`);
}

/** From this length on, V8 makes a substring a view that keeps the whole string alive. */
const SHORTEST_VIEW = 13;

/** A copy of a part of a line, so that keeping a name does not keep the piece of the file that it came from. */
export const detached = (part: string): string => (part.length < SHORTEST_VIEW ? part : ` ${part}`.slice(1));

/** Walks through the lines that are not blank, and holds little more than one of them. They end in LF, CRLF or CR. */
export class Lines {
  /** The number of the line that `next` returned last. */
  number = 0;
  private readonly pieces: Iterator<string, undefined>;
  private buffer = "";
  private position = 0;
  private lineEnds = 0;
  private isAfterCr = false;

  /** If it `wraps`, a long line comes in parts that share its number, cut between words. */
  constructor(
    text: Text,
    private readonly wraps = false,
  ) {
    this.pieces = text.pieces();
  }

  /** The next line without its end, or undefined after the last. */
  next(): string | undefined {
    let length = this.skipBlankLines();
    if (length < 0) return undefined;
    this.number = this.lineEnds + 1;
    for (;;) {
      const { buffer, position } = this;
      let [end, lastBlank] = [position + length, 0];
      for (; end < buffer.length; end++) {
        const code = buffer.charCodeAt(end);
        if (code > SPACE) continue;
        if (code === LF || code === CR) break;
        if (code === SPACE || code === TAB) lastBlank = end;
      }
      length = end - position;
      if (end === buffer.length && this.wraps && lastBlank > 0) return this.take(lastBlank - position);
      requireWithinLimit("line", length);
      if (end < buffer.length || !this.refill()) return this.take(length);
    }
  }

  /** Whether only blank lines are left. It does not read the next line, which may be too long. */
  isAtEnd(): boolean {
    return this.skipBlankLines() < 0;
  }

  /** Moves to the start of a line that is not blank, and returns the length of its indentation, or −1 at the end. */
  private skipBlankLines(): number {
    do {
      const { buffer } = this;
      for (let at = this.position; at < buffer.length; at++) {
        const code = buffer.charCodeAt(at);
        if (code === CR || code === LF) {
          if (code === CR || !this.isAfterCr) this.lineEnds++;
          this.position = at + 1;
        }
        this.isAfterCr = code === CR;
        if (code !== CR && code !== LF && code !== SPACE && code !== TAB) return at - this.position;
      }
      this.position = Math.max(this.position, buffer.length - LONGEST_INDENTATION);
    } while (this.refill());
    return -1;
  }

  private take(length: number): string {
    return this.buffer.slice(this.position, (this.position += length));
  }

  private refill(): boolean {
    const { value } = this.pieces.next();
    if (value === undefined) return false;
    // Exports of fixed width pad with NUL, which would otherwise make a second name of the same look.
    this.buffer = this.buffer.slice(this.position) + value.replaceAll("\0", " ");
    this.position = 0;
    return true;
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

/** The refusal of a feature, named in the plural, such as "Quadratic constraints". */
export function unsupported(features: string): InputError {
  return new InputError(
    `${features} are not supported: qpwasm solves problems with linear rows and one quadratic objective.`,
  );
}
