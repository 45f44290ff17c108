import { expect, test } from "vitest";
import { plotProfile } from "../../bench/peers/plot.ts";
import { profile, ratiosTo, shiftedMean } from "../../bench/peers/scores.ts";
import { geometricMean, median } from "../../bench/statistics.ts";

const times = { a: [1, 8, Infinity, Infinity], b: [2, 2, 5, Infinity], c: new Array(4).fill(Infinity) };

test("the median is of numbers, not of their text", () => {
  expect([median([10, 9, 100]), median([10, 9, 100, 2])]).toEqual([10, 9.5]);
});

test("the geometric mean adds the shift and takes it off again", () => {
  expect(geometricMean([2, 8])).toBeCloseTo(4, 12);
  expect(geometricMean([1, 7], 1)).toBeCloseTo(3, 12);
});

test("a failure counts as the time limit in the shifted mean", () => {
  expect(shiftedMean([0.03, Infinity], 0.99)).toBeCloseTo(Math.sqrt(0.04 * 1) - 0.01, 12);
});

test("ratios cover only the problems that both solve", () => {
  expect(ratiosTo(times.a, times.b)).toEqual([2, 0.25]);
});

test("a profile rises by one problem at each ratio to the best, and ends at the share solved", () => {
  const { a, b, c } = profile(times);
  expect(a.flat()).toEqual([1, 0.25, 4, 0.5]);
  expect(b.flat()).toEqual([1, 0.25, 1, 0.5, 2, 0.75]);
  expect(c).toEqual([]);
});

test("the plot has finite coordinates despite failures, and names stay text", () => {
  const svg = plotProfile("<script>&", { ...times, "<b>": times.c });
  expect(svg).not.toMatch(/NaN|Infinity|undefined|<script|<b>|&[^#]/);
  expect(svg).toContain("&#60;script&#62;&#38;");
});
