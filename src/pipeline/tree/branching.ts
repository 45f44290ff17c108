// Reliability branching (Achterberg, Koch and Martin, 2005): a variable is chosen by the rises of the bound that it has
// caused so far, for each unit that it moved, and is probed while there are too few of those to trust.
import type { Relaxation } from "./relaxation.js";

/** One side of a split: `variable` is confined from `low` to `high`. */
export interface Branch {
  variable: number;
  low: number;
  high: number;
  bound: number;
  /** The parent's bound, and how far its point must move. With no distance, the rise teaches nothing. */
  parentBound: number;
  distance: number;
}

/** The side to follow first, and the other. */
export type Split = [Branch, Branch];

/** A whole number that is to be at most `below` or above it, and how far the point is from each. */
export interface Candidate {
  variable: number;
  below: number;
  down: number;
  up: number;
  upFirst: boolean;
}

/** A variable's record is trusted once it has so many rises each way. */
const RELIABLE = 3;
/** Probing ends after so many candidates in a row that are no better. */
const LOOK_AHEAD = 6;
/** Most of the rise comes in the first iterations, and any of them gives a true bound. */
const PROBE_ITERATIONS = 30;
/** A switch that a large M keeps near 0 would otherwise swamp the averages. */
const LEAST_DISTANCE = 1e-3;
/** A score is the product of two rises. Each counts as at least this share of the average, so that a zero does not hide the other. */
const LEAST_RISE = 1e-6;

export function branchOf(variable: number, low: number, high: number, bound: number, distance = 0): Branch {
  return { variable, low, high, bound, parentBound: bound, distance };
}

export class Brancher {
  /** The sums and the counts of the rises: down and up for each variable, and then for all together. */
  private readonly rises: Float64Array;
  private readonly counts: Float64Array;

  constructor(private readonly relaxation: Relaxation) {
    this.rises = new Float64Array(2 * relaxation.problem.n + 2);
    this.counts = this.rises.slice();
  }

  /** Notes the bound that a branch has reached. */
  learn(branch: Branch, bound: number): void {
    const { rises, counts } = this;
    const rise = Math.max(0, bound - branch.parentBound) / Math.max(branch.distance, LEAST_DISTANCE);
    if (branch.distance === 0 || !(rise < Infinity)) return;
    const side = +(branch.high === Infinity);
    for (const at of [2 * branch.variable + side, rises.length - 2 + side]) {
      rises[at] += rise;
      counts[at]++;
    }
  }

  splitAt({ variable, below, down, up, upFirst }: Candidate, bound: number): Split {
    const lower = branchOf(variable, -Infinity, below, bound, down);
    const upper = branchOf(variable, below + this.relaxation.box.grains[variable], Infinity, bound, up);
    return upFirst ? [upper, lower] : [lower, upper];
  }

  /** The split that promises the most. It stops early at one with a side whose bound reaches the cutoff. */
  choose(candidates: Candidate[], bound: number, cutoff: number): Split {
    const { counts, relaxation } = this;
    const floor = LEAST_RISE * (this.rate(counts.length - 2) + this.rate(counts.length - 1) || relaxation.costUnit);
    const score = (a: number, b: number): number => Math.max(a, floor) * Math.max(b, floor);
    const ranked = candidates
      .map((candidate) => {
        const { variable, down, up } = candidate;
        return { candidate, score: score(down * this.rate(2 * variable), up * this.rate(2 * variable + 1)) };
      })
      .sort((a, b) => b.score - a.score);
    let [best, highest, idle]: [Split | undefined, number, number] = [undefined, -1, 0];
    for (const entry of ranked) {
      const { variable } = entry.candidate;
      const split = this.splitAt(entry.candidate, bound);
      if (bound > -Infinity && Math.min(counts[2 * variable], counts[2 * variable + 1]) < RELIABLE) {
        for (const side of split) {
          side.bound = Math.max(bound, relaxation.probe(variable, side.low, side.high, cutoff, PROBE_ITERATIONS));
          this.learn(side, side.bound);
          if (side.bound >= cutoff) return split;
        }
        entry.score = score(split[0].bound - bound, split[1].bound - bound);
      }
      if (entry.score > highest) [best, highest, idle] = [split, entry.score, 0];
      else if (++idle === LOOK_AHEAD) break;
    }
    return best!;
  }

  /** The mean rise for a unit of distance at this place of `rises`, or the mean of all the variables if it has no record. */
  private rate(at: number): number {
    const { rises, counts } = this;
    if (counts[at] === 0) at = counts.length - 2 + (at & 1);
    return counts[at] === 0 ? this.relaxation.costUnit : rises[at] / counts[at];
  }
}
