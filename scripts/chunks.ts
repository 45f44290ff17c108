// Writes a bundle in which some parts are strings, and each mention of one of those is a call that compiles it.
import ts from "typescript";
import { contains, descendants, type Mention, type Part } from "./parts.js";
import type { Ran } from "./rehearse.js";

export interface Split {
  /** The parts that stay code, in their order, each with its pieces that are in chunks. */
  kept: Map<Part, Part[]>;
  chunks: Part[][];
  ran: Ran;
}

/**
 * `later(k)` gives the values of chunk k. `Function` makes code in the caller's realm, as Jest needs. Under
 * --disallow-code-generation-from-strings it throws, and node:vm does not. Terser makes no names as long as these.
 */
const LOADER = `import{compileFunction}from"node:vm";
const laterValues=[];
const later=k=>laterValues[k]??=laterChunks[k]();
function laterRun(given,body){
let run,names=Object.keys(given);
try{run=Function(...names,body)}catch{run=compileFunction(body,names)}
return run(...Object.values(given))}`;

/** Text in place of a node. */
type Edit = [ts.Node, string];

function edited(whole: ts.Node, edits: Edit[]): string {
  const { text } = whole.getSourceFile();
  let [written, from] = ["", whole.getStart()];
  for (const [node, replacement] of edits.toSorted(([a], [b]) => a.pos - b.pos)) {
    written += text.slice(from, node.getStart()) + replacement;
    from = node.end;
  }
  return written + text.slice(from, whole.end);
}

const namesOf = (mentions: Mention[]): string[] => [...new Set(mentions.map(({ node }) => node.text))];

class Writer {
  /** For each chunk, the expressions whose values others fetch. */
  private readonly values: string[][];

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
    const stubs = (this.split.kept.get(part) ?? []).map((piece) => this.stub(piece));
    const fetches = part.mentions
      .filter((mention) => this.isFetched(mention, part) && !stubs.some(([moved]) => contains(moved, mention.node)))
      .map(({ node, of }): Edit => {
        const key = ts.isShorthandPropertyAssignment(node.parent) ? `${node.text}:` : "";
        return [node, `${key}(${node.text}??=${this.fetch(of, node.text)})`];
      });
    return edited(part.node, [...stubs, ...fetches]);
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
      else if (ts.isSourceFile(node.parent)) others.push(this.text(part));
    }
    return [...first, ...others].join("\n");
  }

  /** The string lies in a function, where V8 passes over it without making a copy. Mere data need no string. */
  private loader(chunk: Part[], code: string, values: string[]): string {
    const body = `${code}\nreturn[${values.join(",\n")}]`;
    if (!chunk.some(({ node }) => descendants(node).some(ts.isFunctionLike))) return `function(){\n${body}}`;
    const given = namesOf(chunk.flatMap(({ mentions }) => mentions.filter(({ of }) => this.chunkOf(of) < 0)));
    return `function(){return laterRun({${["later", ...given]}},\n${JSON.stringify(`"use strict";${body}`)}\n)}`;
  }

  write(): string {
    const { kept, chunks } = this.split;
    const [main, ...codes] = [[...kept.keys()], ...chunks].map((parts) => this.code(parts));
    const loaders = chunks.map((chunk, k) => this.loader(chunk, codes[k], this.values[k]));
    return `${LOADER}\nconst laterChunks=[${loaders.join(",\n")}];\n${main}\n`;
  }
}

export const writeSplit = (split: Split): string => new Writer(split).write();
