// The kernels' binary, from text that the bundle carries. The build for Node has binary-node.ts in place of this file.
import { BY_RANK, TEXT, UNPACKER } from "../generated/wasm.js";

const PAGE_BYTES = 65536;

export function kernelBinary(): Uint8Array<ArrayBuffer> {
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
