// One pass over JSON text ahead of `JSON.parse`, which has no limits of its own and ends the process when the heap is full.
import { LIMITS, type Limit, requireWithinLimit } from "./limits.js";

/** The fields of a document that may be long: a matrix, or a vector with the limit on its length. */
export type BulkFields = ReadonlyMap<string, "matrix" | "variables" | "rows">;

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT, LETTER_I, LETTER_N] =
  Array.from('"\\,:[]{}IN', (character) => character.charCodeAt(0));

/** What Python writes for the numbers that JSON lacks, and what `JSON.parse` takes for them. */
const BARE_WORDS = new Map([
  [LETTER_I, ["Infinity", "1e999"]],
  [LETTER_N, ["NaN", '"NaN"']],
]);

/** The position of the quote that ends the string which opens at `start`. */
function stringEnd(text: string, start: number): number {
  let at = start + 1;
  for (let code; at < text.length && (code = text.charCodeAt(at)) !== QUOTE;) at += code === BACKSLASH ? 2 : 1;
  return at;
}

/** Counts the values of a document against the limits, as they begin. */
class Tally {
  private depth = 0;
  private field: "matrix" | Limit | undefined;
  private isListOfRows = false;
  /** The values so far in the field, and one level further in. */
  private items = 0;
  private entries = 0;
  private otherValues = 0;

  constructor(private readonly bulk: BulkFields) {}

  key(text: string, start: number, end: number): void {
    if (this.depth !== 1) return this.other();
    this.field = this.bulk.get(text.slice(start + 1, end));
    this.items = this.entries = 0;
  }

  open(isList: boolean): void {
    requireWithinLimit("depth", ++this.depth);
    if (this.depth === 2) this.isListOfRows = isList;
    if (!isList || this.depth !== 3 || this.field !== "matrix") this.other();
  }

  close(): void {
    this.depth--;
  }

  comma(): void {
    const { depth, field } = this;
    if (!field || depth < 2 || depth > (field === "matrix" ? 3 : 2)) this.other();
    else if (depth === 2) requireWithinLimit(field === "matrix" ? "rows" : field, ++this.items + 1);
    // A sparse matrix has up to three lists, each as long as its entries.
    else if (++this.entries >= LIMITS.entries)
      requireWithinLimit("entries", this.entries / (this.isListOfRows ? 1 : 3));
  }

  private other(): void {
    requireWithinLimit("otherValues", ++this.otherValues);
  }
}

/** A part costs more memory than its characters, so parts are joined once there are this many. */
const PARTS_AT_ONCE = 4096;

/** The text with its bare words replaced. */
class Rewriter {
  private done = "";
  private parts: string[] = [];
  private position = 0;

  constructor(private readonly text: string) {}

  replace(at: number, [word, replacement]: string[]): void {
    if (!this.text.startsWith(word, at)) return;
    this.parts.push(this.text.slice(this.position, at), replacement);
    this.position = at + word.length;
    if (this.parts.length < PARTS_AT_ONCE) return;
    this.done += this.parts.join("");
    this.parts = [];
  }

  finish(): string {
    return this.done + this.parts.join("") + this.text.slice(this.position);
  }
}

/** Refuses what is past the limits, and returns the text in strict JSON with the same lines. Syntax is not checked. */
export function scanJson(text: string, bulk: BulkFields): string {
  const [tally, rewriter] = [new Tally(bulk), new Rewriter(text)];
  for (let at = 0, start = 0, end = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === COMMA) tally.comma();
    else if (code === QUOTE) at = end = stringEnd(text, (start = at));
    else if (code < COLON) continue;
    else if (code === COLON) tally.key(text, start, end);
    else if (code === OPEN_LIST || code === OPEN_OBJECT) tally.open(code === OPEN_LIST);
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) tally.close();
    else if (code === LETTER_I || code === LETTER_N) rewriter.replace(at, BARE_WORDS.get(code)!);
  }
  return rewriter.finish();
}
