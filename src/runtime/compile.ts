// The build for workerd has compile-workerd.ts in place of this file.
import { MEMORY_FLAGS_AT } from "../generated/wasm.js";
import { kernelBinary } from "./binary.js";

/** In the import of a memory, this bit says that it is shared. So one binary serves both kinds. */
const SHARED = 2;

export function compileBinary(binary: () => Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(binary());
  } catch (cause) {
    throw new Error('WebAssembly with SIMD cannot be compiled here. Import from "qpwasm/js" instead.', { cause });
  }
}

export function compile(shared: boolean): WebAssembly.Module {
  return compileBinary(() => {
    if (!shared) return kernelBinary();
    // In Node the binary is a view of bytes that the unshared module is compiled from too.
    const copy = new Uint8Array(kernelBinary());
    copy[MEMORY_FLAGS_AT] |= SHARED;
    return copy;
  });
}
