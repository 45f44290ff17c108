import type { Point } from "../../generated/kernels.js";
import type { FaceSolver } from "../../model/face.js";

/** A wrong guess is corrected from the signs at its answer. That ends in a few rounds, or it will not end. */
const MAX_ROUNDS = 8;

/**
 * Turns a point near a solution into the solution itself, by solving the equations of its active set. It gives up on a
 * guess that needs `mostChanges`.
 */
export function polish(faces: FaceSolver, point: Point, rounds = MAX_ROUNDS, mostChanges = Infinity): boolean {
  faces.guess(point);
  for (let round = 0, before = mostChanges; round < rounds; round++) {
    const finding = faces.solve(mostChanges < Infinity);
    if (finding === "adopted" || finding === "curves-down") return finding === "adopted";
    const changes = faces.revise();
    if (changes === 0 || changes >= before) break;
    before = changes;
  }
  return false;
}
