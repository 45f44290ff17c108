import { rowName, variableName } from "./names.js";
import type { Answer } from "./protocol.js";
import { printable } from "./text.js";

/** Formulas, numbers, times and most dates start with something other than a letter. */
const NO_LETTER_FIRST = /^[^\p{L}_]/u;
const MONTH =
  "jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|(nov|dec)(ember)?";
const DATE_OR_TRUTH = new RegExp(`^((${MONTH})[-/., ]*\\d[-/.,: \\d]*|true *|false *)$`, "i");

/** A name as a field that a spreadsheet keeps as text. */
function textField(name: string): string {
  const text = printable(NO_LETTER_FIRST.test(name) || DATE_OR_TRUTH.test(name) ? `'${name}` : name);
  return /[",; ]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function formatCsv(answer: Answer): string {
  const { x, y, z, rowValues, shift, direction } = answer.result;
  const lines = ["kind,name,value,multiplier,shift,direction"];
  x.forEach((value, j) =>
    lines.push(`variable,${textField(variableName(answer, j))},${value},${z[j]},,${direction?.[j] ?? ""}`),
  );
  y.forEach((value, i) =>
    lines.push(`row,${textField(rowName(answer, i))},${rowValues?.[i] ?? ""},${value},${shift?.[i] ?? ""},`),
  );
  const text = `${lines.join("\n")}\n`;
  // Excel reads UTF-8 only after a byte-order mark.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}
