// Bytes as printable text that gzips as well as the bytes do. Hexadecimal gzips an eighth larger and base64 30%. Here
// the commonest bytes are one character each, and the others are two. assembly/unpack.ts is the inverse.
const FIRST_CODE = 35;
const SINGLES = 90;

/** `byRank` lists the 256 bytes, the commonest first. */
export function packText(bytes: Uint8Array): { text: string; byRank: number[] } {
  const counts = new Uint32Array(256);
  for (const byte of bytes) counts[byte]++;
  const byRank = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const spellings: string[] = [];
  byRank.forEach((byte, rank) => {
    const opener = rank < SINGLES ? "" : String.fromCharCode(FIRST_CODE + SINGLES - 1 + Math.floor(rank / SINGLES));
    spellings[byte] = opener + String.fromCharCode(FIRST_CODE + (rank % SINGLES));
  });
  return { text: Array.from(bytes, (byte) => spellings[byte]).join(""), byRank };
}
