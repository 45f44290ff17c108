// Writes a bundle in which some parts are text, and each mention of one of those is a call that compiles it.
import ts from "typescript";
import type { Mention, Part } from "./parts.js";
import type { Ran } from "./rehearse.js";
import { contains, descendants, type Edit, edited } from "./syntax.js";

export interface Split {
  /** The parts that stay code, in their order. */
  kept: Part[];
  /** What has been taken out of a part, and is in a chunk. */
  pieces: Map<Part, Part[]>;
  chunks: Part[][];
  ran: Ran;
}

export interface Deferred {
  /** It calls `laterText(k)`, `laterBytes(k)` and `laterBuiltIn(name)`, which scripts/carry.ts supplies. */
  code: string;
  /** Pairs of a name in the code and the name to export it by. */
  exported: [string, string][];
  /** A chunk is a line of JSON with the names that it is given and their places in `given`, then a function's body. */
  texts: string[];
  binaries: Buffer[];
}

/**
 * `later(k)` gives the values of chunk k. `Function` makes code in the caller's realm, as Jest needs. Under
 * --disallow-code-generation-from-strings it throws, and node:vm does not. Terser makes no names as long as these.
 */
const loader = (given: string[]): string => `const laterValues=[];
const later=k=>laterValues[k]??=laterRun(laterText(k));
function laterRun(text){
let run,given=[${given}],cut=text.indexOf("\\n"),head=JSON.parse(text.slice(0,cut)),body=text.slice(cut);
try{run=Function(...head[0],body)}catch{run=laterBuiltIn("vm").compileFunction(body,head[0])}
return run(...head[1].map(k=>given[k]))}`;

/** The literal in `Buffer.from("…", "base64")`, if the node is such a call. */
function base64In(node: ts.Node): string | undefined {
  if (!ts.isCallExpression(node) || node.expression.getText() !== "Buffer.from") return undefined;
  const [text, encoding] = node.arguments.map((argument) => (ts.isStringLiteral(argument) ? argument.text : undefined));
  return encoding === "base64" ? text : undefined;
}

const namesOf = (mentions: Mention[]): string[] => [...new Set(mentions.map(({ node }) => node.text))];

class Writer {
  /** For each chunk, the expressions whose values others fetch. */
  private readonly values: string[][];
  private readonly binaries: Buffer[] = [];

  constructor(private readonly split: Split) {
    this.values = split.chunks.map(() => []);
  }

  /** −1 for a part that is kept. */
  private chunkOf(part: Part): number {
    return this.split.chunks.findIndex((chunk) => chunk.includes(part));
  }

  private fetch(part: Part, value: string): string {
    const k = this.chunkOf(part);
    if (!this.values[k].includes(value)) this.values[k].push(value);
    return `later(${k})[${this.values[k].indexOf(value)}]`;
  }

  private isFetched({ of }: Mention, user: Part): boolean {
    return ![-1, this.chunkOf(user)].includes(this.chunkOf(of));
  }

  /** A method that passes its calls on, or a getter in place of an entry of a table. */
  private stub(piece: Part): Edit {
    const { node } = piece;
    if (ts.isMethodDeclaration(node)) {
      const name = node.name.getText();
      return [node, `${name}(){return ${this.fetch(piece, `{${this.text(piece)}}.${name}`)}.apply(this,arguments)}`];
    }
    const entry = node.parent as ts.PropertyAssignment;
    return [entry, `get ${entry.name.getText()}(){return ${this.fetch(piece, this.text(piece))}}`];
  }

  private text(part: Part): string {
    const stubs = (this.split.pieces.get(part) ?? []).map((piece) => this.stub(piece));
    const isLeft = (node: ts.Node): boolean => !stubs.some(([moved]) => contains(moved, node));
    const fetches = part.mentions
      .filter((mention) => this.isFetched(mention, part) && isLeft(mention.node))
      .map(({ node, of }): Edit => {
        const key = ts.isShorthandPropertyAssignment(node.parent) ? `${node.text}:` : "";
        return [node, `${key}(${node.text}??=${this.fetch(of, node.text)})`];
      });
    const binaries = descendants(part.node).flatMap((node): Edit[] => {
      const base64 = isLeft(node) && base64In(node);
      return base64 ? [[node, `laterBytes(${this.binaries.push(Buffer.from(base64, "base64")) - 1})`]] : [];
    });
    return edited(part.node, [...stubs, ...fetches, ...binaries]);
  }

  private code(parts: Part[]): string {
    const fetched = namesOf(parts.flatMap((part) => part.mentions.filter((mention) => this.isFetched(mention, part))));
    const [first, others] = [fetched.length ? [`var ${fetched};`] : [], [] as string[]];
    for (const part of parts) {
      const { node } = part;
      // A function in parentheses is compiled as it is parsed, where any other is parsed again on its first call.
      if (ts.isFunctionDeclaration(node) && this.split.ran(node.body!.getStart()))
        first.push(`const ${node.name!.text}=(${this.text(part)});`);
      // V8 takes a variable of a module to change unless it is a `const`.
      else if (ts.isVariableDeclaration(node))
        others.push(`${node.initializer && !part.changes ? "const" : "var"} ${this.text(part)};`);
      else if (ts.isSourceFile(node.parent) && !ts.isExportDeclaration(node)) others.push(this.text(part));
    }
    return [...first, ...others].join("\n");
  }

  /** The loader's own functions, and the names of kept parts that the chunk mentions. */
  private given(chunk: Part[]): string[] {
    const ofKept = chunk.flatMap(({ mentions }) => mentions.filter(({ of }) => this.chunkOf(of) < 0));
    return ["later", "laterBytes", ...namesOf(ofKept)];
  }

  write(): Deferred {
    const { kept, chunks } = this.split;
    const [main, ...codes] = [kept, ...chunks].map((parts) => this.code(parts));
    const all = this.given(chunks.flat());
    const texts = chunks.map((chunk, k) => {
      const names = this.given(chunk);
      const head = JSON.stringify([names, names.map((name) => all.indexOf(name))]);
      return `${head}\n"use strict";${codes[k]}\nreturn[${this.values[k].join(",\n")}]`;
    });
    const exported = kept
      .flatMap(({ node }) => descendants(node).filter(ts.isExportSpecifier))
      .map(({ name, propertyName = name }): [string, string] => [propertyName.text, name.text]);
    return { code: `${loader(all)}\n${main}`, exported, texts, binaries: this.binaries };
  }
}

export const writeSplit = (split: Split): Deferred => new Writer(split).write();
