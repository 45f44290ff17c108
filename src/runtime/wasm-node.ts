// The build for Node has this file in place of wasm.ts. Validating and exporting all the kernels would delay the first
// answer, so an instance starts with those that a small definite problem calls, and gets others when one is first asked
// for: those that most other small problems call, or else all.
import { compileBinary } from "./compile.js";
import { Engine } from "./engine.js";
import type { Instance } from "./heap.js";
import { instantiateOn, LIMIT_BYTES, newMemory, wholeModule } from "./wasm.js";

export { instantiateWasm, LIMIT_BYTES } from "./wasm.js";

/** The build supplies two modules in base64, and the names of the kernels in the second. */
declare const FIRST_KERNELS: string;
declare const SECOND_KERNELS: string;
declare const SECOND_NAMES: string[];

let firstModule: WebAssembly.Module | undefined;
let secondModule: WebAssembly.Module | undefined;

/** Makes the module that has this kernel the prototype of `last`, and returns it. */
function extend(last: Instance, memory: WebAssembly.Memory, name: string): Instance {
  let next: Instance;
  if (SECOND_NAMES.includes(name)) {
    secondModule ??= compileBinary(() => Buffer.from(SECOND_KERNELS, "base64"));
    next = Object.setPrototypeOf({ ...instantiateOn(memory, secondModule) }, Object.getPrototypeOf(last));
  } else next = instantiateOn(memory, wholeModule(false));
  Object.setPrototypeOf(last, next);
  return next;
}

/** Kernels keep no state of their own, so several modules on one memory act as one. */
function instantiate(): Instance {
  firstModule ??= compileBinary(() => Buffer.from(FIRST_KERNELS, "base64"));
  const memory = newMemory(false);
  let last = { ...instantiateOn(memory, firstModule) };
  const get = (_: object, name: keyof Instance): unknown => (last = extend(last, memory, name))[name];
  return Object.setPrototypeOf(last, new Proxy({}, { get }));
}

export const wasmEngine = new Engine(instantiate, LIMIT_BYTES);
