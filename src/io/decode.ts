import { InputError } from "../errors.js";
import { describe } from "../input/values.js";
import { gunzip, isGzip } from "./gzip.js";
import { requireWithinLimit } from "./limits.js";

function decodeBytes(bytes: Uint8Array): string {
  const [first, second, third] = bytes;
  // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder("utf-16be").decode(bytes);
  const body = first === 0xef && second === 0xbb && third === 0xbf ? bytes.subarray(3) : bytes;
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(body);
  } catch {
    return new TextDecoder("latin1").decode(body);
  }
}

/** The text of a file, unpacked, without a byte-order mark, and with "\n" for every line end. */
export function decode(input: string | Uint8Array): string {
  if (typeof input !== "string" && !(ArrayBuffer.isView(input) && input.BYTES_PER_ELEMENT === 1))
    throw new InputError(`The input is ${describe(input)}, but must be a string or a Uint8Array.`);
  requireWithinLimit("bytes", input.length);
  const text = typeof input === "string" ? input : decodeBytes(isGzip(input) ? gunzip(input) : input);
  return text.slice(text[0] === "\ufeff" ? 1 : 0).replace(/\r\n?/g, "\n");
}
