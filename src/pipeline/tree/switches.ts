// Brings every kind of choice to one form: whole numbers, some of which control switches. A switch acts on its
// variable's bounds, so the rows that link the two only strengthen the relaxation, and none needs a made-up large number.
import { type Choices, isSemi } from "../../input/choices.js";
import type { Arena } from "../../runtime/arena.js";
import { boxOf } from "./box.js";
import type { Draft } from "./draft.js";

/** A bound this many times its variable's other bound, or the smallest of all, would spoil a row more than help. */
const WIDEST = 1e6;

/** The limits that some point could break. */
const bindingLimits = ({ cardinality }: Choices): Choices["cardinality"] =>
  cardinality.filter(({ variables, atMost }) => atMost < variables.length);

/** The variables for which it matters whether they are zero, because a limit counts them. */
export const countedVariables = (choices: Choices): Set<number> =>
  new Set(bindingLimits(choices).flatMap(({ variables }) => variables));

function addBinary({ P, q, lb, ub, whole }: Draft): number {
  P.push(new Map());
  q.push(0);
  lb.push(0);
  ub.push(1);
  whole.push(true);
  return q.length - 1;
}

/** Adds low·z ≤ x ≤ high·z for each switch z of a variable x, where the bound is of moderate size. */
function addLinks({ switches, rows }: Draft): void {
  const smallest = switches.reduce((least, { low, high }) => Math.min(least, Math.max(-low, high) || least), WIDEST);
  for (const { variable, control, low, high } of switches) {
    const link = (end: number, other: number, l: number, u: number): void => {
      if (end === 0 || Math.abs(end) > WIDEST * Math.min(smallest, Math.abs(other) || Infinity)) return;
      rows.push({ line: new Map<number, number>().set(variable, 1).set(control, -end), l, u, penalty: Infinity });
    };
    link(low, high, 0, Infinity);
    link(high, low, -Infinity, 0);
  }
}

/**
 * Gives a switch to each variable that is semicontinuous or counted, and a row to each limit. The draft has the
 * relaxed bounds, and `lb` and `ub` are the caller's.
 */
export function addSwitches(arena: Arena, draft: Draft, choices: Choices, lb: Float64Array, ub: Float64Array): void {
  const { variableTypes } = choices;
  const counted = countedVariables(choices);
  if (counted.size === 0 && !variableTypes.some(isSemi)) return;
  const box = boxOf(arena, draft);
  // If no point is left, the next box finds that too.
  box.propagate();
  // For each variable that needs one, the binary that is 1 if it is nonzero.
  const controls = variableTypes.map((type, j) => {
    let [low, high] = [Math.max(lb[j], box.lower(j)), Math.min(ub[j], box.upper(j))];
    if (draft.whole[j] && draft.lb[j] === 0 && draft.ub[j] === 1 && high === 1) return j;
    const hasHole = isSemi(type) && (lb[j] > 0 || ub[j] < 0);
    if (!hasHole && !counted.has(j)) return -1;
    // The rows leave no room to switch it on, which propagation will find from the caller's range too.
    if (low > high) [low, high] = [lb[j], ub[j]];
    const control = addBinary(draft);
    draft.switches.push({ variable: j, control, low, high });
    return control;
  });
  addLinks(draft);
  for (const { variables, atMost } of bindingLimits(choices)) {
    const line = new Map(variables.map((j) => [controls[j], 1]));
    draft.rows.push({ line, l: -Infinity, u: atMost, penalty: Infinity });
  }
}
