import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../errors.js";
import { cannot } from "./system-error.js";

const EXACT = { bigint: true, throwIfNoEntry: false } as const;

function isInput(file: fs.BigIntStats, input: string): boolean {
  try {
    const source = input === "-" ? fs.fstatSync(0, EXACT) : fs.statSync(input, EXACT);
    return file.isFile() && source?.dev === file.dev && source.ino === file.ino;
  } catch {
    // Reading the input reports what is wrong with it.
    return false;
  }
}

/** Refuses, before any work is done, a path that cannot be written or that is the input under any name. */
export function checkDestination(path: string, input: string): void {
  try {
    const existing = fs.statSync(path, EXACT);
    if (existing?.isDirectory() || path.endsWith("/")) throw new InputError(`Cannot write ${path}: it is a directory.`);
    if (existing && isInput(existing, input)) throw new InputError(`Cannot write ${path}: it is the input file.`);
    if (existing) fs.accessSync(path, fs.constants.W_OK);
    if (!existing || existing.isFile())
      fs.accessSync(dirname(existing ? fs.realpathSync(path) : path), fs.constants.W_OK);
  } catch (cause) {
    throw cannot(`write ${path}`, cause);
  }
}

function replace(path: string, contents: string | Uint8Array, mode: number | undefined): void {
  const temporary = join(dirname(path), `.qpwasm-${randomUUID()}.tmp`);
  try {
    fs.writeFileSync(temporary, contents, { flag: "wx", mode, flush: true });
    if (mode !== undefined) fs.chmodSync(temporary, mode);
    fs.renameSync(temporary, path);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/** Writes a file whole or not at all. A link is followed, and a pipe or a device is written in place. */
export function writeWhole(path: string, contents: string | Uint8Array): void {
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (!existing) replace(path, contents, undefined);
    else if (existing.isFile()) replace(fs.realpathSync(path), contents, existing.mode & 0o777);
    else fs.writeFileSync(path, contents);
  } catch (cause) {
    throw cannot(`write ${path}`, cause);
  }
}
