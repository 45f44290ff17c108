import { expect, test } from "vitest";
import { packText, unpackText } from "../../src/runtime/packed-text.js";

test("every byte, common or rare, comes back from printable text", () => {
  const bytes = Uint8Array.from({ length: 3000 }, (_, k) => (k < 256 ? k : (k * k) % 251));
  const packed = packText(bytes);
  expect(packed.text).toMatch(/^[#-~]+$/);
  expect(unpackText(packed)).toEqual(bytes);
});
