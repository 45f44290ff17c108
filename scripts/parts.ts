// Reads a bundle as a list of its top-level parts, each with the names of others that it mentions.
import ts from "typescript";
import { descendants, isAssigned, readBundle } from "./syntax.js";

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

export function readParts(bundle: string): Part[] {
  const { source, declarations } = readBundle(bundle);
  const parts = source.statements
    .flatMap<ts.Node>((node) => (ts.isVariableStatement(node) ? node.declarationList.declarations : node))
    .map((node): Part => ({ node, mentions: [], changes: false }));
  const byNode = new Map<ts.Node | undefined, Part>(parts.map((part) => [part.node, part]));
  for (const part of parts) {
    for (const node of descendants(part.node).filter(ts.isIdentifier)) {
      const declaration = declarations.get(node);
      const isPattern = declaration && ts.isBindingElement(declaration);
      const of = byNode.get(isPattern ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration);
      if (!of) continue;
      part.mentions.push({ node, of });
      of.changes ||= isAssigned(node);
    }
  }
  return parts;
}
