// What problem JSON and result JSON have in common.
import { InputError } from "../errors.js";
import { describe, isRecord } from "../input/values.js";
import type { Text } from "./decode.js";
import { type BulkFields, scanJson } from "./json-scan.js";
import { lineError } from "./lines.js";

const VERSION = 1;
/** The version of a problem with whole numbers or choices, so that a release that would ignore them refuses it. */
export const DISCRETE_VERSION = 2;

function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = 0; at < position; at++) if (text[at] === "\n" || (text[at] === "\r" && text[at + 1] !== "\n")) line++;
  return line;
}

function syntaxError(text: string, { message }: Error): InputError {
  const end = text.trimEnd().length;
  const position = /end of (?:JSON|data)|EOF/.test(message) ? end : Number(/at position (\d+)/.exec(message)?.[1]);
  if (position >= end) return lineError(lineAt(text, end), "The file is not valid JSON: it is cut off.");
  const cause = `The file is not valid JSON: ${message.replace(/\s+/g, " ")}`;
  return Number.isNaN(position) ? new InputError(cause) : lineError(lineAt(text, position), cause);
}

/** An object that has one of the fields `required`, and a version that is known or absent. */
export function parseDocument(
  source: Text,
  kind: string,
  required: string[],
  bulk: BulkFields,
  newest = VERSION,
): Record<string, unknown> {
  const text = scanJson(source.whole(), bulk);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw syntaxError(text, error as Error);
  }
  const version = (isRecord(value) ? value.version : undefined) ?? VERSION;
  if (version !== VERSION && version !== newest)
    throw new InputError(
      `The file has format version ${describe(version)}; this qpwasm reads ${newest > VERSION ? `versions ${VERSION} and` : "version"} ${newest}.`,
    );
  if (!isRecord(value) || !required.some((field) => field in value))
    throw new InputError(
      `The file holds ${describe(value)} with no field ${required.join(" or ")}, so it is not a ${kind}.`,
    );
  return value;
}

/** One field a line, the version first. `nonFinite` gives what stands for a number that JSON lacks. */
export function formatDocument(fields: object, nonFinite: (value: number) => string | null): string {
  const replace = (_: string, value: unknown): unknown => {
    if (typeof value === "number") return Number.isFinite(value) ? value : nonFinite(value);
    return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  };
  const lines = Object.entries({ version: VERSION, ...fields })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `  ${JSON.stringify(key)}: ${JSON.stringify(value, replace)}`);
  return `{\n${lines.join(",\n")}\n}\n`;
}
