import { InputError } from "../errors.js";
import { describe } from "../input/values.js";
import { gunzip, isGzip } from "./gzip.js";
import { requireWithinLimit } from "./limits.js";

/** Small enough that the collector's young generation takes a piece and its lines. */
const PIECE = 2 ** 16;

/** The characters of a file, without a byte-order mark. Only a reader that asks for the `whole` holds them all. */
export interface Text {
  pieces(): Iterator<string, undefined>;
  whole(): string;
}

function* decodePieces(bytes: Uint8Array, encoding: string, fatal = false): Generator<string, undefined> {
  const decoder = new TextDecoder(encoding, { fatal });
  for (let at = 0; at < bytes.length; at += PIECE)
    yield decoder.decode(bytes.subarray(at, at + PIECE), { stream: at + PIECE < bytes.length });
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    for (const pieces = decodePieces(bytes, "utf-8", true); !pieces.next().done;);
    return true;
  } catch {
    return false;
  }
}

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "latin1";
}

function textOfBytes(bytes: Uint8Array): Text {
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  const encoding = encodingOf(body);
  return { pieces: () => decodePieces(body, encoding), whole: () => new TextDecoder(encoding).decode(body) };
}

function textOfString(text: string): Text {
  const body = text.slice(text[0] === "\ufeff" ? 1 : 0);
  return {
    *pieces(): Generator<string, undefined> {
      for (let at = 0; at < body.length; at += PIECE) yield body.slice(at, at + PIECE);
    },
    whole: () => body,
  };
}

/** The text of a file, which may be gzipped. */
export function decode(input: string | Uint8Array): Text {
  if (typeof input !== "string" && !(ArrayBuffer.isView(input) && input.BYTES_PER_ELEMENT === 1))
    throw new InputError(`The input is ${describe(input)}, but must be a string or a Uint8Array.`);
  requireWithinLimit("bytes", input.length);
  return typeof input === "string" ? textOfString(input) : textOfBytes(isGzip(input) ? gunzip(input) : input);
}
