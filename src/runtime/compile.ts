// The Wasm, from bytes that the bundle carries. The build for workerd has compile-workerd.ts in place of this file.
import { MEMORY_FLAGS_AT, WASM_HEX } from "../generated/wasm.js";

/** In the import of a memory, this bit says that it is shared. So one binary serves both kinds. */
const SHARED = 2;

/** The value of a hexadecimal digit, from its character code. */
const digit = (code: number): number => (code & 15) + 9 * (code >> 6);

/** Hexadecimal text gzips a seventh smaller than base64, which writes the same bytes in three different ways. */
function decode(hex: string): Uint8Array<ArrayBuffer> {
  // Node's own decoder saves a fifth of the time to the first answer.
  if (globalThis.Buffer) return globalThis.Buffer.from(hex, "hex");
  const binary = new Uint8Array(hex.length / 2);
  for (let i = 0; i < binary.length; i++)
    binary[i] = 16 * digit(hex.charCodeAt(2 * i)) + digit(hex.charCodeAt(2 * i + 1));
  return binary;
}

export function compile(shared: boolean): WebAssembly.Module {
  const binary = decode(WASM_HEX);
  if (shared) binary[MEMORY_FLAGS_AT] |= SHARED;
  try {
    return new WebAssembly.Module(binary);
  } catch (cause) {
    throw new Error('WebAssembly with SIMD cannot be compiled here. Import from "qpwasm/js" instead.', { cause });
  }
}
