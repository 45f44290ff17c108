// Forming the dense core of a condensed matrix, after `chooseCore`.
import { openDense, subtractGram } from "../dense/ldl";
import { PivotRule } from "../dense/pivots";
import { rowOffset, TILE, tileCount } from "../dense/tile";
import { Vector } from "../pointer";
import { clear, larger } from "../vector";
import { Condensed, COUPLED, isFull, NO_ROW, subtractAtHomes } from "./structure";

/** So many eliminated columns go through the tuned multiply at once. */
const DEPTH: i32 = 64;

export function condensedDepth(): i32 {
  return DEPTH;
}

/** One over the pivot d, which should have this sign, under the core's rule; or NaN to stop. */
function invertPivot(c: Condensed, d: f64, sign: f64): f64 {
  return sign * d > 0 ? 1 / d : invertIrregular(c, d, sign);
}

function invertIrregular(c: Condensed, d: f64, sign: f64): f64 {
  const pivots = c.core.pivots;
  pivots.irregular++;
  return pivots.rule == PivotRule.Replace && d == d ? sign / larger(abs(d), pivots.replacement) : NaN;
}

/** Lists the members, and eliminates the slacks. The rows' pivots are left in `work`. False means that a pivot stopped it. */
function listMembers(c: Condensed): bool {
  const n = c.problem.n,
    end = n + c.problem.m,
    scale = c.scale,
    shift = c.shift,
    home = c.home,
    diagonal = c.diagonal,
    entry = c.entry,
    links = c.links,
    place = c.place,
    inverses = c.inverses,
    members = c.members,
    rowPivots = c.work.from(n),
    keepsRows = c.keepsRows;
  let size = 0,
    next = c.size,
    sum: f64 = 0;
  rowPivots.copy(c.problem.m, shift.from(n));
  for (let j = 0; j < n; j++) {
    const row = home[j];
    place[j] = -1;
    links[j] = row >= 0 ? scale[j] * entry[j] : 0;
    if (row >= NO_ROW) {
      // Arithmetic, not a branch: held and free variables alternate in no order.
      const inverse = invertPivot(c, scale[j] * diagonal[j] + shift[j], 1);
      sum += inverses[j] = inverse;
      c.work[j] = entry[j] * inverse;
    } else if (scale[j] == 0) inverses[j] = 1 / shift[j];
    else if (row == COUPLED || !keepsRows) members[(place[j] = size++)] = j;
    else sum += inverses[(members[next++] = j)] = invertPivot(c, diagonal[j] + shift[j], 1);
  }
  subtractAtHomes(c, c.work, rowPivots);
  for (let k = n; k < end; k++) {
    place[k] = -1;
    if (scale[k] == 0) inverses[k] = 1 / shift[k];
    else if (keepsRows) members[(place[k] = size++)] = k;
    else sum += inverses[(members[next++] = k)] = invertPivot(c, c.work[k], -1);
  }
  return sum == sum;
}

/** Writes the core's own entries. False means that a pivot outside it stopped the factorization. */
export function loadCore(c: Condensed): bool {
  if (!listMembers(c)) return false;
  const problem = c.problem,
    P = problem.P,
    At = problem.At,
    core = c.core,
    place = c.place,
    members = c.members,
    variables = c.variables;
  openDense(core, c.size);
  for (let b = 0; b < variables; b++) {
    const j = members[b],
      column = core.column(b),
      width = core.width(b),
      rows = P.rowsOf(j),
      values = P.valuesOf(j);
    if (P.dense) for (let a = b; a < variables; a++) column[rowOffset(a, width)] = values[members[a]];
    else {
      for (let p = 0, length = P.length(j); p < length; p++)
        if (place[rows[p]] >= b) column[rowOffset(place[rows[p]], width)] = values[p];
    }
    column[rowOffset(b, width)] += c.shift[j];
  }
  for (let a = variables; a < c.size; a++) {
    const i = members[a] - problem.n,
      columns = At.rowsOf(i),
      values = At.valuesOf(i);
    core.column(a)[rowOffset(a, core.width(a))] = c.work[members[a]];
    for (let p = 0, length = variables > 0 ? At.length(i) : 0; p < length; p++) {
      const b = place[columns[p]];
      if (b >= 0) core.column(b)[rowOffset(a, core.width(b))] = values[p];
    }
  }
  return true;
}

/** Subtracts weight·vv' from the core, for a v with `count` entries at ascending places. */
function subtractOuter(c: Condensed, count: i32, values: Vector, weight: f64): void {
  const core = c.core,
    places = core.work.rowOffsets;
  for (let b = 0; b < count; b++) {
    const column = core.column(places[b]),
      width = core.width(places[b]),
      factor = weight * values[b];
    for (let a = b; a < count; a++) column[rowOffset(places[a], width)] -= factor * values[a];
  }
}

/** Subtracts the eliminated columns from `first` on from the core, until DEPTH of them were full. Returns the next. */
export function eliminateColumns(c: Condensed, first: i32): i32 {
  const n = c.problem.n,
    core = c.core,
    M = c.keepsRows ? c.A : c.problem.At,
    place = c.place.from(c.keepsRows ? n : 0),
    start = c.keepsRows ? c.variables : 0,
    span = c.size - start,
    places = core.work.rowOffsets,
    gathered = core.x;
  let depth = 0,
    e = first;
  for (; e < c.eliminated && depth < DEPTH; e++) {
    const k = c.members[c.size + e],
      j = c.keepsRows ? k : k - n,
      rows = M.rowsOf(j),
      values = M.valuesOf(j);
    let count = 0;
    for (let p = 0, length = M.length(j); p < length; p++) {
      const at = place[rows[p]];
      places[count] = at;
      gathered[count] = values[p];
      count += <i32>(at >= 0);
    }
    if (!isFull(count, span)) {
      subtractOuter(c, count, gathered, c.inverses[k]);
      continue;
    }
    if (depth == 0) {
      clear(TILE * tileCount(span) * DEPTH, c.panel);
      clear(DEPTH, c.weights);
    }
    const column = c.panel.from(TILE * depth);
    for (let p = 0; p < count; p++) column[rowOffset(places[p] - start, DEPTH)] = gathered[p];
    c.weights[depth++] = c.inverses[k];
  }
  if (depth > 0) subtractGram(core, start, DEPTH, c.panel, c.weights);
  return e;
}
