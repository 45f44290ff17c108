// A quick way down to an allowed point, outside the tree: round, solve again, and go on, with no probes.
import { SimplexEnding } from "../../generated/kernels.js";
import type { Candidate } from "./branching.js";
import type { Reading } from "./reading.js";
import type { Relaxation } from "./relaxation.js";

/** Whole numbers this near to the next one go up together. */
const NEARLY = 0.1;

/** Starts from the solved node, and leaves it as it was. Calls `found` if the reading comes to an allowed point. */
export function dive(relaxation: Relaxation, reading: Reading, cutoff: number, found: () => void): void {
  const { box } = relaxation;
  // Rounds the chosen ones up or down, and takes that back if it leaves no hope of a better point.
  const holds = (chosen: Candidate[], up: boolean): boolean => {
    const finish = relaxation.mark();
    for (const { variable: j, below } of chosen)
      box.confine(j, up ? below + box.grains[j] : -Infinity, up ? Infinity : below);
    const solved = box.propagate() && relaxation.solve(cutoff) === SimplexEnding.Solved && relaxation.bound < cutoff;
    finish(!solved);
    return solved;
  };
  const finish = relaxation.mark();
  for (let left = 2 * relaxation.problem.n; left > 0; left--) {
    const broken = reading.brokenChoices().sort((a, b) => a.up - b.up || b.down - a.down);
    if (broken.length === 0) {
      found();
      break;
    }
    // Those that are nearly up go together. Failing that the nearest goes up alone, or else down.
    const [near, first] = [broken.filter(({ up }) => up < NEARLY), broken.slice(0, 1)];
    if (!((near.length > 1 && holds(near, true)) || holds(first, true) || holds(first, false))) break;
  }
  finish(true);
}
