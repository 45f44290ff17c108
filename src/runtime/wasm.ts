/*! The loader bundled here is part of AssemblyScript, (c) The AssemblyScript Authors, under the Apache License 2.0. */
import { instantiateSync } from "@assemblyscript/loader";
import { MEMORY_FLAGS_AT, WASM_BASE64 } from "../generated/wasm.js";
import { Engine } from "./engine.js";
import type { Instance } from "./heap.js";

/** Wasm's 4 GiB less a page, so that the end of every array is a 32-bit address too. */
export const LIMIT_BYTES = 2 ** 32 - 65536;

const PAGES = { initial: 4, maximum: LIMIT_BYTES / 65536 };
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

function compile(shared: boolean): WebAssembly.Module {
  const binary = decode(WASM_BASE64);
  if (shared) binary[MEMORY_FLAGS_AT] |= SHARED;
  try {
    return new WebAssembly.Module(binary);
  } catch (cause) {
    throw new Error('WebAssembly with SIMD cannot be compiled here. Import from "qpwasm/js" instead.', { cause });
  }
}

const modules = new Map<boolean, WebAssembly.Module>();

export function instantiateWasm(shared: boolean): { instance: Instance; module: WebAssembly.Module } {
  const module = modules.get(shared) ?? compile(shared);
  modules.set(shared, module);
  const memory = new WebAssembly.Memory({ ...PAGES, shared });
  // The instance's own exports: the loader's copies wrap every call.
  return { instance: instantiateSync(module, { env: { memory } }).instance.exports as unknown as Instance, module };
}

export const wasmEngine = new Engine(() => instantiateWasm(false).instance, LIMIT_BYTES);
