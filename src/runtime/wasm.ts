/*! The loader bundled here is part of AssemblyScript, © The AssemblyScript Authors, under the Apache License 2.0. */
import { instantiateSync } from "@assemblyscript/loader";
import { WASM_BASE64 } from "../generated/wasm.js";
import { Engine } from "./engine.js";
import type { Instance } from "./heap.js";

/** Wasm's 4 GiB less a page, so that the end of every array is a 32-bit address too. */
const LIMIT_BYTES = 2 ** 32 - 65536;

let compiled: WebAssembly.Module | undefined;

function compile(): WebAssembly.Module {
  const text = atob(WASM_BASE64);
  const binary = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
  try {
    return new WebAssembly.Module(binary);
  } catch (cause) {
    throw new Error('WebAssembly with SIMD cannot be compiled here. Import from "qpwasm/js" instead.', { cause });
  }
}

function instantiate(): Instance {
  compiled ??= compile();
  // The instance's own exports: the loader's copies wrap every call.
  return instantiateSync(compiled, {}).instance.exports as unknown as Instance;
}

export const wasmEngine = new Engine(instantiate, LIMIT_BYTES);
