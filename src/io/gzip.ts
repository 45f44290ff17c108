/*! Includes fflate, Copyright (c) 2026 Arjun Barrett, under the MIT License: https://github.com/101arrowz/fflate */
import { Gunzip } from "fflate/browser";
import { InputError } from "../errors.js";
import { requireWithinLimit } from "./limits.js";

/** Deflate packs at most about 1000 to 1, so one step unpacks to at most 16 MB. */
const STEP = 2 ** 14;
/** Beyond this ratio the output is only measured, and is unpacked again once it is known to fit. */
const TRUSTED_RATIO = 40;
const TRAILER = 8;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc;
}

const damaged = (cause?: unknown): InputError => new InputError("The gzip data is damaged or cut off.", { cause });

/** Where a member of the archive ends, in the input and in the output. */
type End = [packed: number, unpacked: number];

function inflate(bytes: Uint8Array, take: (chunk: Uint8Array, at: number) => void): End[] {
  const ends: End[] = [];
  let size = 0;
  const stream = new Gunzip((chunk) => {
    requireWithinLimit("bytes", size + chunk.length);
    take(chunk, size);
    size += chunk.length;
  });
  stream.onmember = (start) => ends.push([start, size]);
  try {
    for (let at = 0; at < bytes.length; at += STEP)
      stream.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
  } catch (error) {
    throw error instanceof InputError ? error : damaged(error);
  }
  ends.push([bytes.length, size]);
  return ends;
}

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Unpacks within the limit on bytes, and verifies the checksums, which fflate does not. */
export function gunzip(bytes: Uint8Array): Uint8Array {
  const trusted = TRUSTED_RATIO * bytes.length;
  const kept: [Uint8Array, number][] = [];
  const ends = inflate(bytes, (chunk, at) => at + chunk.length <= trusted && kept.push([chunk, at]));
  const output = new Uint8Array(ends[ends.length - 1][1]);
  if (output.length <= trusted) for (const [chunk, at] of kept) output.set(chunk, at);
  else inflate(bytes, (chunk, at) => output.set(chunk, at));

  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let start = 0;
  for (const [packed, end] of ends) {
    if (packed <= 2 * TRAILER || view.getInt32(packed - TRAILER, true) !== crc32(output.subarray(start, end)))
      throw damaged();
    start = end;
  }
  return output;
}
