// The CPLEX LP format, with what Gurobi, GLPK and Pyomo add to it.
import { InputError } from "../../errors.js";
import { describe } from "../../input/values.js";
import { ModelBuilder } from "../builder.js";
import type { Text } from "../decode.js";
import { unsupported, withLine } from "../lines.js";
import { constantIn, UPPER_SIDE } from "./comments.js";
import { isInfinity, peekKeyword, type Section, takeKeyword } from "./keywords.js";
import { Tokens } from "./tokens.js";

/** Takes one linear term. */
type Sink = (variable: number, coefficient: number) => void;

class LpReader {
  private readonly tokens: Tokens;

  constructor(
    text: Text,
    private readonly builder: ModelBuilder,
  ) {
    this.tokens = new Tokens(text);
  }

  read(): void {
    withLine(
      () => this.tokens.line,
      () => {
        const sense = takeKeyword(this.tokens);
        if (sense !== "minimize" && sense !== "maximize") throw this.tokens.unexpected('"Minimize" or "Maximize"');
        this.builder.maximize = sense === "maximize";
        if (this.tokens.peek().text === "multi" && this.tokens.peek(2).text === "objectives")
          throw unsupported("Several objectives");
        this.readLabel();
        this.builder.offset = this.readExpression((j, value) => this.builder.addCost(j, value), true);
        this.builder.offset += constantIn(this.tokens.peek().comment);
        for (let section; (section = takeKeyword(this.tokens)) !== "end";) this.readSection(section);
        if (this.tokens.peek().kind !== "eof") throw this.tokens.unexpected('nothing after "End"');
      },
    );
  }

  private readSection(section: Section | undefined): void {
    const { tokens } = this;
    if (!section)
      throw tokens.unexpected(tokens.peek().kind === "eof" ? '"End"' : 'a sign or a keyword such as "Subject To"');
    if (section === "minimize" || section === "maximize") throw unsupported("Several objectives");
    while (!this.atSectionEnd()) {
      if (section === "rows") this.readRow();
      else if (section === "bounds") this.readBound();
      else if (section === "sets") this.readSetEntry();
      else if (section === "integer" || section === "binary" || section === "semicontinuous")
        this.builder.mark(this.readVariable(), section);
      else {
        tokens.take();
        throw unsupported("General constraints");
      }
    }
  }

  private atSectionEnd(): boolean {
    return this.tokens.peek().kind === "eof" || peekKeyword(this.tokens) !== undefined;
  }

  private readLabel(): string | undefined {
    const { tokens } = this;
    if (!tokens.sees(":", 1) || !/^(name|number)$/.test(tokens.peek().kind)) return undefined;
    const { text } = tokens.take();
    tokens.take();
    return text;
  }

  /** The product of the signs ahead, or 0 if there is none. */
  private readSigns(): number {
    for (let sign = 0; ;) {
      if (this.tokens.skip("+")) sign ||= 1;
      else if (this.tokens.skip("-")) sign = -(sign || 1);
      else return sign;
    }
  }

  private readVariable(): number {
    if (this.tokens.peek().kind !== "name") throw this.tokens.unexpected("a variable");
    return this.builder.variable(this.tokens.take().text);
  }

  private readCoefficient(): number | undefined {
    if (this.tokens.peek().kind !== "number") return undefined;
    const { text, value } = this.tokens.take();
    if (!Number.isFinite(value)) throw new InputError(`The coefficient ${describe(text)} is not finite.`);
    return value;
  }

  /** After a number: whether a variable follows, and not the next label or keyword. */
  private variableFollows(): boolean {
    const { tokens } = this;
    const { kind, startsLine } = tokens.peek();
    return kind === "name" && !tokens.sees(":", 1) && !(startsLine && peekKeyword(tokens));
  }

  /** Returns the sum of the constants. */
  private readExpression(sink: Sink, isObjective: boolean): number {
    const { tokens } = this;
    let constant = 0;
    for (let first = true; ; first = false) {
      const signs = this.readSigns();
      if (signs === 0 && (!first || this.atSectionEnd() || tokens.peek().kind === "relation")) return constant;
      const sign = signs || 1;
      const coefficient = this.readCoefficient();
      if (tokens.skip("[")) {
        if (!isObjective) throw unsupported("Quadratic constraints");
        this.readQuadratic(sign * (coefficient ?? 1));
      } else if (coefficient !== undefined && !tokens.skip("*") && !this.variableFollows())
        constant += sign * coefficient;
      else {
        sink(this.readVariable(), sign * (coefficient ?? 1));
        if (!tokens.skip("^") && !tokens.skip("*")) continue;
        throw isObjective
          ? new InputError("Quadratic terms go in brackets: [ x ^ 2 + 2 x * y ] / 2.")
          : unsupported("Quadratic constraints");
      }
    }
  }

  private readQuadratic(factor: number): void {
    const { tokens } = this;
    for (let first = true; !tokens.skip("]"); first = false) {
      const sign = this.readSigns();
      if (sign === 0 && !first) throw tokens.unexpected('a sign or "]"');
      const coefficient = this.readCoefficient();
      if (coefficient !== undefined) tokens.skip("*");
      const i = this.readVariable();
      let j = i;
      if (tokens.skip("*")) j = this.readVariable();
      else if (!tokens.skip("^")) throw tokens.unexpected('"^ 2" or "*"');
      else this.takeTwo("the exponent 2");
      this.builder.addHessian(i, j, factor * (sign || 1) * (coefficient ?? 1) * (i === j ? 1 : 0.5));
    }
    // Solvers differ on what the brackets mean without it.
    if (!tokens.skip("/")) throw tokens.unexpected('"/ 2" after the brackets');
    this.takeTwo('2 after "/"');
  }

  private takeTwo(wanted: string): void {
    if (this.tokens.peek().value !== 2) throw this.tokens.unexpected(wanted);
    this.tokens.take();
  }

  /** Whether a signed number or infinity comes next, and then a relation. */
  private seesLeftSide(): boolean {
    const { tokens } = this;
    const at = Number(tokens.sees("+") || tokens.sees("-"));
    const { kind, text } = tokens.peek(at);
    return (kind === "number" || isInfinity(text)) && tokens.peek(at + 1).kind === "relation";
  }

  private readSide(): number {
    const sign = this.readSigns() || 1;
    const { kind, text, value } = this.tokens.peek();
    if (kind !== "number" && !isInfinity(text)) throw this.tokens.unexpected("a number");
    this.tokens.take();
    return sign * (kind === "number" ? value : Infinity);
  }

  /** Reads `[side relation] middle [relation side]`. A side that is not given is undefined. */
  private readComparison(readMiddle: () => void): [number | undefined, number | undefined] {
    const { tokens } = this;
    const left = this.seesLeftSide() ? { side: this.readSide(), relation: tokens.take().text } : undefined;
    readMiddle();
    const right =
      tokens.peek().kind === "relation" ? { relation: tokens.take().text, side: this.readSide() } : undefined;
    if (left && right && (left.relation !== right.relation || left.relation === "=")) {
      throw new InputError("A range needs <= on both sides, or >= on both.");
    }
    const end = (onLeft: string, onRight: string): number | undefined =>
      left && left.relation !== onRight ? left.side : right && right.relation !== onLeft ? right.side : undefined;
    return [end("<", ">"), end(">", "<")];
  }

  private readRow(): void {
    const { tokens, builder } = this;
    const isUpperSide = tokens.peek().comment === UPPER_SIDE;
    const row = builder.addRow(this.readLabel());
    let constant = 0;
    const [lower, upper] = this.readComparison(() => {
      constant = this.readExpression((j, value) => value !== 0 && builder.addEntry(row, j, value), false);
    });
    if (lower === undefined && upper === undefined) throw tokens.unexpected("a sign, <=, >= or =");
    if (tokens.skip("->")) throw unsupported("Indicator constraints");
    if (!tokens.peek().startsLine && !tokens.sees(":", 1) && !this.atSectionEnd()) {
      throw tokens.unexpected("a new line: a row's right side is one number");
    }
    builder.setSides(row, (lower ?? -Infinity) - constant, (upper ?? Infinity) - constant);
    if (isUpperSide) builder.joinLastRows();
  }

  /** Reads `[label:] S1::`, which opens a set, or a member `variable: weight`. */
  private readSetEntry(): void {
    const { tokens, builder } = this;
    if (tokens.sees(":", 3) && tokens.sees(":", 4) && tokens.peek(2).kind === "name") this.readLabel();
    if (tokens.sees(":", 1) && tokens.sees(":", 2)) {
      if (!/^S\d$/i.test(tokens.peek().text)) throw tokens.unexpected('"S1"');
      builder.openSet(this.readLabel()!);
      tokens.take();
      return;
    }
    builder.addToSet(this.readVariable());
    if (!tokens.skip(":")) throw tokens.unexpected('":" and a weight');
    this.readSide();
  }

  private readBound(): void {
    const { tokens, builder } = this;
    let j = 0;
    let [lower, upper] = this.readComparison(() => void (j = this.readVariable()));
    if (lower === undefined && upper === undefined) {
      if (!/^free$/i.test(tokens.peek().text)) throw tokens.unexpected('<=, >=, = or "free"');
      tokens.take();
      [lower, upper] = [-Infinity, Infinity];
    }
    if (lower !== undefined) builder.setLower(j, lower);
    if (upper !== undefined) builder.setUpper(j, upper);
  }
}

export function parseLp(text: Text): ModelBuilder {
  const builder = new ModelBuilder();
  new LpReader(text, builder).read();
  return builder;
}
