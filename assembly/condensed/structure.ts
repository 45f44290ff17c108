// The matrix [P A'; A 0] + diag(shift) on a mask, condensed to a dense core. What has a diagonal block of its own is
// eliminated first: the separable variables, which leaves the rows; or the slacks and then the rows, which leaves the
// variables. Vectors of n + m entries hold the variables first.
import { DenseLdl } from "../dense/ldl";
import { Matrix } from "../matrix";
import { Problem } from "../model/problem";
import { Indices, Vector } from "../pointer";
import { smaller } from "../vector";

/** A variable's `home`, unless that is the one row that it is in. */
export const NO_ROW: i32 = -1;
export const MANY_ROWS: i32 = -2;
/** It has an entry of P off the diagonal. */
export const COUPLED: i32 = -3;

@unmanaged
export class Condensed {
  readonly problem: Problem;
  /** For each variable: P's diagonal; its home; its entry there; its number of entries in A. */
  readonly diagonal: Vector;
  readonly home: Indices;
  readonly entry: Vector;
  readonly lengths: Indices;
  /** `entry`, or 0 for a variable that is out of the mask or has no home row. */
  readonly links: Vector;
  /** n + m entries: the place in the core, or −1; and one over the pivot, outside the core. */
  readonly place: Indices;
  readonly inverses: Vector;
  /** n + m entries: the members of the core, and after them what is eliminated with a column of entries in it. */
  readonly members: Indices;
  readonly work: Vector;
  /** A by columns. It is needed only to eliminate variables that are in many rows. */
  A: Matrix;
  core: DenseLdl;
  /** For the columns that wait for the tuned multiply: a panel, and their weights. */
  panel: Vector;
  weights: Vector;
  scale: Vector;
  shift: Vector;
  keepsRows: bool;
  /** The size of the core; how many of its members are variables; and how many columns are eliminated into it. */
  size: i32;
  variables: i32;
  eliminated: i32;
  /** Estimates in nanoseconds: to form the core, and to factor it. */
  formTime: f64;
  coreTime: f64;
}

/** Takes links[j]·v[j] from the home row of each variable. Neighbours often share one, so a run is summed first. */
export function subtractAtHomes(c: Condensed, v: Vector, rows: Vector): void {
  const home = c.home,
    links = c.links;
  for (let j = 0, n = c.problem.n; j < n;) {
    const row = home[j];
    let sum: f64 = 0;
    for (; j < n && home[j] == row; j++) sum += links[j] * v[j];
    if (row >= 0) rows[row] -= sum;
  }
}

/** Reads the pattern and the values of the problem's matrices. */
export function describeColumns(c: Condensed): void {
  const problem = c.problem,
    P = problem.P,
    At = problem.At,
    home = c.home,
    entry = c.entry,
    lengths = c.lengths;
  lengths.fill(problem.n, 0);
  for (let i = 0; i < problem.m; i++) {
    const columns = At.rowsOf(i),
      values = At.valuesOf(i);
    for (let p = 0, length = At.length(i); p < length; p++) {
      const j = columns[p];
      if (values[p] == 0) continue;
      lengths[j]++;
      home[j] = i;
      entry[j] = values[p];
    }
  }
  for (let j = 0; j < problem.n; j++) {
    const rows = P.rowsOf(j),
      values = P.valuesOf(j);
    if (lengths[j] != 1) home[j] = lengths[j] == 0 ? NO_ROW : MANY_ROWS;
    c.diagonal[j] = 0;
    for (let p = 0, length = P.length(j); p < length && home[j] != COUPLED; p++) {
      if (rows[p] == j) c.diagonal[j] = values[p];
      else if (values[p] != 0) home[j] = COUPLED;
    }
  }
}

/** Nanoseconds: for a flop of the tuned multiply, and for an entry that is placed by its index. */
const FLOP_TIME: f64 = 0.045;
const ENTRY_TIME: f64 = 1.2;

/** Whether the outer product of a column with so many entries among `span` is quicker by the tuned multiply. */
export function isFull(length: f64, span: f64): bool {
  return span > 4 && 0.5 * ENTRY_TIME * length * length > FLOP_TIME * span * span;
}

function outerProductTime(length: f64, span: f64): f64 {
  return ENTRY_TIME * length + smaller(0.5 * ENTRY_TIME * length * length, FLOP_TIME * span * span);
}

function factorTime(size: f64): f64 {
  return size * size * ((FLOP_TIME * size) / 3 + ENTRY_TIME);
}

/** Chooses what the core keeps for this mask, and sets the estimates and the sizes. */
export function chooseCore(c: Condensed, scale: Vector): void {
  const n = c.problem.n,
    m = c.problem.m,
    home = c.home,
    lengths = c.lengths;
  let coupled = 0,
    spread = 0,
    rows = 0,
    entries: f64 = 0,
    byVariables: f64 = 0;
  for (let i = 0; i < m; i++) rows += <i32>(scale[n + i] != 0);
  const share = <f64>rows / max(m, 1);
  for (let j = 0; j < n; j++) {
    if (home[j] >= NO_ROW) continue;
    const counts = <i32>(scale[j] != 0);
    entries += counts * lengths[j];
    if (home[j] == COUPLED) coupled += counts;
    else {
      spread += counts;
      byVariables += counts * outerProductTime(share * lengths[j], rows);
    }
  }
  const byRows = rows * outerProductTime(entries / max(m, 1), coupled + spread);
  // An equality has a tiny pivot, whose elimination costs digits. So the rows stay unless that is much slower.
  c.keepsRows = byVariables + factorTime(coupled + rows) <= 2 * (byRows + factorTime(coupled + spread));
  c.variables = c.keepsRows ? coupled : coupled + spread;
  c.size = c.variables + (c.keepsRows ? rows : 0);
  c.eliminated = c.keepsRows ? spread : rows;
  c.formTime = c.keepsRows ? byVariables : byRows;
  c.coreTime = factorTime(c.size);
}
