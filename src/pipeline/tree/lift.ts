// Brings every kind of choice to one form: whole numbers, some of which are switches. A switch acts on its variable's
// bounds, so the rows that join the two only strengthen the relaxation, and none needs a made-up large number.
import { type Choices, isSemi } from "../../input/choices.js";
import type { Arena } from "../../runtime/arena.js";
import { Box } from "./box.js";
import { type Draft, problemOf, type Row } from "./draft.js";

/** A bound this many times its variable's other bound, or the smallest of all, would spoil a row more than help. */
const WIDEST = 1e6;

export function boxOf(arena: Arena, draft: Draft): Box {
  const rowsOnly = problemOf(arena, { ...draft, P: draft.P.map(() => new Map()) });
  return new Box(arena, rowsOnly, draft.whole.map(Number), draft.switches);
}

function addRow({ rows }: Draft, entries: [number, number][], l: number, u: number): void {
  rows.push({ line: new Map(entries), l, u, penalty: Infinity });
}

/**
 * Gives a switch to each variable that is semicontinuous or counted, and a row to each limit. The draft has the
 * relaxed bounds, and `own` the caller's.
 */
export function addSwitches(arena: Arena, draft: Draft, choices: Choices, own: [Float64Array, Float64Array]): void {
  const { variableTypes, cardinality } = choices;
  const limits = cardinality.filter(({ variables, atMost }) => atMost < variables.length);
  const counted = new Set(limits.flatMap(({ variables }) => variables));
  if (counted.size === 0 && !variableTypes.some(isSemi)) return;
  const box = boxOf(arena, draft);
  // If no point is left, the next box finds that too.
  box.propagate();
  const controls = variableTypes.map((type, variable) => {
    let [low, high] = [
      Math.max(own[0][variable], box.lower(variable)),
      Math.min(own[1][variable], box.upper(variable)),
    ];
    if (draft.whole[variable] && draft.lb[variable] === 0 && draft.ub[variable] === 1 && high === 1) return variable;
    if (!counted.has(variable) && !(isSemi(type) && (own[0][variable] > 0 || own[1][variable] < 0))) return -1;
    if (low > high) [low, high] = [own[0][variable], own[1][variable]];
    const control = draft.q.push(0) - 1;
    draft.P.push(new Map());
    draft.lb.push(0);
    draft.ub.push(1);
    draft.whole.push(true);
    draft.switches.push({ variable, control, low, high });
    return control;
  });
  const sizes = draft.switches.map(({ low, high }) => Math.max(-low, high) || Infinity);
  const widest = WIDEST * sizes.reduce((a, b) => Math.min(a, b), WIDEST);
  for (const { variable, control, low, high } of draft.switches) {
    const useful = (end: number, other: number): boolean =>
      end !== 0 && Math.abs(end) <= Math.min(widest, WIDEST * (Math.abs(other) || Infinity));
    const link = (end: number): [number, number][] => [
      [variable, 1],
      [control, -end],
    ];
    if (useful(low, high)) addRow(draft, link(low), 0, Infinity);
    if (useful(high, low)) addRow(draft, link(high), -Infinity, 0);
  }
  for (const { variables, atMost } of limits)
    addRow(
      draft,
      variables.map((j) => [controls[j], 1]),
      -Infinity,
      atMost,
    );
}

export const commonDivisor = (a: number, b: number): number => (b === 0 ? Math.abs(a) : commonDivisor(b, a % b));

/** A row of whole numbers with whole coefficients takes only multiples of their divisor. False if it has none to take. */
function roundSides(row: Row, whole: boolean[]): boolean {
  let divisor = 0;
  for (const [j, a] of row.line) {
    if (!whole[j] || !Number.isSafeInteger(a)) return true;
    divisor = commonDivisor(a, divisor);
  }
  if (divisor === 0) return true;
  row.l = divisor * Math.ceil(row.l / divisor - 1e-6);
  row.u = divisor * Math.floor(row.u / divisor + 1e-6);
  return row.l <= row.u;
}

/**
 * If one step of a whole number leaves a one-sided row with room to spare, a smaller coefficient admits the same
 * points. That brings a large M down to what the other variables can reach.
 */
function shrinkCoefficients(row: Row, draft: Draft, box: Box): void {
  const sign = row.l === -Infinity ? 1 : row.u === Infinity ? -1 : 0;
  const endOf = (j: number, a: number): number => (sign * a > 0 ? box.upper(j) : box.lower(j));
  const side = sign > 0 ? "u" : "l";
  let [excess, terms, shrunk] = [-sign * row[side], Math.abs(row[side]), false];
  for (const [j, a] of row.line) {
    excess += sign * a * endOf(j, a);
    terms += Math.abs(a * endOf(j, a));
  }
  if (!(excess > 1e-9 * terms)) return;
  // Few digits, so that the new row is not a matter of rounding.
  excess = Number((excess + 4 * Number.EPSILON * terms).toPrecision(13)) * (1 + 1e-12);
  for (const [j, a] of row.line) {
    if (!draft.whole[j] || !(Math.abs(a) > 1.001 * excess) || box.lower(j) === box.upper(j)) continue;
    row.line.set(j, Math.sign(a) * excess);
    row[side] = row[side] - a * endOf(j, a) + Math.sign(a) * excess * endOf(j, a);
    shrunk = true;
  }
  // The new row is the old one only within these bounds.
  if (shrunk) for (const j of row.line.keys()) takeBounds(draft, box, j);
}

export function takeBounds({ lb, ub }: Draft, box: Box, j: number): void {
  [lb[j], ub[j]] = [box.lower(j), box.upper(j)];
}

/** Strengthens the draft by what its propagated box shows. Returns false if no point is left. */
export function strengthen(draft: Draft, box: Box): boolean {
  draft.whole.forEach((whole, j) => (whole || box.lower(j) === box.upper(j)) && takeBounds(draft, box, j));
  return draft.rows.every((row) => {
    if (row.penalty < Infinity) return true;
    if (!roundSides(row, draft.whole)) return false;
    shrinkCoefficients(row, draft, box);
    return true;
  });
}

/** What the objective is a multiple of at every allowed point, or 0. */
export function objectiveGrain({ P, q, rows, whole }: Draft): number {
  let grain = rows.some(({ penalty }) => penalty < Infinity) ? NaN : 0;
  const take = (j: number, value: number): void => {
    if (value !== 0) grain = whole[j] && Number.isSafeInteger(value) && grain >= 0 ? commonDivisor(value, grain) : NaN;
  };
  q.forEach((cost, j) => {
    take(j, 2 * cost);
    P[j].forEach((value, i) => take(j, i === j ? value : 2 * value));
  });
  return grain / 2 || 0;
}
