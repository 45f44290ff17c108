import { Indices } from "../pointer";

/** A binary heap of vertices, the greatest gain first. Each array has room for every vertex. */
@unmanaged
export class GainQueue {
  readonly vertices: Indices;
  /** The gain of each entry of `vertices`. */
  readonly gains: Indices;
  /** Where each queued vertex is. */
  readonly slot: Indices;
  size: i32;

  push(v: i32, gain: i32): void {
    this.siftUp(this.size++, v, gain);
  }

  raise(v: i32, amount: i32): void {
    const at = this.slot[v];
    this.siftUp(at, v, this.gains[at] + amount);
  }

  pop(): i32 {
    const gains = this.gains,
      top = this.vertices[0],
      size = --this.size,
      gain = gains[size];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      child += i32(gains[child + 1] > gains[child]) & i32(child + 1 < size);
      if (gains[child] < gain) break;
      this.put(at, this.vertices[child], gains[child]);
      at = child;
    }
    this.put(at, this.vertices[size], gain);
    return top;
  }

  /** A vertex rises past others of equal gain, so that moves follow one another along the separator. */
  private siftUp(at: i32, v: i32, gain: i32): void {
    while (at > 0) {
      const above = (at - 1) >> 1;
      if (this.gains[above] > gain) break;
      this.put(at, this.vertices[above], this.gains[above]);
      at = above;
    }
    this.put(at, v, gain);
  }

  @inline private put(at: i32, v: i32, gain: i32): void {
    this.vertices[at] = v;
    this.gains[at] = gain;
    this.slot[v] = at;
  }
}
