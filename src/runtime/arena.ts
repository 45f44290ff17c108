import type { Kernels } from "../generated/kernels.js";
import { address, type Indices, type Vector } from "./handles.js";
import type { Block, Heap } from "./heap.js";

/** Arrays share blocks, which grow with the arena from the first size to the second. A larger one has its own. */
const FIRST_BLOCK_BYTES = 4096;
const LARGEST_BLOCK_BYTES = 131072;

/** Up to this many entries, a loop is quicker than a call of `slice`. */
const SHORT_COPY = 40;

/** Arrays and records that are released together. Everything starts as zeros. */
export class Arena {
  readonly kernels: Kernels;
  private readonly blocks: Block[] = [];
  /** Children outlive a release, and can be used again. Parts do not. */
  private children: Arena[] | undefined;
  private parts: Arena[] | undefined;
  private next = 0;
  private end = 0;
  private blockBytes = FIRST_BLOCK_BYTES;

  constructor(readonly heap: Heap) {
    this.kernels = heap.kernels;
  }

  /** The address of `bytes` new bytes, aligned for SIMD. */
  reserve(bytes: number): number {
    const { next } = this;
    // Rounding also turns a count that a kernel gave as a double into a small integer. A double stored in `next` would
    // change the hidden class of every arena, and V8 then fails for good to optimize code that reads the older ones.
    const size = Math.ceil(bytes / 16) * 16 || 16;
    if (size > this.end - next) return this.reserveInNewBlock(size);
    this.next = next + size;
    return next;
  }

  private reserveInNewBlock(size: number): number {
    const { blockBytes } = this;
    const block = this.heap.allocate(Math.max(size, blockBytes));
    this.blocks.push(block);
    this.blockBytes = Math.min(blockBytes + Math.max(2 * size, blockBytes), LARGEST_BLOCK_BYTES) | 0;
    if (size < blockBytes) {
      this.next = block.start + size;
      this.end = block.end;
    }
    return block.start;
  }

  vector(length: number): Vector {
    return this.reserve(8 * length) as unknown as Vector;
  }

  indices(length: number): Indices {
    return this.reserve(4 * length) as unknown as Indices;
  }

  vectorOf(values: ArrayLike<number>): Vector {
    const vector = this.vector(values.length);
    this.heap.f64.set(values, address(vector) / 8);
    return vector;
  }

  indicesOf(values: ArrayLike<number>): Indices {
    const indices = this.indices(values.length);
    this.heap.i32.set(values, address(indices) / 4);
    return indices;
  }

  copyIndices(source: Indices, length: number): Indices {
    const indices = this.indices(length);
    const start = address(source) >>> 2;
    this.heap.i32.copyWithin(address(indices) / 4, start, start + length);
    return indices;
  }

  /** A window on the first entries. It is valid only until the next allocation in any arena. */
  view(vector: Vector, length: number): Float64Array {
    return new Float64Array(this.heap.f64.buffer, address(vector), length);
  }

  /** As `view`, for indices. */
  indexView(indices: Indices, length: number): Int32Array {
    return new Int32Array(this.heap.i32.buffer, address(indices), length);
  }

  /** A copy that does not alias kernel memory. */
  read(vector: Vector, length: number): Float64Array {
    const start = address(vector) >>> 3;
    const { f64 } = this.heap;
    if (length > SHORT_COPY) return f64.slice(start, start + length);
    const copy = new Float64Array(length);
    for (let i = 0; i < length; i++) copy[i] = f64[start + i];
    return copy;
  }

  /** As `read`, into a plain array. A typed one of over eight entries takes a twentieth of a small solve to make. */
  readPlain(vector: Vector, length: number): number[] {
    const start = address(vector) >>> 3;
    const { f64 } = this.heap;
    const copy = new Array<number>(length);
    for (let i = 0; i < length; i++) copy[i] = f64[start + i];
    return copy;
  }

  /** Where the vector starts in `heap.f64`, for loops that copy the caller's data. */
  startOf(vector: Vector): number {
    return address(vector) >>> 3;
  }

  /** As `startOf`, in `heap.i32`. */
  startOfIndices(indices: Indices): number {
    return address(indices) >>> 2;
  }

  get(vector: Vector, i: number): number {
    return this.heap.f64[(address(vector) >>> 3) + i];
  }

  set(vector: Vector, i: number, value: number): void {
    this.heap.f64[(address(vector) >>> 3) + i] = value;
  }

  getIndex(indices: Indices, i: number): number {
    return this.heap.i32[(address(indices) >>> 2) + i];
  }

  setIndex(indices: Indices, i: number, value: number): void {
    this.heap.i32[(address(indices) >>> 2) + i] = value;
  }

  /** Runs `work` with an arena that is released when it returns or throws. This arena stays usable meanwhile. */
  scratch<T>(work: (scratch: Arena) => T): T {
    const scratch = new Arena(this.heap);
    try {
      return work(scratch);
    } finally {
      scratch.release();
    }
  }

  /** An arena that may be released early, and is released with this one at the latest. */
  child(): Arena {
    const child = new Arena(this.heap);
    (this.children ??= []).push(child);
    return child;
  }

  /** Runs a set-up whose memory is kept with this arena's if it returns, and released at once if it throws. */
  attempt<T>(setUp: (arena: Arena) => T): T {
    const child = new Arena(this.heap);
    try {
      const result = setUp(child);
      (this.parts ??= []).push(child);
      return result;
    } catch (error) {
      child.release();
      throw error;
    }
  }

  /** Releases, and lets go of the children too. For an arena that serves as scratch again and again. */
  clear(): void {
    if (this.blocks.length === 0 && !this.children && !this.parts) return;
    this.release();
    this.children = this.parts = undefined;
  }

  release(): void {
    const { children, parts, blocks } = this;
    for (let k = 0; children && k < children.length; k++) children[k].release();
    while (parts?.length) parts.pop()!.release();
    while (blocks.length > 0) this.heap.release(blocks.pop()!);
    this.next = this.end = 0;
    this.blockBytes = FIRST_BLOCK_BYTES;
  }
}
