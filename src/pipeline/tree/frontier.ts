// The nodes that wait. They are taken by least bound while their copies fit in memory, and else depth first.
import type { Indices } from "../../runtime/handles.js";
import type { Branch } from "./branching.js";
import type { Snapshots } from "./snapshots.js";

const MOST_BYTES = 96 * 2 ** 20;

interface Node extends Branch {
  /** The parent's state. */
  state: Indices;
  /** Of two with one bound, the later goes first. */
  turn: number;
}

const before = (a: Node, b: Node): boolean => a.bound < b.bound || (a.bound === b.bound && a.turn > b.turn);

export class Frontier {
  private readonly heap: Node[] = [];
  private readonly stack: Node[] = [];
  private turns = 0;

  constructor(private readonly states: Snapshots) {}

  /** Whether new nodes must be taken first. */
  get crowded(): boolean {
    return this.states.bytes > MOST_BYTES || this.stack.length > 0;
  }

  get bound(): number {
    return this.stack.reduce((least, { bound }) => Math.min(least, bound), this.heap[0]?.bound ?? Infinity);
  }

  /** Keeps a branch of the current state. Returns false if even a search by depth has outgrown the memory. */
  add(branch: Branch): boolean {
    if (this.states.bytes > 2 * MOST_BYTES) return false;
    const { heap, crowded } = this;
    const node = branch as Node;
    node.state = this.states.save();
    node.turn = this.turns++;
    if (crowded) return this.stack.push(node) > 0;
    let at = heap.length;
    for (let parent; at > 0 && before(node, heap[(parent = (at - 1) >> 1)]); at = parent) heap[at] = heap[parent];
    heap[at] = node;
    return true;
  }

  /** The next branch that is still `wanted`, with its parent's state restored. */
  take(wanted: (bound: number) => boolean): Branch | undefined {
    for (let node; (node = this.stack.pop() ?? this.takeLeast());) {
      if (wanted(node.bound)) return (this.states.restore(node.state), node);
      this.states.discard(node.state);
    }
    return undefined;
  }

  private takeLeast(): Node | undefined {
    const { heap } = this;
    const [least, last] = [heap[0], heap.pop()!];
    let at = 0;
    for (let child; (child = 2 * at + 1) < heap.length; at = child) {
      if (child + 1 < heap.length && before(heap[child + 1], heap[child])) child++;
      if (!before(heap[child], last)) break;
      heap[at] = heap[child];
    }
    if (heap.length > 0) heap[at] = last;
    return least;
  }
}
