// Where jobs wait. A job is written once, into memory that the workers share, and stays there until it is done: so it
// costs one copy, and can be sent again if its worker dies. Without shared memory, sending it is a second copy.
import { type Packet, Writer } from "./packet.js";

export const CAN_SHARE_MEMORY = typeof SharedArrayBuffer === "function";

/** A slab is one tape that many jobs share. This holds a full group of small ones. */
const SLAB_BYTES = 2 ** 20;
/** Slabs are used again, because the collector does not count shared memory and would let it pile up. */
const MOST_SPARE = 64;

export class Slabs {
  readonly writer = new Writer((length) => this.open(length));
  /** How many jobs each slab holds; the one being written counts one more. */
  private readonly users = new Map<Float64Array, number>();
  private readonly spare: Float64Array[] = [];
  private current: Float64Array | undefined;

  /** What the writer has written, which is kept until `release`. */
  take(): Packet {
    const packet = this.writer.take();
    if (packet.tape === this.current) this.count(packet.tape, 1);
    else this.writer.letGo();
    return packet;
  }

  release({ tape }: Packet): void {
    if (this.users.has(tape)) this.count(tape, -1);
  }

  clear(): void {
    this.users.clear();
    this.spare.length = 0;
    this.current = undefined;
    this.writer.letGo();
  }

  private count(slab: Float64Array, change: number): void {
    const users = (this.users.get(slab) ?? 0) + change;
    if (users > 0) return void this.users.set(slab, users);
    this.users.delete(slab);
    if (this.spare.length < MOST_SPARE) this.spare.push(slab);
  }

  /** A job too large for a slab gets ordinary memory of its own. */
  private open(length: number): Float64Array {
    const last = this.current;
    const Memory = CAN_SHARE_MEMORY ? SharedArrayBuffer : ArrayBuffer;
    this.current = 8 * length > SLAB_BYTES ? undefined : (this.spare.pop() ?? new Float64Array(new Memory(SLAB_BYTES)));
    if (this.current) this.count(this.current, 1);
    if (last) this.count(last, -1);
    return this.current ?? new Float64Array(2 * length);
  }
}
