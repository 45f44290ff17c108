// A small dense solve takes less time than setting one up. So the set-up of each shape is kept, and a later problem of
// that shape, in whatever form, is read straight into it.
import type { Problem } from "../../generated/kernels.js";
import { mayBeDense } from "../../input/matrix.js";
import { type ProblemOutline, Room } from "../../input/problem.js";
import { Arena } from "../../runtime/arena.js";
import type { Heap } from "../../runtime/heap.js";
import type { Options } from "../../types.js";
import { Clock } from "./clock.js";
import { Session } from "./session.js";
import { Shortcut } from "./shortcut.js";

/** Of P and A together, in one workspace and in all. An entry takes about 50 bytes once the methods are set up. */
const MOST_ENTRIES = 200_000;
const MOST_KEPT = 500_000;
/** What a workspace takes whatever its size, in entries. */
const OVERHEAD = 1000;

const entriesOf = (n: number, m: number): number => (n + 1) * (n + m) + OVERHEAD;

export class Workspace {
  readonly clock = new Clock();
  /** While it is, a solve that starts inside `onProgress` does without it. */
  busy = false;
  private session: Session | undefined;
  private shortcut: Shortcut | undefined;

  constructor(
    readonly arena: Arena,
    readonly room: Room,
  ) {}

  /** Whether the kept set-up serves, or the problem needs one of its own. */
  holds(problem: Problem, options: Options): boolean {
    return problem === this.room.problem && !options.presolve;
  }

  /** There is none after a P that was not definite, since the next is likely the same. */
  keptShortcut(): Shortcut | undefined {
    if (this.session?.hessian.knownDefinite === false) return undefined;
    return (this.shortcut ??= this.arena.attempt((own) => new Shortcut(own, this.room.problem)));
  }

  /** With the room's new values. */
  keptSession(options: Options): Session {
    this.session?.reload(true, false);
    return (this.session ??= this.arena.attempt((own) => new Session(own, this.room.problem, options, this.clock)));
  }
}

class Shelf {
  /** By shape, oldest first. */
  private readonly workspaces = new Map<number, Workspace>();
  private entries = 0;

  constructor(private readonly heap: Heap) {}

  find(n: number, m: number): Workspace {
    const key = (((n + m) * (n + m + 1)) >>> 1) + n;
    return this.workspaces.get(key) ?? this.add(key, n, m);
  }

  private add(key: number, n: number, m: number): Workspace {
    for (const [oldKey, { busy, arena, room }] of this.workspaces) {
      if (this.entries + entriesOf(n, m) <= MOST_KEPT) break;
      if (busy) continue;
      arena.release();
      this.workspaces.delete(oldKey);
      this.entries -= entriesOf(room.problem.n, room.problem.m);
    }
    const arena = new Arena(this.heap);
    const room = arena.attempt((own) => new Room(own, n, m));
    const workspace = new Workspace(arena, room);
    this.workspaces.set(key, workspace);
    this.entries += entriesOf(n, m);
    return workspace;
  }
}

/** They go with their heap, if that is dropped. */
const shelves = new WeakMap<Heap, Shelf>();

/** The workspace for a problem that is small and may be dense. It is `busy` until the caller says otherwise. */
export function takeWorkspace(heap: Heap, { P, A, triangle }: ProblemOutline): Workspace | undefined {
  if (entriesOf(A.cols, A.rows) > MOST_ENTRIES || !mayBeDense(P, triangle) || !mayBeDense(A)) return undefined;
  let shelf = shelves.get(heap);
  if (!shelf) shelves.set(heap, (shelf = new Shelf(heap)));
  const workspace = shelf.find(A.cols, A.rows);
  if (workspace.busy) return undefined;
  workspace.busy = true;
  return workspace;
}
