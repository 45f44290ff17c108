import { javascriptEngine } from "../../src/runtime/javascript.js";
import { wasmEngine } from "../../src/runtime/wasm.js";

/** For `describe.each`: every kernel test runs on both builds. */
export const engines = [
  ["Wasm", wasmEngine],
  ["JavaScript", javascriptEngine],
];
