// Tables of names and numbers, as text.

export function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) most = Math.max(most, Math.abs(value));
  return most;
}

/** Six digits, and 0 for what rounding leaves of a zero among numbers of this size. */
export function formatNumber(value: number, size = 0): string {
  return Math.abs(value) < 1e-12 * size ? "0" : String(Number(value.toPrecision(6)));
}

/** A name with its control characters spelt out, so that it cannot break a line or command a terminal. */
function printable(name: string): string {
  return name.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** The names in a first column under `title`, and the numbers to their right. */
export function formatTable(title: string, names: string[], columns: Record<string, string[]>): string {
  const padded = (cells: string[], pad: "padStart" | "padEnd"): string[] => {
    const width = cells.reduce((most, cell) => Math.max(most, cell.length), 0);
    return cells.map((cell) => cell[pad](width));
  };
  const numbers = Object.entries(columns).map(([heading, cells]) => padded([heading, ...cells], "padStart"));
  return padded([title, ...names.map(printable)], "padEnd")
    .map((name, i) => [name, ...numbers.map((column) => column[i])].join("  "))
    .join("\n");
}
