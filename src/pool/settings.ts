import { InputError } from "../errors.js";
import { readOptions } from "../input/options.js";
import { describe, isRecord } from "../input/values.js";
import type { Options } from "../types.js";
import type { BatchOptions } from "./types.js";

export interface Settings extends Pick<BatchOptions, "signal" | "window" | "onProgress"> {
  /** What is left for the solver. */
  options: Options | undefined;
  transfer: boolean;
}

function readRecord(source: unknown): Record<string, unknown> {
  if (source === undefined || source === null) return {};
  if (isRecord(source)) return source;
  throw new InputError(`options must be an object, but is ${describe(source)}.`);
}

function readCount(name: string, value: unknown): number | undefined {
  if (value === undefined || (Number.isSafeInteger(value) && (value as number) >= 1)) return value as number;
  throw new InputError(`${name} is ${describe(value)}, but must be a whole number, 1 or more.`);
}

export function readWorkers(source: unknown): number | undefined {
  const { workers, ...others } = readRecord(source);
  const [unknown] = Object.keys(others);
  if (unknown) throw new InputError(`A pool has no option ${describe(unknown)}. Its one option is workers.`);
  return readCount("workers", workers);
}

export function readSettings(source: unknown): Settings {
  const { signal, transfer = false, window, ...rest } = readRecord(source);
  if (signal !== undefined && typeof (signal as AbortSignal | null)?.throwIfAborted !== "function")
    throw new InputError(`signal is ${describe(signal)}, but must be an AbortSignal.`);
  if (typeof transfer !== "boolean")
    throw new InputError(`transfer is ${describe(transfer)}, but must be true or false.`);
  const { onProgress, ...options } = readOptions(rest);
  return {
    signal: signal as AbortSignal | undefined,
    transfer,
    window: readCount("window", window),
    onProgress: onProgress as Settings["onProgress"],
    options: Object.keys(options).length > 0 ? options : undefined,
  };
}
