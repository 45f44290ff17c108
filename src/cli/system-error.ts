import { getSystemErrorMap } from "node:util";
import { InputError } from "../errors.js";

/** A failed system call in words, without its code or the name of a temporary file. */
export function cannot(action: string, cause: unknown): InputError {
  if (cause instanceof InputError) return cause;
  const { errno = 0, message } = cause as NodeJS.ErrnoException;
  return new InputError(`Cannot ${action}: ${getSystemErrorMap().get(errno)?.[1] ?? message}.`, { cause });
}
