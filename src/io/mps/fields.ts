// From a line of MPS to its fields.

export type Layout = "free" | "fixed";

/** No valid line has this many words, so splitting stops there. */
const MOST_WORDS = 16;

const isBlank = (code: number): boolean => code === 32 || code === 9;

/** Only blanks and tabs separate: any other character may be part of a name. */
export function splitWords(line: string): string[] {
  const words: string[] = [];
  for (let at = 0; at < line.length && words.length < MOST_WORDS; at++) {
    const start = at;
    while (at < line.length && !isBlank(line.charCodeAt(at))) at++;
    if (at > start) words.push(line.slice(start, at));
  }
  return words;
}

/** The columns between the fields, counted from 0. */
const GAPS = [0, 3, 12, 13, 22, 23, 38];
/** A type, two names, a number, a name and a number. The numbers may overrun their 12 columns. */
const FIELDS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 38],
  [39, 47],
  [47, Infinity],
];

/**
 * The fields by their columns, without a blank type and the blank ones at the end. A blank first name stays, as "".
 * A line that does not keep to the columns is split at its blanks.
 */
export function splitColumns(line: string): string[] {
  if (line.includes("\t") || GAPS.some((gap) => gap < line.length && line[gap] !== " ")) return splitWords(line);
  const fields = FIELDS.map(([start, end]) => line.slice(start, end).trim());
  if (fields[3].includes(" ") || fields[5].includes(" ")) return splitWords(line);
  while (fields.at(-1) === "") fields.pop();
  return fields[0] === "" ? fields.slice(1) : fields;
}
