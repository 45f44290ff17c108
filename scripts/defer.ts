// V8 parses all of a module before it runs any, and a small solve needs a fifth of ours. So Node's entry keeps as code
// what the rehearsal needs, and carries the rest as strings, in chunks that are compiled on first use.
import { writeFileSync } from "node:fs";
import ts from "typescript";
import { writeSplit } from "./chunks.js";
import { contains, descendants, type Part, readParts } from "./parts.js";
import { type Ran, rehearse } from "./rehearse.js";

/** Code of up to so many characters costs about as much as the call that would fetch it. */
const SHORT = 80;

/** Characters. With 1,000 the calls of the compiler add up, and with 8,000 a larger solve parses much that it never runs. */
const CHUNK = 3000;

const runsAtImport = (node: ts.Node): boolean => !ts.findAncestor(node, ts.isFunctionLike);

const callsAtImport = (node: ts.Node): boolean => descendants(node).filter(ts.isCallLikeExpression).some(runsAtImport);

/** Whether the part only declares a name, and calls nothing to do so. Then it does not matter when that happens. */
function isInert({ node }: Part): boolean {
  const declares = ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node);
  return declares && !callsAtImport(node);
}

/** The parts that must stay code. A variable that changes cannot be handed over, so it stays with all its users. */
function chooseKept(parts: Part[], ran: Ran): Part[] {
  const kept = new Set(parts.filter((part) => !isInert(part)));
  for (const part of kept) {
    for (const { node, of } of part.mentions)
      if (runsAtImport(node) || ran(node.getStart()) || of.changes || of.node.getWidth() <= SHORT) kept.add(of);
    if (part.changes) for (const user of parts) if (user.mentions.some(({ of }) => of === part)) kept.add(user);
  }
  return parts.filter((part) => kept.has(part));
}

/** Whether it is a method that means the same outside its class, or a class that is an entry of a table. */
function isMovable(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isClassExpression(node)) return ts.isPropertyAssignment(parent) && !callsAtImport(node);
  if (!ts.isMethodDeclaration(node) || !ts.isClassLike(parent) || node.modifiers || !ts.isIdentifier(node.name))
    return false;
  return !descendants(node).some(
    (inner) =>
      inner.kind === ts.SyntaxKind.SuperKeyword ||
      ts.isPrivateIdentifier(inner) ||
      (ts.isIdentifier(inner) && inner.text === parent.name?.text),
  );
}

/** The pieces of a kept part that can go into chunks, because nothing in them ran. */
function idlePieces(part: Part, ran: Ran): Part[] {
  const pieces: Part[] = [];
  for (const node of descendants(part.node)) {
    if (node.getWidth() <= SHORT || !isMovable(node) || !runsAtImport(node.parent)) continue;
    if (pieces.some((piece) => contains(piece.node, node))) continue;
    const mentions = part.mentions.filter((mention) => contains(node, mention.node));
    const isIdle = !descendants(node).some((inner) => ts.isBlock(inner) && ran(inner.getStart()));
    if (isIdle && !mentions.some(({ of }) => of.changes)) pieces.push({ node, mentions, changes: false });
  }
  return pieces;
}

/**
 * Cuts the parts, in their order, into chunks. No cut separates a variable that changes from its users. Nor does a chunk
 * need a later one in order to load, so that loading never goes in a circle.
 */
function cutIntoChunks(parts: Part[]): Part[][] {
  const tiedTo = parts.map((_, k) => k);
  parts.forEach(({ mentions }, user) => {
    for (const { node, of } of mentions) {
      const owner = parts.indexOf(of);
      const [first, last] = [Math.min(user, owner), Math.max(user, owner)];
      if (of.changes || (owner > user && runsAtImport(node))) tiedTo[first] = Math.max(tiedTo[first], last);
    }
  });
  const chunks: Part[][] = [];
  let [size, tiedUpTo] = [Infinity, -1];
  parts.forEach((part, k) => {
    size += part.node.getWidth();
    if (size > CHUNK && k > tiedUpTo) {
      chunks.push([]);
      size = part.node.getWidth();
    }
    chunks.at(-1)!.push(part);
    tiedUpTo = Math.max(tiedUpTo, tiedTo[k]);
  });
  return chunks;
}

export function deferUnrehearsed(bundle: string): void {
  const parts = readParts(bundle);
  const ran = rehearse(bundle);
  const kept = new Map(chooseKept(parts, ran).map((part) => [part, idlePieces(part, ran)]));
  const chunks = cutIntoChunks(parts.flatMap((part) => kept.get(part) ?? part));
  writeFileSync(bundle, writeSplit({ kept, chunks, ran }));
}
