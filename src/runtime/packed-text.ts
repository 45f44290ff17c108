// Bytes as printable text that gzips as well as the bytes do. Base64 gzips 30% larger, because it writes one sequence
// of bytes in three different ways. Here the commonest bytes are one character each, and the others are two.

/** The characters run from "#" to "~". The last two of the 92 open a pair. */
const FIRST_CODE = 35;
const SINGLES = 90;

export interface PackedText {
  text: string;
  /** The 256 bytes, the commonest first. */
  byRank: number[];
  length: number;
}

export function packText(bytes: Uint8Array): PackedText {
  const counts = new Uint32Array(256);
  for (const byte of bytes) counts[byte]++;
  const byRank = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const spellings: string[] = [];
  byRank.forEach((byte, rank) => {
    const opener = rank < SINGLES ? "" : String.fromCharCode(FIRST_CODE + SINGLES - 1 + Math.floor(rank / SINGLES));
    spellings[byte] = opener + String.fromCharCode(FIRST_CODE + (rank % SINGLES));
  });
  return { text: Array.from(bytes, (byte) => spellings[byte]).join(""), byRank, length: bytes.length };
}

export function unpackText({ text, byRank, length }: PackedText): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  for (let k = 0, at = 0; k < length; k++) {
    let rank = text.charCodeAt(at++) - FIRST_CODE;
    if (rank >= SINGLES) rank = (rank - SINGLES + 1) * SINGLES + text.charCodeAt(at++) - FIRST_CODE;
    bytes[k] = byRank[rank];
  }
  return bytes;
}
