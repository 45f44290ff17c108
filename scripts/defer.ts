// V8 parses all of a module before it runs any, and a small solve needs a seventh of ours. So Node's entry keeps as code
// what the rehearsal's first scene needs, and carries the rest as text, in chunks that are compiled on first use.
import ts from "typescript";
import { type Deferred, writeSplit } from "./chunks.js";
import { type Part, readParts } from "./parts.js";
import { inAny, inSmallSolves, type Ran, rehearse } from "./rehearse.js";
import { contains, descendants } from "./syntax.js";

/** Code of up to so many characters costs about as much as the call that would fetch it. */
const SHORT = 30;

/** The same for a method, and the one that would stand in for it. */
const STUB = 80;

/** Characters. With 1,000 the calls of the compiler add up, and with 8,000 a larger solve parses much that it never runs. */
const CHUNK = 3000;

/** The fields of an instance get their values in its constructor. */
const runsLater = (node: ts.Node): boolean =>
  ts.isFunctionLike(node) || (ts.isPropertyDeclaration(node) && !node.modifiers);

const runsAtImport = (node: ts.Node): boolean => !ts.findAncestor(node, runsLater);

const callsAtImport = (node: ts.Node): boolean => descendants(node).filter(ts.isCallLikeExpression).some(runsAtImport);

/** No initializer has a side effect, so it does not matter when a name gets its value. */
const declares = ({ node }: Part): boolean =>
  ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node);

/** V8's record can count code after an early `return` as run, but is exact about the start of a function. */
const isUsed = (mention: ts.Node, { node }: Part, ran: Ran): boolean =>
  ran(mention.getStart()) && (!ts.isFunctionDeclaration(node) || ran(node.body!.getStart()));

/** The parts that a scene needs. A variable that changes cannot be handed over, so it stays with all its users. */
function neededIn(ran: Ran, parts: Part[]): Set<Part> {
  const needed = new Set(parts.filter((part) => !declares(part)));
  for (const part of needed) {
    for (const { node, of } of part.mentions)
      if (runsAtImport(node) || isUsed(node, of, ran) || of.changes || of.node.getWidth() <= SHORT) needed.add(of);
    if (part.changes) for (const user of parts) if (user.mentions.some(({ of }) => of === part)) needed.add(user);
  }
  return needed;
}

const anyRan = (node: ts.Node, ran: Ran): boolean =>
  descendants(node).some((inner) => ts.isBlock(inner) && ran(inner.getStart()));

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

/** The pieces of a part that can go into chunks of their own, because nothing in them ran. */
function idlePieces(part: Part, ran: Ran): Part[] {
  const pieces: Part[] = [];
  for (const node of descendants(part.node)) {
    if (!isMovable(node) || !runsAtImport(node.parent)) continue;
    if (pieces.some((piece) => contains(piece.node, node))) continue;
    const mentions = part.mentions.filter((mention) => contains(node, mention.node));
    if (!anyRan(node, ran) && !mentions.some(({ of }) => of.changes)) pieces.push({ node, mentions, changes: false });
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

/**
 * What the same scenes need is one chunk, so that a scene compiles nothing in vain. Whatever such a chunk needs in order
 * to load, more scenes need, so here too loading never goes in a circle.
 */
function groupByScenes(parts: Part[], scenes: ((part: Part) => boolean)[]): Part[][] {
  const groups = new Map<string, Part[]>();
  const others: Part[] = [];
  for (const part of parts) {
    const needs = scenes.map((isNeeded) => isNeeded(part));
    if (needs.includes(true)) groups.set(`${needs}`, [...(groups.get(`${needs}`) ?? []), part]);
    else others.push(part);
  }
  return [...groups.values(), ...cutIntoChunks(others)];
}

export function deferUnrehearsed(bundle: string): Deferred {
  const parts = readParts(bundle);
  const rehearsal = rehearse(bundle);
  const [first, ...others] = Object.values(rehearsal);
  const kept = neededIn(first, parts);
  // A method that has been moved is slower to call. Only the first answer is worth that, and no small solve should pay it.
  const mayMove = (part: Part, node: ts.Node): boolean =>
    ts.isClassExpression(node) || (kept.has(part) && node.getWidth() > STUB && !anyRan(node, inSmallSolves(rehearsal)));
  const piecesOf = (part: Part): Part[] => idlePieces(part, first).filter(({ node }) => mayMove(part, node));
  const pieces = new Map(parts.map((part) => [part, piecesOf(part)]));
  const scenes = others.map((ran) => {
    const needed = neededIn(ran, parts);
    return (part: Part): boolean => (pieces.has(part) ? needed.has(part) : anyRan(part.node, ran));
  });
  const moved = parts.flatMap((part) => [...(kept.has(part) ? [] : [part]), ...pieces.get(part)!]);
  return writeSplit({
    kept: parts.filter((part) => kept.has(part)),
    pieces,
    chunks: groupByScenes(moved, scenes),
    ran: inAny([first, ...others]),
  });
}
