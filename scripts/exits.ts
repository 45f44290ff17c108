// A function that a small solve runs often ends in code that it does not run, such as the wording of an error. This
// makes each such exit a function of its own, which scripts/defer.ts can then leave out.
import ts from "typescript";
import type { Ran } from "./rehearse.js";
import { contains, descendants, type Edit, edited, isAssigned, readBundle } from "./syntax.js";

/** Up to so many characters, the call would cost about as much as the code. */
const SHORT = 90;

const { AwaitExpression, BreakStatement, ContinueStatement, PrivateIdentifier } = ts.SyntaxKind;
const { SuperKeyword, ThisKeyword, YieldExpression } = ts.SyntaxKind;
const TIED = [
  AwaitExpression,
  BreakStatement,
  ContinueStatement,
  PrivateIdentifier,
  SuperKeyword,
  ThisKeyword,
  YieldExpression,
];

/** Whether the node would mean something else in another function. */
const isTied = (node: ts.Node): boolean =>
  TIED.includes(node.kind) || (ts.isIdentifier(node) && node.text === "arguments");

const leaves = (node: ts.Node): boolean => ts.isReturnStatement(node) || ts.isThrowStatement(node);

/** The statements from `first` to the end of its block, if the function ends with them. */
function exitFrom(first: ts.Node): ts.Node[] | undefined {
  const { parent } = first;
  if (!ts.isBlock(parent)) return leaves(first) ? [first] : undefined;
  const rest = parent.statements.filter(({ pos }) => pos >= first.pos);
  return ts.isFunctionLike(parent.parent) || leaves(rest.at(-1)!) ? rest : undefined;
}

class Exits {
  private readonly source: ts.SourceFile;
  private readonly declarations: Map<ts.Node, ts.Node>;
  private readonly changing: Set<ts.Node>;
  private readonly calls: Edit[] = [];
  private readonly functions: string[] = [];

  constructor(
    bundle: string,
    private readonly ran: Ran,
  ) {
    ({ source: this.source, declarations: this.declarations } = readBundle(bundle));
    this.changing = new Set([...this.declarations].filter(([use]) => isAssigned(use)).map(([, declared]) => declared));
  }

  /** The locals that the exit takes from its function, if each has its value for good and the function takes none back. */
  private parametersOf(exit: ts.TextRange, owner: ts.Node): string[] | undefined {
    const names = new Set<string>();
    for (const use of descendants(owner)) {
      const declared = this.declarations.get(use);
      if (!declared || !contains(owner, declared) || declared === owner) continue;
      if (contains(exit, use) === contains(exit, declared)) continue;
      if (declared.pos >= exit.pos || this.changing.has(declared)) return undefined;
      names.add(use.getText());
    }
    return [...names];
  }

  /** Returns where the exit ends, if there is one to take. */
  private take(first: ts.Node, owner: ts.Node): number | undefined {
    const statements = exitFrom(first);
    if (ts.findAncestor(first, ts.isFunctionLike) !== owner) return undefined;
    if (!statements || statements.some((node) => descendants(node).some(isTied))) return undefined;
    const exit = { pos: first.pos, end: statements.at(-1)!.end };
    const parameters = exit.end - exit.pos > SHORT && this.parametersOf(exit, owner);
    if (!parameters) return undefined;
    const call = `exit${this.functions.length}(${parameters})`;
    this.functions.push(`function ${call}{${this.source.text.slice(exit.pos, exit.end)}}`);
    this.calls.push(...statements.map((node): Edit => [node, node === first ? `return ${call};` : ""]));
    return exit.end;
  }

  write(): string {
    for (const owner of this.source.statements.filter(ts.isFunctionDeclaration)) {
      if (!this.ran(owner.body!.getStart())) continue;
      let takenUpTo = 0;
      for (const node of descendants(owner.body!).filter(ts.isStatement))
        if (node.pos >= takenUpTo && !this.ran(node.getStart())) takenUpTo = this.take(node, owner) ?? takenUpTo;
    }
    return [edited(this.source, this.calls), ...this.functions].join("\n");
  }
}

export const withExitsApart = (bundle: string, ran: Ran): string => new Exits(bundle, ran).write();
