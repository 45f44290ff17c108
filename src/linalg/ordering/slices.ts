import type { Deadline } from "../../runtime/deadline.js";

/** Entries that a kernel visits between two looks at the deadline: a few milliseconds' worth. */
export const SLICE_ENTRIES = 200_000;

/** Covers `count` columns, which hold `entries` in all, with calls of `step` on consecutive runs of them. */
export function inSlices(
  count: number,
  entries: number,
  deadline: Deadline,
  step: (first: number, end: number) => void,
): void {
  const width = Math.ceil((SLICE_ENTRIES * count) / (entries + count));
  for (let first = 0; first < count; first += width) {
    deadline.check();
    step(first, Math.min(first + width, count));
  }
}
