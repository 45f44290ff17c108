import fc from "fast-check";
import { test } from "vitest";

/**
 * For a longer search: `PROPERTY_SEED=7 PROPERTY_SCALE=20 npx vitest run properties`. It will turn up the stalls of
 * `interior-point` on degenerate nonconvex problems that docs/methods/interior-point.md admits.
 */
const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);

/** A test that `check` holds for so many `cases`, each drawn from the record `arbitraries`. */
export function property(title, cases, arbitraries, check) {
  const holds = fc.property(fc.record(arbitraries, { noNullPrototype: true }), (drawn) => void check(drawn));
  test(title, () => fc.assert(holds, { seed: SEED, numRuns: Math.ceil(cases * SCALE) }), 600_000);
}
