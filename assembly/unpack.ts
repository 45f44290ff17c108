// A module of its own, which turns the text of scripts/pack.ts back into the kernels' Wasm. The same loop in JavaScript
// would run before the engine has compiled it, and delay the first answer by 3 ms.

/** The characters run from "#" to "~". The last two of the 92 open a pair. */
const FIRST_CODE: u32 = 35;
const SINGLES: u32 = 90;

/** The memory holds the 256 bytes by rank, and then the text up to `end`. Writes the bytes over the text, and returns their end. */
export function unpack(end: usize): usize {
  let out: usize = 256;
  for (let at = out; at < end; out++) {
    let rank = load<u8>(at++) - FIRST_CODE;
    if (rank >= SINGLES) rank = (rank - SINGLES + 1) * SINGLES + load<u8>(at++) - FIRST_CODE;
    store<u8>(out, load<u8>(rank));
  }
  return out;
}
