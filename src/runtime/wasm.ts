import { compile } from "./compile.js";
import { Engine } from "./engine.js";
import type { Instance } from "./heap.js";

/** Wasm's 4 GiB less a page, so that the end of every array is a 32-bit address too. */
export const LIMIT_BYTES = 2 ** 32 - 65536;

const PAGES = { initial: 4, maximum: LIMIT_BYTES / 65536 };

const modules = new Map<boolean, WebAssembly.Module>();

export function instantiateWasm(shared: boolean): { instance: Instance; module: WebAssembly.Module } {
  const module = modules.get(shared) ?? compile(shared);
  modules.set(shared, module);
  const memory = new WebAssembly.Memory({ ...PAGES, shared });
  return { instance: new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Instance, module };
}

export const wasmEngine = new Engine(() => instantiateWasm(false).instance, LIMIT_BYTES);
