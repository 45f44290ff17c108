// The nodes that wait. They are taken by least bound while their copies fit in memory, and else depth first.
import type { Indices } from "../../runtime/handles.js";
import type { Branch } from "./branching.js";
import type { Snapshots } from "./snapshots.js";

/** The copies may take this much, and twice as much in a search by depth. Even a phone can spare that. */
const MOST_BYTES = 96 * 2 ** 20;

interface Node extends Branch {
  /** The parent's state. */
  state: Indices;
  /** Of two with one bound, the higher turn goes first. That is the later node, which is nearer to an allowed point. */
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

  /**
   * Keeps a branch of the current state. Returns false if even a search by depth has outgrown the memory.
   * @param last Whether it goes after all others of its bound, so that an endless path cannot starve them.
   */
  add(branch: Branch, last: boolean): boolean {
    if (this.states.bytes > 2 * MOST_BYTES) return false;
    const { crowded } = this;
    const node = branch as Node;
    node.state = this.states.save();
    node.turn = last ? -++this.turns : ++this.turns;
    if (crowded) this.stack.push(node);
    else this.insert(node);
    return true;
  }

  /** The next branch that is still `wanted`, with its parent's state restored. */
  take(wanted: (bound: number) => boolean): Branch | undefined {
    for (let node; (node = this.stack.pop() ?? this.takeLeast());) {
      if (wanted(node.bound)) {
        this.states.restore(node.state);
        return node;
      }
      this.states.discard(node.state);
    }
    return undefined;
  }

  private insert(node: Node): void {
    const { heap } = this;
    let at = heap.length;
    for (let parent; at > 0 && before(node, heap[(parent = (at - 1) >> 1)]); at = parent) heap[at] = heap[parent];
    heap[at] = node;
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
