// The Wasm, from bytes that the bundle carries. The build for workerd has compile-workerd.ts in place of this file.
import { MEMORY_FLAGS_AT, WASM_BASE64 } from "../generated/wasm.js";

/** In the import of a memory, this bit says that it is shared. So one binary serves both kinds. */
const SHARED = 2;

/** Node's own decoder saves a fifth of the time to the first answer. */
function decode(base64: string): Uint8Array<ArrayBuffer> {
  if (globalThis.Buffer) return globalThis.Buffer.from(base64, "base64");
  const text = atob(base64);
  const binary = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
  return binary;
}

export function compile(shared: boolean): WebAssembly.Module {
  const binary = decode(WASM_BASE64);
  if (shared) binary[MEMORY_FLAGS_AT] |= SHARED;
  try {
    return new WebAssembly.Module(binary);
  } catch (cause) {
    throw new Error('WebAssembly with SIMD cannot be compiled here. Import from "qpwasm/js" instead.', { cause });
  }
}
