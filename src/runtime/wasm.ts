import { compile } from "./compile.js";
import { Engine } from "./engine.js";
import type { Instance } from "./heap.js";

/** Wasm's 4 GiB less a page, so that the end of every array is a 32-bit address too. */
export const LIMIT_BYTES = 2 ** 32 - 65536;

const PAGES = { initial: 4, maximum: LIMIT_BYTES / 65536 };

const modules = new Map<boolean, WebAssembly.Module>();

export function wholeModule(shared: boolean): WebAssembly.Module {
  const module = modules.get(shared) ?? compile(shared);
  modules.set(shared, module);
  return module;
}

export const newMemory = (shared: boolean): WebAssembly.Memory => new WebAssembly.Memory({ ...PAGES, shared });

export const instantiateOn = (memory: WebAssembly.Memory, module: WebAssembly.Module): Instance =>
  new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Instance;

export function instantiateWasm(shared: boolean): { instance: Instance; module: WebAssembly.Module } {
  const module = wholeModule(shared);
  return { instance: instantiateOn(newMemory(shared), module), module };
}

export const wasmEngine = new Engine(() => instantiateWasm(false).instance, LIMIT_BYTES);
