import { InputError } from "../errors.js";
import { describe, isRecord } from "../input/values.js";
import type { Problem } from "../types.js";

/** A problem is stored as the object that `solve` takes, with `null` for an infinite side. `solve` validates it. */
export function parseJsonProblem(text: string): Problem {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`The file is not valid JSON: ${(error as Error).message.replace(/\s+/g, " ")}`);
  }
  if (!isRecord(value) || !("q" in value)) {
    throw new InputError(`The file holds ${describe(value)} with no field q, so it is not a problem.`);
  }
  const version = value.version ?? 1;
  if (version !== 1)
    throw new InputError(`The file has format version ${describe(version)}; this qpwasm reads version 1.`);
  return value as unknown as Problem;
}
