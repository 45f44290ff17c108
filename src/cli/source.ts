import { InputError } from "../errors.js";
import { LIMITS, parseProblem, readProblem } from "../io.js";
import type { Problem } from "../types.js";
import type { Input } from "./arguments.js";
import { cannot } from "./system-error.js";

/** A problem's file, with its bytes if they came from standard input. */
export interface Source extends Input {
  bytes?: Uint8Array;
}

export async function openSource(input: Input): Promise<Source> {
  if (input.path !== "-") return input;
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > LIMITS.bytes)
        throw new InputError(`Standard input is longer than the limit of ${LIMITS.bytes} bytes.`);
      chunks.push(chunk);
    }
  } catch (cause) {
    throw cannot("read standard input", cause);
  }
  if (size === 0) throw new InputError("Standard input is empty.");
  return { ...input, bytes: Buffer.concat(chunks) };
}

export async function loadProblem(
  { path, format, bytes }: Source,
  onWarning: (message: string) => void,
): Promise<Problem> {
  return bytes ? parseProblem(bytes, { format, onWarning }) : readProblem(path, { format, onWarning });
}
