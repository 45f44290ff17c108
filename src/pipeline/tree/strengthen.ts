// What whole numbers allow the set-up to conclude: tighter rows that admit the same allowed points, and a grain for the objective.
import { type Box, takeBounds } from "./box.js";
import type { Draft, Row } from "./draft.js";

/** A side counts as a multiple of its row's divisor if it is within this share of its own size, or of 1… */
const SIDE_ROUNDING = 1e-9;
/** …and within this share of the divisor. */
const NEARLY_MULTIPLE = 1e-6;
/** A row whose excess is below this share of its terms may never bind at all, for all that rounding shows. */
const LEAST_EXCESS = 1e-9;
/** A coefficient is replaced only if it is this many times its replacement. Less would gain nothing. */
const LEAST_SHRINKING = 1.001;
/** A side that is a multiple of this is taken to be exact. Rounding seldom gives one, up to sides of 1e12. */
const EXACT_STEP = 1 / 16;

const commonDivisor = (a: number, b: number): number => (b === 0 ? Math.abs(a) : commonDivisor(b, a % b));

/** A row of whole numbers with whole coefficients takes only multiples of their divisor. False if it has none to take. */
function roundSides(row: Row, whole: boolean[]): boolean {
  let divisor = 0;
  for (const [j, a] of row.line) {
    if (!whole[j] || !Number.isSafeInteger(a)) return true;
    divisor = commonDivisor(a, divisor);
  }
  if (divisor === 0) return true;
  const leeway = (side: number): number =>
    Math.min(SIDE_ROUNDING * Math.max(Math.abs(side), 1), NEARLY_MULTIPLE * divisor);
  row.l = divisor * Math.ceil((row.l - leeway(row.l)) / divisor);
  row.u = divisor * Math.floor((row.u + leeway(row.u)) / divisor);
  return row.l <= row.u;
}

/**
 * If one step of a whole number leaves a one-sided row with room to spare, a smaller coefficient admits the same
 * points. That brings a large M down to what the other variables can reach.
 */
function shrinkCoefficients(row: Row, draft: Draft, box: Box): void {
  if (row.l > -Infinity && row.u < Infinity) return;
  const sign = row.l === -Infinity ? 1 : -1;
  // The excess is the most by which a point of the box can break the row. It has each variable at `endOf` its range.
  const endOf = (j: number, a: number): number => (sign * a > 0 ? box.upper(j) : box.lower(j));
  const side = sign > 0 ? "u" : "l";
  const given = row[side];
  let [excess, terms, shrunk] = [-sign * row[side], Math.abs(row[side]), false];
  for (const [j, a] of row.line) {
    excess += sign * a * endOf(j, a);
    terms += Math.abs(a * endOf(j, a));
  }
  if (!(excess > LEAST_EXCESS * terms)) return;
  // It is rounded upwards, by more than the error of its sum, so that the new row cuts no allowed point off.
  excess = Number((excess + 4 * Number.EPSILON * terms).toPrecision(13)) * (1 + 1e-12);
  for (const [j, a] of row.line) {
    if (!draft.whole[j] || !(Math.abs(a) > LEAST_SHRINKING * excess) || box.lower(j) === box.upper(j)) continue;
    row.line.set(j, Math.sign(a) * excess);
    row[side] = row[side] - a * endOf(j, a) + Math.sign(a) * excess * endOf(j, a);
    shrunk = true;
  }
  if (!shrunk) return;
  // A side such as M − 0.4 was rounded at the size of M. The new row would hide that, and cut off a point that is on it.
  if (!Number.isInteger(given / EXACT_STEP)) row[side] += sign * Number.EPSILON * Math.abs(given);
  // The new row is the old one only within these bounds.
  for (const j of row.line.keys()) takeBounds(draft, box, j);
}

/** Strengthens the draft by what its propagated box shows. Returns false if no point is left. */
export function strengthen(draft: Draft, box: Box): boolean {
  // A continuous variable keeps its own bounds unless it is fixed: implied ones would only make the simplex method degenerate.
  draft.whole.forEach((whole, j) => {
    if (whole || box.lower(j) === box.upper(j)) takeBounds(draft, box, j);
  });
  return draft.rows.every((row) => {
    if (row.penalty < Infinity) return true;
    if (!roundSides(row, draft.whole)) return false;
    shrinkCoefficients(row, draft, box);
    return true;
  });
}

/** What the objective is a multiple of at every allowed point, or 0. */
export function objectiveGrain({ P, q, rows, whole }: Draft): number {
  if (rows.some(({ penalty }) => penalty < Infinity)) return 0;
  // The common divisor of the coefficients of twice the objective, which has no halves.
  let divisor = 0;
  const takes = (j: number, value: number): boolean => {
    if (value === 0) return true;
    if (!whole[j] || !Number.isSafeInteger(value)) return false;
    divisor = commonDivisor(value, divisor);
    return true;
  };
  for (const [j, cost] of q.entries()) {
    if (!takes(j, 2 * cost)) return 0;
    for (const [i, value] of P[j]) if (!takes(j, i === j ? value : 2 * value)) return 0;
  }
  return divisor / 2;
}
