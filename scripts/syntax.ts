// Reading and editing a bundle by its syntax tree.
import ts from "typescript";

/** The node and all within it, in the order of the text. */
export function descendants(node: ts.Node, found: ts.Node[] = []): ts.Node[] {
  found.push(node);
  node.forEachChild((child) => void descendants(child, found));
  return found;
}

export const contains = (outer: ts.ReadonlyTextRange, inner: ts.Node): boolean =>
  outer.pos <= inner.pos && inner.end <= outer.end;

/** As opposed to the name of a property, of a label or in a declaration. */
function isUse(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isExportSpecifier(parent)) return node === (parent.propertyName ?? parent.name);
  const { name, propertyName, label } = parent as { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
  return ts.isShorthandPropertyAssignment(parent) || ![name, propertyName, label].includes(node);
}

/** Whether the expression is written to, alone or within a pattern. */
export function isAssigned(node: ts.Node): boolean {
  const { parent } = node;
  const { FirstAssignment, LastAssignment, PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return node === parent.left && kind >= FirstAssignment && kind <= LastAssignment;
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
    return parent.operator === PlusPlusToken || parent.operator === MinusMinusToken;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return node === parent.initializer;
  const patterns = [ts.isArrayLiteralExpression, ts.isSpreadElement, ts.isObjectLiteralExpression];
  return [...patterns, ts.isObjectLiteralElementLike].some((is) => is(parent)) && isAssigned(parent);
}

/** The bundle, and the declaration of each use of a name in it. Globals are left out. */
export function readBundle(file: string): { source: ts.SourceFile; declarations: Map<ts.Node, ts.Node> } {
  const program = ts.createProgram([file], { allowJs: true, noLib: true, noResolve: true, types: [] });
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(file)!;
  const declarations = new Map<ts.Node, ts.Node>();
  for (const use of descendants(source).filter(isUse)) {
    const declaration = checker.resolveName(use.text, use, ts.SymbolFlags.Value, false)?.valueDeclaration;
    if (declaration) declarations.set(use, declaration);
  }
  return { source, declarations };
}

/** Text in place of a node. */
export type Edit = [ts.Node, string];

export function edited(whole: ts.Node, edits: Edit[]): string {
  const { text } = whole.getSourceFile();
  let [written, from] = ["", whole.getStart()];
  for (const [node, replacement] of edits.toSorted(([a], [b]) => a.pos - b.pos)) {
    written += text.slice(from, node.getStart()) + replacement;
    from = node.end;
  }
  return written + text.slice(from, whole.end);
}
