// Reads a bundle as a list of its top-level parts, each with the names of others that it mentions.
import ts from "typescript";

/** One variable, or any other statement. */
export interface Part {
  node: ts.Node;
  mentions: Mention[];
  /** Whether anything assigns to a name that it declares. */
  changes: boolean;
}

export interface Mention {
  node: ts.Identifier;
  /** The part that declares the name. */
  of: Part;
}

/** The node and all within it, in the order of the text. */
export function descendants(node: ts.Node, found: ts.Node[] = []): ts.Node[] {
  found.push(node);
  node.forEachChild((child) => void descendants(child, found));
  return found;
}

export const contains = (outer: ts.Node, inner: ts.Node): boolean => outer.pos <= inner.pos && inner.end <= outer.end;

/** As opposed to the name of a property, of a label or in a declaration. */
function isUse(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isExportSpecifier(parent)) return node === (parent.propertyName ?? parent.name);
  const { name, propertyName, label } = parent as { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
  return ts.isShorthandPropertyAssignment(parent) || ![name, propertyName, label].includes(node);
}

/** Whether the expression is written to, alone or within a pattern. */
function isAssigned(node: ts.Node): boolean {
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

export function readParts(bundle: string): Part[] {
  const program = ts.createProgram([bundle], { allowJs: true, noLib: true, noResolve: true, types: [] });
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(bundle)!;
  const parts = source.statements
    .flatMap<ts.Node>((node) => (ts.isVariableStatement(node) ? node.declarationList.declarations : node))
    .map((node): Part => ({ node, mentions: [], changes: false }));
  for (const part of parts) {
    for (const node of descendants(part.node).filter(isUse)) {
      const [here, atTop] = [node, source].map((at) => checker.resolveName(node.text, at, ts.SymbolFlags.Value, false));
      const declaration = here === atTop && here?.valueDeclaration;
      if (!declaration) continue;
      const of = parts.find((other) => contains(other.node, declaration))!;
      part.mentions.push({ node, of });
      of.changes ||= isAssigned(node);
    }
  }
  return parts;
}
