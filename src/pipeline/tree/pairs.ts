// The set-up for a convex objective: which terms can be replaced by their perspective.
import type { Arena } from "../../runtime/arena.js";
import type { Clock } from "../session/clock.js";
import type { Box } from "./box.js";
import { addTo, type Draft, type Switch } from "./draft.js";
import { Perspective } from "./perspective.js";
import type { ShaperPlan } from "./shaper.js";
import { Snapshots } from "./snapshots.js";

/** The most variables among which P is searched for a diagonal to spare. That takes several dense factorizations. */
const MOST_COUPLED = 2000;
/** Each probe copies all the bounds. This keeps the probes together to a fraction of a second. */
const MOST_PROBED_ENTRIES = 2e7;

/** The variables of one sign that have curvature and that a binary switches off, whether by a switch or by the rows. */
function findPairs(arena: Arena, { P, lb, ub, whole }: Draft, box: Box): Switch[] {
  const n = lb.length;
  const curved = new Set(
    [...lb.keys()].filter(
      (j) => P[j].get(j)! > 0 && box.lower(j) < box.upper(j) && (box.lower(j) === 0 || box.upper(j) === 0),
    ),
  );
  const isBinary = (j: number): boolean => whole[j] && lb[j] === 0 && ub[j] === 1;
  for (const j of curved) if (isBinary(j)) curved.delete(j);
  const states = new Snapshots(arena, [box.state]);
  const probe = (z: number, value: number, look: () => void): void => {
    const state = states.save();
    box.confine(z, value, value);
    if (box.propagate()) look();
    states.restore(state);
  };
  const pairs: Switch[] = [];
  // Switches come last, and a variable is paired with its own before any other.
  for (let control = n - 1, left = MOST_PROBED_ENTRIES; control >= 0 && curved.size > 0 && left > 0; control--) {
    if (!isBinary(control)) continue;
    left -= n;
    let off: number[] = [];
    probe(control, 0, () => (off = [...curved].filter((j) => box.lower(j) === 0 && box.upper(j) === 0)));
    if (off.length === 0) continue;
    probe(control, 1, () =>
      off.forEach((variable) => {
        pairs.push({ variable, control, low: box.lower(variable), high: box.upper(variable) });
        curved.delete(variable);
      }),
    );
  }
  return pairs;
}

export function planPerspective(arena: Arena, draft: Draft, box: Box, clock: Clock): ShaperPlan {
  const { P } = draft;
  const coupled = [...P.keys()].filter((j) => P[j].size > 1 && draft.lb[j] < draft.ub[j]);
  const pairs = findPairs(arena, draft, box).filter(
    ({ variable }) => P[variable].size === 1 || coupled.length <= MOST_COUPLED,
  );
  // The perspective changes the values of these entries, so they must be in the pattern.
  for (const { variable, control } of pairs) {
    addTo(P[variable], control, 0);
    addTo(P[control], variable, 0);
    addTo(P[control], control, 0);
  }
  return {
    follows: [],
    build: (relaxation) =>
      pairs.length > 0
        ? new Perspective(relaxation, draft, pairs, coupled, clock)
        : { state: [], solve: (cutoff, root) => (root ? relaxation.solveFromAfar(cutoff) : relaxation.solve(cutoff)) },
  };
}
