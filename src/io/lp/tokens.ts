// The tokens of a CPLEX LP file. Line ends separate them like blanks; a token only remembers its line.
import { InputError } from "../../errors.js";
import { describe } from "../../input/values.js";
import { parseNumber } from "../lines.js";

interface Token {
  kind: "name" | "number" | "relation" | "mark" | "eof";
  /** A relation is "<", ">" or "=". */
  text: string;
  value: number;
  line: number;
  startsLine: boolean;
}

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?:,\d[\d.,]*)?/y;
/** Gurobi's names may hold a pair of brackets, as in x[1,2]. */
const NAME = /[^\s\d.+\-*^:<>=[\]/\\][^\s+\-*^:<>=[\]\\]*(?:\[[^\s[\]\\^*]{0,255}\][^\s+\-*^:<>=[\]\\]*){0,16}/y;
const RELATION = /<=|=<|>=|=>|==|[<>=]/y;
const MARK = /->|[+\-*^:[\]/]/y;

export class Tokens {
  /** The line of the token taken last. */
  line = 1;
  private position = 0;
  private scanLine = 1;
  private lastLine = 0;
  private readonly ahead: Token[] = [];

  constructor(private readonly text: string) {}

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

  private skipBlanks(): void {
    const { text } = this;
    for (; this.position < text.length; this.position++) {
      const character = text[this.position];
      if (character === "\\") {
        const end = text.indexOf("\n", this.position);
        this.position = (end < 0 ? text.length : end) - 1;
      } else if (character === "\n") this.scanLine++;
      else if (character !== " " && character.trim() !== "") return;
    }
  }

  private match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.position);
    return pattern.test(this.text) ? this.text.slice(start, (this.position = pattern.lastIndex)) : undefined;
  }

  private scan(): Token {
    this.skipBlanks();
    const ended = this.position >= this.text.length;
    const line = ended ? Math.max(this.lastLine, 1) : this.scanLine;
    const token: Token = { kind: "eof", text: "", value: 0, line, startsLine: ended || line > this.lastLine };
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
        parseNumber(text);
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
