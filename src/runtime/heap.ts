import { OutOfMemoryError } from "../errors.js";
import type { Kernels } from "../generated/kernels.js";
import type { Ref } from "./handles.js";

const PAGE_BYTES = 65536;
/** Below this lie the null address and the compiler's own constants. */
const FIRST_ADDRESS = 16384;
/** A kernel's last SIMD load may reach past an array by less than this. */
const OVERREAD = 16;

/** One instance of the kernels, as either build exports it. */
export type Instance = Kernels & { readonly memory: { readonly buffer: ArrayBuffer } };

export interface Block {
  start: number;
  end: number;
}

/** The memory of one instance, handed out in blocks. The views are replaced whenever it grows, so keep none. */
export class Heap {
  bytes!: Uint8Array;
  i32!: Int32Array;
  u32!: Uint32Array;
  f64!: Float64Array;
  /** On shared memory: where its helper threads wait, and how many threads the present solve may use. */
  crew: { ref: Ref<"Crew">; threads: number } | undefined;
  /** Everything from here up is free. */
  private top = FIRST_ADDRESS;
  /** Everything from here up has never been handed out, so it is still zero and costs no physical memory. */
  private untouched = FIRST_ADDRESS;
  /** Free blocks below `top`, ascending, no two adjacent. */
  private readonly gaps: Block[] = [];

  constructor(
    readonly kernels: Instance,
    private readonly limitBytes: number,
  ) {
    this.makeViews();
  }

  /** The bytes in blocks that have not been released. */
  usedBytes = 0;

  /** The most memory that was ever in use at once, gaps included. */
  get peakBytes(): number {
    return this.untouched;
  }

  /** A block of zeros; `size` is a multiple of 16. */
  allocate(size: number): Block {
    const start = this.takeGap(size) ?? this.takeTop(size);
    const end = start + size;
    this.f64.fill(0, start / 8, Math.min(end, this.untouched) / 8);
    this.untouched = Math.max(this.untouched, end);
    this.usedBytes += size;
    return { start, end };
  }

  release({ start, end }: Block): void {
    const { gaps } = this;
    this.usedBytes -= end - start;
    let at = gaps.length;
    while (at > 0 && gaps[at - 1].start > start) at--;
    if (at < gaps.length && gaps[at].start === end) end = gaps.splice(at, 1)[0].end;
    if (at > 0 && gaps[at - 1].end === start) start = gaps.splice(--at, 1)[0].start;
    if (end === this.top) this.top = start;
    else gaps.splice(at, 0, { start, end });
  }

  private takeGap(size: number): number | undefined {
    const { gaps } = this;
    for (let at = 0; at < gaps.length; at++) {
      const { start, end } = gaps[at];
      if (end - start < size) continue;
      if (end - start === size) gaps.splice(at, 1);
      else gaps[at].start += size;
      return start;
    }
    return undefined;
  }

  private takeTop(size: number): number {
    const start = this.top;
    if (start + size + OVERREAD > this.bytes.length) this.grow(start + size + OVERREAD);
    this.top += size;
    return start;
  }

  /** Doubles where it can, because growing copies the JavaScript build's memory. */
  private grow(needed: number): void {
    const size = this.bytes.length;
    const growTo = (target: number): boolean => {
      try {
        return this.kernels.growMemory(Math.ceil((target - size) / PAGE_BYTES)) >= 0;
      } catch {
        return false; // The JavaScript build throws where Wasm returns −1.
      }
    };
    const ample = Math.min(Math.max(1.25 * needed, 2 * size), this.limitBytes);
    if (!(needed <= this.limitBytes && (growTo(ample) || growTo(needed)))) {
      throw new OutOfMemoryError(needed, this.limitBytes);
    }
    this.makeViews();
  }

  private makeViews(): void {
    const { buffer } = this.kernels.memory;
    this.bytes = new Uint8Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.u32 = new Uint32Array(buffer);
    this.f64 = new Float64Array(buffer);
  }
}
