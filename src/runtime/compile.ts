// The Wasm, from text that the bundle carries. The build for workerd has compile-workerd.ts in place of this file.
import { BY_RANK, MEMORY_FLAGS_AT, TEXT, UNPACKER } from "../generated/wasm.js";

/** In the import of a memory, this bit says that it is shared. So one binary serves both kinds. */
const SHARED = 2;
const PAGE_BYTES = 65536;

/** The kernels' binary. */
export function unpackKernels(): Uint8Array<ArrayBuffer> {
  const start = BY_RANK.length;
  const memory = new WebAssembly.Memory({ initial: Math.ceil((start + TEXT.length) / PAGE_BYTES) });
  const bytes = new Uint8Array(memory.buffer);
  bytes.set(BY_RANK);
  // Jest's jsdom has no TextEncoder.
  if (globalThis.TextEncoder) new TextEncoder().encodeInto(TEXT, bytes.subarray(start));
  else for (let k = 0; k < TEXT.length; k++) bytes[start + k] = TEXT.charCodeAt(k);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(UNPACKER)), { env: { memory } });
  return bytes.subarray(start, (exports.unpack as (end: number) => number)(start + TEXT.length));
}

export function compileBinary(binary: () => Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(binary());
  } catch (cause) {
    throw new Error('WebAssembly with SIMD cannot be compiled here. Import from "qpwasm/js" instead.', { cause });
  }
}

export function compile(shared: boolean): WebAssembly.Module {
  return compileBinary(() => {
    const binary = unpackKernels();
    if (shared) binary[MEMORY_FLAGS_AT] |= SHARED;
    return binary;
  });
}
