import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { kernelBinary } from "../../src/runtime/binary.js";

afterEach(() => vi.unstubAllGlobals());

test.each([
  ["with", TextEncoder],
  ["without", undefined],
])("the embedded text unpacks to the compiler's own bytes, %s TextEncoder", (_, encoder) => {
  vi.stubGlobal("TextEncoder", encoder);
  expect(readFileSync("build/simd.wasm").equals(kernelBinary())).toBe(true);
});
