// The build for Node has this file in place of wasm.ts. Validating and exporting all the kernels would delay the first
// answer, so an instance starts with those that a small solve calls, and gets the others when one is first asked for.
import { compileBinary } from "./compile.js";
import { Engine } from "./engine.js";
import type { Instance } from "./heap.js";
import { instantiateOn, LIMIT_BYTES, newMemory, wholeModule } from "./wasm.js";

export { instantiateWasm, LIMIT_BYTES } from "./wasm.js";

/** Their module in base64, which the build supplies. */
declare const FIRST_KERNELS: string;

let firstModule: WebAssembly.Module | undefined;

/** Kernels keep no state of their own, so two modules on one memory act as one. */
function instantiate(): Instance {
  firstModule ??= compileBinary(() => Buffer.from(FIRST_KERNELS, "base64"));
  const memory = newMemory(false);
  const complete = (_: object, name: keyof Instance): unknown =>
    Object.setPrototypeOf(kernels, instantiateOn(memory, wholeModule(false)))[name];
  const kernels = Object.setPrototypeOf({ ...instantiateOn(memory, firstModule) }, new Proxy({}, { get: complete }));
  return kernels;
}

export const wasmEngine = new Engine(instantiate, LIMIT_BYTES);
