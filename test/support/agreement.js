import { expect } from "vitest";
import { distance } from "./dense.js";

/** Ten times the eight digits of the default tolerances, for each of two answers, and a little for conditioning. */
const AGREEMENT = 1e-6;

export const expectNear = (value, reference, message) =>
  expect(Math.abs(value - reference), message).toBeLessThanOrEqual(AGREEMENT * (1 + Math.abs(reference)));

/** What is unique in the answer to a convex problem: the status, the smallest shift and the least objective. */
export function expectSameOutcome(result, reference) {
  const message = `${result.method}: ${result.message}`;
  expect(result.status, message).toBe(reference.status);
  expect(Boolean(result.direction), message).toBe(Boolean(reference.direction));
  if (reference.shift) expectNear(distance(result.shift, reference.shift), 0, message);
  if (!reference.direction) expectNear(result.objective, reference.objective, message);
}

/** Everything but the time, for a comparison to the bit. */
export const timeless = (result) => ({ ...result, seconds: 0 });
