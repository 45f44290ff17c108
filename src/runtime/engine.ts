import { Arena } from "./arena.js";
import { Heap, type Instance } from "./heap.js";

/** Memory never shrinks, so an instance that has used more than this is dropped once idle, for the collector. */
const KEPT_BYTES = 256 * 2 ** 20;

/** One build of the kernels. Solves share an instance, because making one costs more than a small solve. */
export class Engine {
  private heap: Heap | undefined;

  constructor(
    private readonly instantiate: () => Instance,
    private readonly limitBytes: number,
  ) {}

  open(): Arena {
    this.heap ??= new Heap(this.instantiate(), this.limitBytes);
    return new Arena(this.heap);
  }

  close(arena: Arena): void {
    arena.release();
    if (this.heap?.idle && this.heap.peakBytes > KEPT_BYTES) this.heap = undefined;
  }

  /** Runs `work` in an arena that is closed when it returns or throws. */
  run<T>(work: (arena: Arena) => T): T {
    const arena = this.open();
    try {
      return work(arena);
    } finally {
      this.close(arena);
    }
  }
}
