// The tokens of a CPLEX LP file. Line ends separate them like blanks; a token only remembers its line.
import { InputError } from "../../errors.js";
import { describe } from "../../input/values.js";
import type { Text } from "../decode.js";
import { Lines } from "../lines.js";
import { parseNumber } from "../numbers.js";

interface Token {
  kind: "name" | "number" | "relation" | "mark" | "eof";
  /** A relation is "<", ">" or "=". */
  text: string;
  value: number;
  line: number;
  startsLine: boolean;
  /** The last comment between the token before and this one, from its backslash on. */
  comment: string;
}

/** It takes in a decimal comma, so that the error can name it. */
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?:,\d[\d.,]*)?/y;
/** Gurobi's names may hold a pair of brackets, as in x[1,2]. */
const NAME = /[^\s\d.+\-*^:<>=[\]/\\][^\s+\-*^:<>=[\]\\]*(?:\[[^\s[\]\\^*]{0,255}\][^\s+\-*^:<>=[\]\\]*){0,16}/y;
const RELATION = /<=|=<|>=|=>|==|[<>=]/y;
const MARK = /->|[+\-*^:[\]/]/y;

export class Tokens {
  /** The line of the token taken last. */
  line = 1;
  private readonly lines: Lines;
  /** The line that is being scanned. */
  private text = "";
  private position = 0;
  private lastLine = 0;
  private readonly ahead: Token[] = [];

  constructor(text: Text) {
    this.lines = new Lines(text, true);
  }

  peek(distance = 0): Token {
    while (this.ahead.length <= distance) this.ahead.push(this.scan());
    return this.ahead[distance];
  }

  take(): Token {
    this.line = this.peek().line;
    return this.ahead.shift()!;
  }

  sees(mark: string, distance = 0): boolean {
    const { kind, text } = this.peek(distance);
    return kind === "mark" && text === mark;
  }

  skip(mark: string): boolean {
    return this.sees(mark) && this.take() !== undefined;
  }

  /** Takes the next token, as the one that should have been `wanted`. */
  unexpected(wanted: string): InputError {
    const { kind, text } = this.take();
    return new InputError(
      kind === "eof"
        ? `The file is cut off: it ends where ${wanted} should follow.`
        : `Expected ${wanted}, but found ${describe(text)}.`,
    );
  }

  /** Moves to the next token, and returns the last comment on the way. At the end, `text` is empty. */
  private skipBlanks(): string {
    let comment = "";
    for (let commentLine = 0; ;) {
      const { text, lines } = this;
      for (; this.position < text.length && lines.number !== commentLine; this.position++) {
        const character = text[this.position];
        if (character === "\\") [comment, commentLine] = [text.slice(this.position).trimEnd(), lines.number];
        else if (character !== " " && character.trim() !== "") return comment;
      }
      this.text = this.nextLine();
      this.position = 0;
      if (this.text === "") return comment;
    }
  }

  private nextLine(): string {
    try {
      return this.lines.next() ?? "";
    } catch (error) {
      this.line = this.lines.number;
      throw error;
    }
  }

  private match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.position);
    return pattern.test(this.text) ? this.text.slice(start, (this.position = pattern.lastIndex)) : undefined;
  }

  private scan(): Token {
    const comment = this.skipBlanks();
    const ended = this.text === "";
    const line = ended ? Math.max(this.lastLine, 1) : this.lines.number;
    const token: Token = { kind: "eof", text: "", value: 0, line, startsLine: ended || line > this.lastLine, comment };
    this.lastLine = line;
    if (ended) return token;
    let text: string | undefined;
    if ((text = this.match(NAME))) token.kind = "name";
    else if ((text = this.match(MARK))) token.kind = "mark";
    else if ((text = this.match(NUMBER))) {
      token.kind = "number";
      token.value = Number(text);
      if (Number.isNaN(token.value)) {
        this.line = line;
        parseNumber(text); // Throws, and says what is wrong.
      }
    } else if ((text = this.match(RELATION))) {
      token.kind = "relation";
      text = text.includes("<") ? "<" : text.includes(">") ? ">" : "=";
    } else {
      this.line = line;
      throw new InputError(`A name cannot start with ${describe(this.text[this.position])}.`);
    }
    token.text = text;
    return token;
  }
}
