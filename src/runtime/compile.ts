// The Wasm, from bytes that the bundle carries. The build for workerd has compile-workerd.ts in place of this file.
import { MEMORY_FLAGS_AT, WASM } from "../generated/wasm.js";
import { unpackText } from "./packed-text.js";

/** In the import of a memory, this bit says that it is shared. So one binary serves both kinds. */
const SHARED = 2;

export function compile(shared: boolean): WebAssembly.Module {
  const binary = unpackText(WASM);
  if (shared) binary[MEMORY_FLAGS_AT] |= SHARED;
  try {
    return new WebAssembly.Module(binary);
  } catch (cause) {
    throw new Error('WebAssembly with SIMD cannot be compiled here. Import from "qpwasm/js" instead.', { cause });
  }
}
