/** A seeded generator (a Weyl sequence, mixed), so that every run sees the same data. */
export function seededRandom(seed) {
  let state = Math.imul(seed + 1, 0x2c1b3c6d);
  const next = () => {
    state = (state + 0x9e3779b9) | 0;
    let h = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    h = Math.imul(h ^ (h >>> 15), 0x735a2d97);
    return ((h ^ (h >>> 15)) >>> 0) / 2 ** 32;
  };
  const signed = () => 2 * next() - 1;
  const vector = (n) => Array.from({ length: n }, signed);
  return {
    next,
    signed,
    vector,
    /** An integer from `low` to `high`, both included. */
    integer: (low, high) => low + Math.floor(next() * (high - low + 1)),
    matrix: (rows, cols) => Array.from({ length: rows }, () => vector(cols)),
  };
}
