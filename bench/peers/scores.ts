// What a table of times says about each solver.
import { geometricMean } from "../statistics.js";

/** For each solver, its seconds on each problem, and Infinity where it failed. */
export type Times = Record<string, number[]>;

/** The mean treats times well below this alike. Most problems solved in JavaScript take far less than a second. */
export const SHIFT_SECONDS = 0.01;

/** A failure counts as the time limit. */
export const shiftedMean = (seconds: number[], timeLimit: number): number =>
  geometricMean(
    seconds.map((time) => Math.min(time, timeLimit)),
    SHIFT_SECONDS,
  );

/** Over the problems that both solve. */
export const ratiosTo = (reference: number[], seconds: number[]): number[] =>
  seconds.flatMap((time, k) => (Number.isFinite(time + reference[k]) ? [time / reference[k]] : []));

/**
 * The performance profile of Dolan and Moré: for each solver, the corners [τ, share] of the step function that gives
 * the share of all problems that it solves within τ times the best time.
 */
export function profile(times: Times): Record<string, [number, number][]> {
  const all = Object.values(times);
  const best = all[0].map((_, k) => Math.min(...all.map((seconds) => seconds[k])));
  const corners = (seconds: number[]): [number, number][] =>
    ratiosTo(best, seconds)
      .sort((a, b) => a - b)
      .map((ratio, k) => [ratio, (k + 1) / best.length]);
  return Object.fromEntries(Object.entries(times).map(([name, seconds]) => [name, corners(seconds)]));
}
