import { open } from "node:fs/promises";
import { InputError } from "../errors.js";
import { requireWithinLimit } from "./limits.js";
import { type ParsedProblem, type ParseOptions, parseProblem } from "./parse.js";

async function readBytes(path: string | URL): Promise<Uint8Array> {
  const file = await open(path);
  try {
    const stats = await file.stat();
    requireWithinLimit("bytes", stats.size);
    if (stats.isFile()) return await file.readFile();
    // A pipe has no size to ask for.
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of file.createReadStream({ autoClose: false })) {
      requireWithinLimit("bytes", (size += chunk.length));
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } finally {
    await file.close();
  }
}

/** `parseProblem` on a file. Node only. */
export async function readProblem(path: string | URL, options?: ParseOptions): Promise<ParsedProblem> {
  const bytes = await readBytes(path).catch((cause: Error) => {
    throw new InputError(`Cannot read ${path}: ${cause.message}`, { cause });
  });
  return parseProblem(bytes, options);
}
