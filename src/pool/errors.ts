import { InputError, OutOfMemoryError, sharedClass } from "../errors.js";

class OwnWorkerError extends Error {
  override readonly name = "WorkerError";
}

/** The worker died, or could not start, while it held this job. The pool replaces it. */
export const WorkerError = sharedClass("WorkerError", OwnWorkerError);
export type WorkerError = OwnWorkerError;

/** An error as plain data, since a structured clone loses its class. */
export interface Failure {
  name: string;
  message: string;
  neededBytes?: number;
}

export const asError = (thrown: unknown): Error =>
  thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown });

export function toFailure(thrown: unknown): Failure {
  const { name, message, neededBytes } = asError(thrown) as Failure;
  return { name, message, neededBytes };
}

export function fromFailure({ name, message, neededBytes }: Failure): Error {
  if (name === "InputError") return new InputError(message);
  if (name === "OutOfMemoryError") return Object.assign(new OutOfMemoryError(neededBytes ?? 0, 0), { message });
  return Object.assign(new Error(message), { name });
}
