/** Controls, line separators and the marks that reorder text: what could steer a terminal, or is not allowed in XML. */
const UNSAFE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufffe\uffff]/gu;

const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** One line that only shows itself. The escapes are JSON's, so a line of JSON keeps its meaning. */
export const printable = (text: string): string => text.replace(UNSAFE, escape);

export const printableLines = (text: string): string => text.split("\n").map(printable).join("\n");

export function shorten(text: string, most: number): string {
  const characters = [...text];
  if (characters.length <= most) return text;
  // Generated names tend to differ at their end.
  const tail = Math.floor(most / 3);
  return `${characters.slice(0, most - tail - 1).join("")}…${characters.slice(-tail).join("")}`;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const rounded = (value: number, digits: number): string => String(Number(value.toPrecision(digits)));
