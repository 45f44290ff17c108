import { InputError } from "../errors.js";

/** The words in "ENOENT: no such file or directory, open 'a.csv'", which is how Node, Deno and Bun all put it. */
const REASON = /^E[A-Z0-9]+: ([^,]+)/;

/** A failed system call in words, without its code or the name of a temporary file. */
export function cannot(action: string, cause: unknown): InputError {
  if (cause instanceof InputError) return cause;
  const { message } = cause as Error;
  return new InputError(`Cannot ${action}: ${REASON.exec(message)?.[1] ?? message}.`, { cause });
}
