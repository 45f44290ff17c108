import { InputError } from "../errors.js";
import { describe } from "../input/values.js";
import type { Text } from "./decode.js";
import { lineError, Lines, withLine } from "./lines.js";
import { QPLIB_TYPE } from "./qplib.js";

export type Format = "mps" | "lp" | "qplib" | "json";

const COMMENT = /^[*\\!#%]/;
const SENSE = /^m(?:in|ax)imi[sz]e$/i;
const MPS_START = /^(?:name|rows|objsense?|objname)$/i;
const LP_START = /^(?:m(?:in|ax)(?:imi[sz]e|imum)?|subject|such|s\.?t|problem|bounds?)\b/i;
const LP_SOLVE_START = /^(?:\/\*|m(?:in|ax)(?:imi[sz]e)?:)/i;

function isJson(text: Text): boolean {
  for (let piece, pieces = text.pieces(); (piece = pieces.next().value) !== undefined;) {
    const first = /\S/.exec(piece)?.[0];
    if (first) return first === "{" || first === "[";
  }
  return false;
}

/** The first word of the first three lines that are not comments. */
function readOpening(lines: Lines): { words: string[]; firstLine: number; hasLpComment: boolean } {
  const opening = { words: [] as string[], firstLine: 0, hasLpComment: false };
  for (let line, last = 0; opening.words.length < 3 && (line = lines.next()) !== undefined;) {
    const word = /\S+/.exec(line)?.[0];
    if (word === undefined || lines.number === last) continue;
    last = lines.number;
    opening.hasLpComment ||= word[0] === "\\";
    if (COMMENT.test(word)) continue;
    opening.words.push(word);
    opening.firstLine ||= last;
  }
  return opening;
}

export function detectFormat(text: Text): Format {
  if (isJson(text)) return "json";
  const lines = new Lines(text, true);
  const { words, firstLine, hasLpComment } = withLine(
    () => lines.number,
    () => readOpening(lines),
  );
  if (words.length === 0) throw new InputError("The file is empty, or holds only comments.");
  const [first, second = "", third = ""] = words;
  if (QPLIB_TYPE.test(second) && SENSE.test(third)) return "qplib";
  if (MPS_START.test(first)) return "mps";
  if (LP_SOLVE_START.test(first))
    throw lineError(
      firstLine,
      "This looks like the LP format of lp_solve, not of CPLEX. Write MPS with lp_solve -wfmps.",
    );
  if (LP_START.test(first) || hasLpComment) return "lp";
  if (QPLIB_TYPE.test(second)) return "qplib";
  throw lineError(firstLine, `${describe(first)} is not the start of an MPS, LP, QPLIB or JSON file.`);
}
