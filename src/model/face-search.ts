// The primal-dual active-set iteration, also known as block principal pivoting:
// solve a face, hold every constraint that its point violates, let go of every one with a wrong multiplier, and
// repeat. It often ends after a few factorizations, but nothing promises that, so it gives up when it stops gaining.
import type { Problem, Units } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import type { FaceFinding, FaceSolver } from "./face.js";

/**
 * A face of a dense P costs the cube of its free variables. From this many variables on, an iteration frees only the
 * second number of them, or that share of those that are free.
 */
const WIDE = 80;
const LEAST_RELEASES = 16;
const RELEASED_SHARE = 0.5;
/** An iteration gains if it leaves at most this share of the fewest offences so far. */
const GAIN = 0.9;
/** Iterations in a row without a gain, before it gives up; and with so few offences that a cycle is the likely cause. */
const PATIENCE = 4;
const LONG_PATIENCE = 8;
const FEW = 16;
/** A violation up to this share of x may be the error of one solve. */
const VIOLATED = 1e-9;
/** It gives up after so many faces with no solution and more than a few offences; at once, if one leaves this share. */
const FACES_WITHOUT_SOLUTION = 3;
const UNSOLVED_GAIN = 0.3;
/** Past its budget, each iteration must leave at most this share. */
const CLOSING_IN = 0.7;

/** With more rows than this for each variable, few of them can bind. */
const TALL = 3;

/** Faces of a nearly linear problem, or of many more rows than variables, rarely have a solution until the last. */
export function suitsFaceSearch({ kernels }: Arena, { n, m }: Problem, units: Units): boolean {
  return m <= TALL * n && 2 * kernels.countNonzeros(n, units.hessianSizes) >= n;
}

/** Whether faces should be kept small, by starting with all held and letting go of few at a time. */
export const isWide = ({ P, n }: Problem): boolean => P.dense && n >= WIDE;

/**
 * Goes on from the face that was guessed, and returns whether it found the right one. `solveFace` is `faces.solve` with
 * whatever its caller does round it. Past the iterations that are `affordable`, it goes on only while it is closing in.
 */
export function searchFaces(faces: FaceSolver, affordable: () => number, solveFace: () => FaceFinding): boolean {
  const wide = isWide(faces.face.problem);
  let [fewest, mostFree, idle, unsolved] = [Infinity, 0, 0, 0];
  for (let k = 1; ; k++) {
    const finding = solveFace();
    if (finding === "adopted") return true;
    if (finding === "curves-down") return false;
    const free = wide ? faces.freeVariables : 0;
    // Against a cycle, nothing is let go while anything is violated. If that is not enough,
    // a random half is changed.
    const cycles = idle > 0 && fewest <= FEW;
    const most = wide ? Math.max(LEAST_RELEASES, RELEASED_SHARE * free) : Infinity;
    const offences = faces.revise(
      cycles && faces.face.worstViolation > VIOLATED ? 0 : most,
      cycles && idle > 1 ? k : 0,
    );
    if (finding === "no-solution" && offences > FEW) {
      if (++unsolved === FACES_WITHOUT_SOLUTION || offences > UNSOLVED_GAIN * fewest) return false;
    }
    idle = offences <= GAIN * fewest || GAIN * free > mostFree ? 0 : idle + 1;
    if (offences === 0 || idle > (fewest <= FEW ? LONG_PATIENCE : PATIENCE)) return false;
    if (k >= affordable() && offences > CLOSING_IN * fewest) return false;
    fewest = Math.min(fewest, offences);
    mostFree = Math.max(mostFree, free);
  }
}
