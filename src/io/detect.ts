import { InputError } from "../errors.js";
import { describe } from "../input/values.js";
import { lineError, Lines } from "./lines.js";
import { QPLIB_TYPE } from "./qplib.js";

export type Format = "mps" | "lp" | "qplib" | "json";

const COMMENT = /^[*\\!#%]/;
const SENSE = /^m(?:in|ax)imi[sz]e$/i;
const MPS_START = /^(?:name|rows|objsense?|objname)$/i;
const LP_START = /^(?:m(?:in|ax)(?:imi[sz]e|imum)?|subject|such|s\.?t|problem|bounds?)\b/i;

/** Tells the format by the first word of the first three lines that are not comments. */
export function detectFormat(text: string): Format {
  if (/^\s*[{[]/.test(text)) return "json";
  const lines = new Lines(text);
  const words: string[] = [];
  let firstLine = 0;
  let hasLpComment = false;
  for (let line; words.length < 3 && (line = lines.next()) !== undefined;) {
    const word = /\S+/.exec(line)?.[0];
    if (word === undefined) continue;
    hasLpComment ||= word[0] === "\\";
    if (COMMENT.test(word)) continue;
    words.push(word);
    firstLine ||= lines.number;
  }
  if (words.length === 0) throw new InputError("The file is empty, or holds only comments.");
  const [first, second = "", third = ""] = words;
  if (QPLIB_TYPE.test(second) && SENSE.test(third)) return "qplib";
  if (MPS_START.test(first)) return "mps";
  if (LP_START.test(first) || hasLpComment) return "lp";
  if (QPLIB_TYPE.test(second)) return "qplib";
  throw lineError(firstLine, `${describe(first)} is not the start of an MPS, LP, QPLIB or JSON file.`);
}
