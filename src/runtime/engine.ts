import { Arena } from "./arena.js";
import { Heap, type Instance } from "./heap.js";

/** Memory never shrinks, so an instance that has used more than this is dropped once idle, for the collector. */
const KEPT_BYTES = 256 * 2 ** 20;

/** One build of the kernels. Solves share an instance, because making one costs more than a small solve. */
export class Engine {
  private heap: Heap | undefined;
  private users = 0;

  constructor(
    private readonly instantiate: () => Instance,
    private readonly limitBytes: number,
  ) {}

  /** The heap, which stays until the matching `leave`. */
  enter(): Heap {
    this.heap ??= new Heap(this.instantiate(), this.limitBytes);
    this.users++;
    return this.heap;
  }

  leave(): void {
    if (--this.users === 0 && this.heap!.peakBytes > KEPT_BYTES) this.heap = undefined;
  }

  open(): Arena {
    return new Arena(this.enter());
  }

  close(arena: Arena): void {
    arena.release();
    this.leave();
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
