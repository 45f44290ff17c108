// A small dense solve takes less time than setting one up. So the set-up of the last few shapes is kept, and a problem
// of such a shape is read straight into it.
import { type DenseShape, emptyDenseProblem } from "../../input/dense.js";
import { Arena } from "../../runtime/arena.js";
import type { Engine } from "../../runtime/engine.js";
import type { Heap } from "../../runtime/heap.js";
import type { Problem } from "../../generated/kernels.js";
import { Clock } from "./clock.js";
import type { Session } from "./session.js";

const KEPT = 8;

export interface Workspace {
  readonly arena: Arena;
  readonly problem: Problem;
  readonly clock: Clock;
  session: Session | undefined;
}

/** Least recently used first. They go with their heap, if that is dropped. */
const shelves = new WeakMap<Heap, Workspace[]>();

function shelfOf(heap: Heap): Workspace[] {
  let shelf = shelves.get(heap);
  if (!shelf) shelves.set(heap, (shelf = []));
  return shelf;
}

/** Takes a workspace off the shelf, so that a solve started inside `onProgress` gets another. */
export function takeWorkspace(engine: Engine, { n, m }: DenseShape): Workspace {
  const heap = engine.enter();
  const shelf = shelfOf(heap);
  for (let k = shelf.length - 1; k >= 0; k--) {
    const { problem } = shelf[k];
    if (problem.n === n && problem.m === m) return k === shelf.length - 1 ? shelf.pop()! : shelf.splice(k, 1)[0];
  }
  const arena = new Arena(heap);
  try {
    return { arena, problem: emptyDenseProblem(arena, n, m), clock: new Clock(), session: undefined };
  } catch (error) {
    engine.close(arena);
    throw error;
  }
}

export function returnWorkspace(engine: Engine, workspace: Workspace): void {
  const shelf = shelfOf(workspace.arena.heap);
  shelf.push(workspace);
  if (shelf.length > KEPT) shelf.shift()!.arena.release();
  engine.leave();
}
