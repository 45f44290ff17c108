/*! Includes fflate, Copyright (c) 2026 Arjun Barrett, under the MIT License: https://github.com/101arrowz/fflate */
import { Gunzip } from "fflate/browser";
import { InputError } from "../errors.js";
import { requireWithinLimit } from "./limits.js";

/** Deflate packs at most about 1000 to 1, so one step unpacks to at most 16 MB. */
const STEP = 2 ** 14;
/** Beyond this ratio the output is only measured, and is unpacked again once it is known to fit. */
const TRUSTED_RATIO = 40;
/** The bytes that end a gzip member: its checksum and its size. */
const TRAILER = 8;
/** Input that yields nothing for so long is no real header, and fflate would copy it again at every step. */
const LONGEST_SILENCE = 2 ** 20;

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
  let [size, silence] = [0, 0];
  const stream = new Gunzip((chunk) => {
    requireWithinLimit("bytes", size + chunk.length);
    take(chunk, size);
    size += chunk.length;
    if (chunk.length > 0) silence = 0;
  });
  stream.onmember = (start) => requireWithinLimit("gzipMembers", ends.push([start, size]) + 1);
  try {
    // No step is marked as the last: the checksum tells whether the data is whole.
    for (let at = 0; at < bytes.length; at += STEP) {
      if ((silence += STEP) > LONGEST_SILENCE) throw damaged();
      stream.push(bytes.subarray(at, at + STEP));
    }
  } catch (error) {
    throw error instanceof InputError ? error : damaged(error);
  }
  return [...ends, [bytes.length, size]];
}

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

function unpack(bytes: Uint8Array): { output: Uint8Array; ends: End[] } {
  const trusted = TRUSTED_RATIO * bytes.length;
  const kept: [Uint8Array, number][] = [];
  const ends = inflate(
    bytes,
    (chunk, at) => chunk.length > 0 && at + chunk.length <= trusted && kept.push([chunk, at]),
  );
  const output = new Uint8Array(ends[ends.length - 1][1]);
  if (output.length <= trusted) for (const [chunk, at] of kept) output.set(chunk, at);
  else inflate(bytes, (chunk, at) => output.set(chunk, at));
  return { output, ends };
}

/** Unpacks within the limit on bytes, and verifies the checksums, which fflate does not. Zeros may pad the end. */
export function gunzip(bytes: Uint8Array): Uint8Array {
  let zerosFrom = bytes.length;
  while (bytes[zerosFrom - 1] === 0) zerosFrom--;
  // The last field, the size, may end in three zeros of its own. fflate takes four or more for a further member.
  const { output, ends } = unpack(bytes.subarray(0, zerosFrom + 3));
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  ends.forEach(([packed, end], k) => {
    const member = output.subarray(ends[k - 1]?.[1] ?? 0, end);
    const crc = crc32(member);
    const endsAt = (at: number): boolean =>
      at > 2 * TRAILER &&
      at <= bytes.length &&
      view.getInt32(at - TRAILER, true) === crc &&
      view.getUint32(at - TRAILER / 2, true) === member.length;
    // All the trailer of an empty member is zeros, and so may be the byte before it.
    const places = k + 1 < ends.length ? [packed] : Array.from({ length: TRAILER + 2 }, (_, i) => zerosFrom + i);
    if (!places.some(endsAt)) throw damaged();
  });
  return output;
}
