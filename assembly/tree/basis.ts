// The basis of the simplex method on the optimality conditions M·(x, y) + (z, Ax) = (−q, 0), M = [P A'; −A 0].
// Constraint k has two unknowns: its value, numbered k, and its multiplier, numbered size + k. One of them has column
// k of M, and the other the unit column. A basis passes through unsymmetric states, so it is factored as LU, with
// updates in product form. Each column of L, of U and of an update is one `step` of the solve.
import { Matrix } from "../matrix";
import { Place } from "../model/place";
import { Indices, Vector } from "../pointer";
import { larger } from "../vector";

/** A `Place` for a variable that stays where it is between its bounds, because the basis has no room for it. */
export const HELD: i32 = 3;

@unmanaged
export class Basis {
  readonly n: i32;
  /** Variables and rows together. */
  readonly size: i32;
  readonly M: Matrix;
  /** Of each constraint. In an odd place its multiplier is basic, and in an even one its value. */
  readonly places: Indices;
  /** The unknown that each entry of a solve belongs to. */
  readonly heads: Indices;
  /** L's steps count up from 0, U's down from 2·size, and the updates up from there, to `mostSteps`. */
  readonly mostSteps: i32;
  readonly slots: Indices;
  readonly starts: Indices;
  readonly ends: Indices;
  readonly inverses: Vector;
  /** Zero between calls. */
  readonly work: Vector;
  /** Scratch of the factorization, `size` entries each. */
  readonly counts: Indices;
  readonly columns: Indices;
  readonly next: Indices;
  readonly ranks: Indices;
  readonly seen: Indices;
  readonly pattern: Indices;
  readonly pending: Indices;
  /** If present, the order of elimination, and each constraint's place in it. Otherwise sparse columns go first. */
  order: Indices;
  positions: Indices;
  /** The steps' entries. */
  rows: Indices;
  entries: Vector;
  capacity: i32;
  used: i32;
  lowerEnd: i32;
  upperStart: i32;
  updatesEnd: i32;
  /** The entries that the updates may still cost before a new factorization is cheaper. */
  credit: i32;
  /** Counts the factorizations. */
  version: i32;
  /** Whether the steps fail to match the places or the matrix. */
  stale: bool;

  @inline hasColumn(k: i32): bool {
    return k < this.n != <bool>(this.places[k] & 1);
  }
  /** The unknown of constraint k that has column k of M, or else the one with the unit column. */
  @inline unknown(k: i32, structural: bool): i32 {
    return k < this.n == structural ? k : this.size + k;
  }
}

/** In `columns` and `ranks`: without a pivot yet, or with one. A row whose pivot has a step in L has that as its rank. */
const OPEN: i32 = -1;
const CLOSED: i32 = -2;
/** A pivot is at least this share of the largest that its column offers… */
const THRESHOLD: f64 = 0.1;
/** …and a column that offers only this share of its own entries depends on the others. */
const DEPENDENT: f64 = 1e-11;
/** An entry of a factorization costs about as much as this many of a solve. */
const FACTOR_COST: i32 = 4;

/** An entry of a solve below this is dropped, which keeps the solves sparse. */
const NEGLIGIBLE: f64 = 1e-18;

/** Applies the steps from `first` up to `last` to `work`. Returns the number of entries that it visited. */
function runSteps(B: Basis, first: i32, last: i32): i32 {
  const x = B.work,
    slots = B.slots,
    rows = B.rows,
    entries = B.entries;
  let visited = last - first;
  for (let s = first; s < last; s++) {
    let t = x[slots[s]];
    if (t == 0) continue;
    x[slots[s]] = t = abs(t) < NEGLIGIBLE ? 0 : t * B.inverses[s];
    const start = B.starts[s],
      end = t == 0 ? start : B.ends[s];
    for (let p = start; p < end; p++) x[rows[p]] -= entries[p] * t;
    visited += end - start;
  }
  return visited;
}

/** work ← B⁻¹·work */
export function solveBasis(B: Basis): void {
  runSteps(B, 0, B.lowerEnd);
  runSteps(B, B.upperStart, 2 * B.size);
  B.credit -= runSteps(B, 2 * B.size, B.updatesEnd);
}

/** Makes step s of the entries from `used` to `end`. */
export function closeStep(B: Basis, s: i32, slot: i32, pivot: f64, end: i32): void {
  B.slots[s] = slot;
  B.inverses[s] = 1 / pivot;
  B.starts[s] = B.used;
  B.ends[s] = B.used = end;
}

/** Puts column k, less the steps of L so far, into `work`, and returns the length of its `pattern`. */
function reduceColumn(B: Basis, k: i32): i32 {
  const x = B.work,
    seen = B.seen,
    pending = B.pending,
    pattern = B.pattern;
  let rows = B.M.rowsOf(k),
    values = B.M.valuesOf(k),
    length = B.M.length(k),
    t: f64 = -1,
    count = 0,
    word = 0;
  // The first pass scatters the column itself. Each later one applies the earliest step of L whose row has been
  // touched, and `pending` has a bit for each such step.
  while (true) {
    B.credit += FACTOR_COST * length;
    for (let p = 0; p < length; p++) {
      const i = rows[p];
      x[i] -= t * values[p];
      if (seen[i] == k) continue;
      seen[i] = k;
      pattern[count++] = i;
      const rank = B.ranks[i];
      if (rank >= 0) pending[rank >> 5] |= 1 << rank;
    }
    while (word << 5 < B.lowerEnd && pending[word] == 0) word++;
    if (word << 5 >= B.lowerEnd) return count;
    const s = (word << 5) + ctz(pending[word]);
    pending[word] &= pending[word] - 1;
    t = x[B.slots[s]];
    rows = B.rows.from(B.starts[s]);
    values = B.entries.from(B.starts[s]);
    length = t == 0 ? 0 : B.ends[s] - B.starts[s];
  }
}

/** Of the large entries in open rows, the one in the sparsest row; or −1. */
function choosePivot(B: Basis, count: i32): i32 {
  let largest: f64 = 0,
    size: f64 = 0,
    best = -1;
  for (let p = 0; p < count; p++) {
    const i = B.pattern[p];
    if (B.hasColumn(i)) size = larger(size, abs(B.work[i]));
    if (B.ranks[i] == OPEN) largest = larger(largest, abs(B.work[i]));
  }
  if (!(largest > DEPENDENT * larger(size, 1))) return -1;
  for (let p = 0; p < count; p++) {
    const i = B.pattern[p];
    if (B.ranks[i] != OPEN || abs(B.work[i]) < THRESHOLD * largest) continue;
    if (best < 0 || B.counts[i] < B.counts[best]) best = i;
  }
  return best;
}

/** Moves the entries of the rows that are `open`, or of the others, from `work` to the steps. Returns their end. */
function storeEntries(B: Basis, count: i32, open: bool, factor: f64): i32 {
  let end = B.used;
  for (let p = 0; p < count; p++) {
    const i = B.pattern[p];
    if ((B.ranks[i] == OPEN) != open || B.work[i] == 0) continue;
    B.rows[end] = i;
    B.entries[end++] = factor * B.work[i];
    B.work[i] = 0;
  }
  return end;
}

/** Factors column k, on the given row if that is not −1. Returns false if it depends on those before. */
function eliminate(B: Basis, k: i32, row: i32): bool {
  B.columns[k] = CLOSED;
  if (B.used + B.size > B.capacity) return true;
  const count = reduceColumn(B, k);
  if (row < 0) row = choosePivot(B, count);
  if (row < 0) {
    for (let p = 0; p < count; p++) B.work[B.pattern[p]] = 0;
    return false;
  }
  const pivot = B.work[row];
  B.work[row] = 0;
  B.ranks[row] = CLOSED;
  B.heads[row] = B.unknown(k, true);
  closeStep(B, --B.upperStart, row, pivot, storeEntries(B, count, false, 1));
  const end = storeEntries(B, count, true, 1 / pivot);
  if (end > B.used) closeStep(B, (B.ranks[row] = B.lowerEnd++), row, 1, end);
  return true;
}

/**
 * M's pattern is symmetric, so a column with one open entry comes with a row that has one, and neither causes fill.
 * `next` links the candidates into a stack, from `top`.
 */
function eliminateSingletons(B: Basis, top: i32): void {
  const M = B.M;
  while (top >= 0) {
    const k = top;
    top = B.next[k];
    let partner = -1;
    for (let p = 0; B.ranks[k] == OPEN && p < M.length(k); p++)
      if (B.ranks[M.rowsOf(k)[p]] == OPEN && abs(M.valuesOf(k)[p]) > DEPENDENT) partner = M.rowsOf(k)[p];
    if (partner < 0) continue;
    eliminate(B, k, partner);
    if (partner != k) eliminate(B, partner, k);
    for (let p = 0; p < M.length(partner); p++) {
      const i = M.rowsOf(partner)[p];
      if (B.ranks[i] != OPEN || M.valuesOf(partner)[p] == 0 || --B.counts[i] != 1) continue;
      B.next[i] = top;
      top = i;
    }
  }
}

/** Opens the rows and columns of the constraints that have a column, and returns the stack of singletons. */
function countEntries(B: Basis): i32 {
  const M = B.M;
  let top = -1;
  for (let k = 0; k < B.size; k++) {
    B.columns[k] = B.ranks[k] = B.hasColumn(k) ? OPEN : CLOSED;
    B.heads[k] = B.unknown(k, false);
    B.seen[k] = -1;
  }
  for (let k = 0; k < B.size; k++) {
    if (B.ranks[k] != OPEN) continue;
    const rows = M.rowsOf(k),
      values = M.valuesOf(k);
    let count = 0;
    for (let p = 0, length = M.length(k); p < length; p++)
      count += (<i32>(B.ranks[rows[p]] == OPEN)) & (<i32>(values[p] != 0));
    B.counts[k] = count;
    if (count != 1) continue;
    B.next[k] = top;
    top = k;
  }
  return top;
}

/** Factors the basis that the places name, less its dependent columns. Returns false if it needs more capacity. */
export function factorBasis(B: Basis): bool {
  const size = B.size;
  for (let whole = false; !whole;) {
    whole = true;
    B.version++;
    B.used = B.lowerEnd = 0;
    B.upperStart = B.updatesEnd = 2 * size;
    B.credit = 10 * FACTOR_COST * size;
    eliminateSingletons(B, countEntries(B));
    const ordered = B.order.present;
    if (ordered) B.counts.copy(size, B.positions);
    // Without an order, columns go by their counts, in passes that each admit half as many entries again.
    for (let most = ordered ? size : 2, left = true; left; most += 1 + (most >> 1)) {
      left = false;
      for (let p = 0; p < size; p++) {
        const k = ordered ? B.order[p] : p;
        if (B.columns[k] != OPEN) continue;
        if (B.counts[k] > most) left = true;
        else if (!eliminate(B, k, -1)) {
          B.places[k] = k < B.n ? HELD : Place.Inside;
          whole = false;
        }
      }
    }
    if (2 * B.used + 8 * size > B.capacity) return false;
  }
  B.stale = false;
  return true;
}
