import { Vector } from "./pointer";

/** A well-mixed function of a counter (the finalizer of MurmurHash3), so that random choices need no state. */
export function hash(counter: u32): u32 {
  let h = counter;
  h = (h ^ (h >> 16)) * 0x85ebca6b;
  h = (h ^ (h >> 13)) * 0xc2b2ae35;
  return h ^ (h >> 16);
}

/** Entry i of the stream `seed`, uniform in (0, 1). */
export function uniform(seed: i32, i: i32): f64 {
  return (<f64>hash(hash(seed) + <u32>i * 0x9e3779b9) + 0.5) / 4294967296.0;
}

/** Fills x with numbers uniform in (−1, 1). */
export function fillRandom(n: i32, seed: i32, x: Vector): void {
  for (let i = 0; i < n; i++) x[i] = 2 * uniform(seed, i) - 1;
}
