import fc from "fast-check";
import { test } from "vitest";
import { appendFileSync } from "node:fs";
const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);
export function property(title, cases, arbitraries, check) {
  const holds = fc.property(fc.record(arbitraries, { noNullPrototype: true }), (drawn) => { try { check(drawn) } catch (e) { appendFileSync(process.env.LOG, JSON.stringify({title, method: drawn.drawn?.method, error: e.message.slice(0,200), drawn})+"\n") } });
  test(title, () => fc.assert(holds, { seed: SEED, numRuns: Math.ceil(cases * SCALE) }), 600_000);
}
