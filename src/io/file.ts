import { InputError } from "../errors.js";
import type { Problem } from "../types.js";
import { parseJsonProblem } from "./json.js";

function decode(bytes: Uint8Array): string {
  const encoding =
    bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : bytes[0] === 0xfe && bytes[1] === 0xff ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}

/** Reads a JSON problem, plain or gzipped. Node only. */
export async function readProblem(path: string | URL): Promise<Problem> {
  const [{ readFile }, { gunzipSync }] = await Promise.all([import("node:fs/promises"), import("node:zlib")]);
  let text: string;
  try {
    const bytes = await readFile(path);
    text = decode(bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes, { maxOutputLength: 2 ** 29 }) : bytes);
  } catch (cause) {
    throw new InputError(`Cannot read ${path}: ${(cause as Error).message}`, { cause });
  }
  return parseJsonProblem(text);
}
