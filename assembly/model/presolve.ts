// Presolve: drops empty, free, singleton and repeated rows, and takes fixed variables out of P and A. Variables keep
// their numbers. A reduction that would cross two sides is not made, so a conflict stays where the caller put it.
import { addColumn, Matrix } from "../matrix";
import { Indices, Vector } from "../pointer";
import { hash } from "../random";
import { lagrangianGradient, Point, Problem } from "./problem";

/** A row's fate, where it is not its number in the reduced problem. */
const DROPPED: i32 = -1;
/** Each pass looks at the rows anew, with the variables that the last one fixed. Later ones find next to nothing. */
const MAX_PASSES: i32 = 8;
/** A row's hash takes the pattern, and so many of the values, each of which costs a division. */
const HASHED_VALUES: i32 = 12;

@unmanaged
export class Presolve {
  readonly problem: Problem;
  /** n + m entries, variables first: the tightened sides. A row's leave out its fixed variables. */
  readonly lower: Vector;
  readonly upper: Vector;
  /** The row that each of those sides came from, or −1. */
  readonly lowerSource: Indices;
  readonly upperSource: Indices;
  /** For each row: its fate; and, for a source, the constraint that it is `ratio` times. */
  readonly fate: Indices;
  readonly target: Indices;
  readonly ratio: Vector;
  /** The sources, in the order that they were dropped. */
  readonly stack: Indices;
  depth: i32;
  kept: i32;
  fixed: i32;
  /** Of the last row scanned, over the variables that can move: the count, the first, its entry, and a hash. */
  live: i32;
  first: i32;
  entry: f64;
  key: i32;

  isFixed(j: i32): bool {
    return this.lower[j] == this.upper[j];
  }
}

/** Also sets the row's sides, less the part of its fixed variables. It stops short once `enough` variables can move. */
function scanRow(pre: Presolve, i: i32, enough: i32): void {
  const problem = pre.problem,
    columns = problem.At.rowsOf(i),
    values = problem.At.valuesOf(i);
  let constant: f64 = 0,
    live = 0,
    key: u32 = 0;
  for (let p = 0, length = problem.At.length(i); p < length && live < enough; p++) {
    const j = columns[p];
    if (values[p] == 0) continue;
    if (pre.isFixed(j)) constant += values[p] * pre.lower[j];
    else if (live++ == 0) {
      pre.first = key = j;
      pre.entry = values[p];
    } else if (live > HASHED_VALUES) key += j;
    else key = (key ^ reinterpret<u32>(<f32>(values[p] / pre.entry))) * 0x01000193 + j;
  }
  pre.live = live;
  pre.key = hash(key) >> 1;
  pre.lower[problem.n + i] = problem.l[i] - constant;
  pre.upper[problem.n + i] = problem.u[i] - constant;
}

/** Row i is `ratio` times constraint k: drops it, and gives k its sides where they are tighter. */
function merge(pre: Presolve, i: i32, k: i32, ratio: f64): void {
  const own = pre.problem.n + i;
  const lower = (ratio > 0 ? pre.lower[own] : pre.upper[own]) / ratio,
    upper = (ratio > 0 ? pre.upper[own] : pre.lower[own]) / ratio;
  if (lower > pre.upper[k] || upper < pre.lower[k] || lower == Infinity || upper == -Infinity) return;
  if (lower > pre.lower[k]) {
    pre.lower[k] = lower;
    pre.lowerSource[k] = i;
  }
  if (upper < pre.upper[k]) {
    pre.upper[k] = upper;
    pre.upperSource[k] = i;
  }
  pre.fate[i] = DROPPED;
  pre.target[i] = k;
  pre.ratio[i] = ratio;
  pre.stack[pre.depth++] = i;
}

/** Returns whether it fixed a variable. */
function dropShortRows(pre: Presolve): bool {
  const problem = pre.problem,
    n = problem.n;
  let fixedOne = false;
  for (let i = 0; i < problem.m; i++) {
    if (pre.fate[i] == DROPPED) continue;
    scanRow(pre, i, 2);
    const lower = pre.lower[n + i],
      upper = pre.upper[n + i];
    const idle = (lower == -Infinity && upper == Infinity) || problem.penalty[i] == 0;
    if (idle || (pre.live == 0 && lower <= 0 && upper >= 0)) pre.fate[i] = DROPPED;
    else if (pre.live == 1 && problem.penalty[i] == Infinity) {
      merge(pre, i, pre.first, pre.entry);
      fixedOne = fixedOne || pre.isFixed(pre.first);
    }
  }
  return fixedOne;
}

/** Whether the live parts of two rows, whose first entries are a and b, are exact multiples. */
function areParallel(pre: Presolve, first: i32, a: f64, second: i32, b: f64): bool {
  const At = pre.problem.At,
    columns = At.rowsOf(first),
    values = At.valuesOf(first);
  let live = 0;
  for (let p = 0, length = At.length(first); p < length; p++) {
    if (values[p] == 0 || pre.isFixed(columns[p])) continue;
    if (values[p] * b != At.entry(columns[p], second) * a) return false;
    live++;
  }
  return live == pre.live;
}

/** Workspace: a hash table of `slots` zeros, more than twice the rows, and keys[m]. */
function dropRepeatedRows(pre: Presolve, slots: i32, table: Indices, keys: Indices): void {
  const problem = pre.problem;
  for (let i = 0; i < problem.m; i++) {
    if (pre.fate[i] == DROPPED) continue;
    scanRow(pre, i, i32.MAX_VALUE);
    if (pre.live == 0 || problem.penalty[i] < Infinity) continue;
    let slot = pre.key % slots;
    while (table[slot] != 0 && keys[table[slot] - 1] != pre.key) slot = (slot + 1) % slots;
    const other = table[slot] - 1;
    if (other < 0) {
      table[slot] = i + 1;
      keys[i] = pre.key;
      pre.ratio[i] = pre.entry;
    } else if (areParallel(pre, other, pre.ratio[other], i, pre.entry))
      merge(pre, i, problem.n + other, pre.entry / pre.ratio[other]);
  }
}

/** Decides the reductions, and counts the rows kept and the variables fixed. */
export function findReductions(pre: Presolve, slots: i32, table: Indices, keys: Indices): void {
  const problem = pre.problem,
    n = problem.n;
  pre.depth = pre.kept = pre.fixed = 0;
  pre.fate.fill(problem.m, 0);
  pre.lower.copy(n, problem.lb);
  pre.upper.copy(n, problem.ub);
  pre.lowerSource.fill(n + problem.m, -1);
  pre.upperSource.fill(n + problem.m, -1);
  for (let pass = 0; pass < MAX_PASSES; pass++) if (!dropShortRows(pre)) break;
  dropRepeatedRows(pre, slots, table, keys);
  for (let i = 0; i < problem.m; i++) if (pre.fate[i] != DROPPED) pre.fate[i] = pre.kept++;
  for (let j = 0; j < n; j++) pre.fixed += <i32>pre.isFixed(j);
}

/** Notes in `shape` which variables and rows are taken out, and returns whether those are the ones that it held. */
export function keepsShape(pre: Presolve, shape: Indices): bool {
  const n = pre.problem.n;
  let same = true;
  for (let k = 0; k < n + pre.problem.m; k++) {
    const out = <i32>(k < n ? pre.isFixed(k) : pre.fate[k - n] == DROPPED);
    same = same && shape[k] == out;
    shape[k] = out;
  }
  return same;
}

/** Copies column j of M, without the fixed variables, as column c of `out`. */
function copyLive(pre: Presolve, M: Matrix, j: i32, out: Matrix, c: i32): void {
  const rows = M.rowsOf(j),
    values = M.valuesOf(j);
  let at = out.colPtr[c];
  for (let p = 0, length = M.length(j); p < length; p++) {
    if (values[p] == 0 || pre.isFixed(rows[p])) continue;
    out.rowIdx[at] = rows[p];
    out.values[at++] = values[p];
  }
  out.colPtr[c + 1] = at;
}

/** Fills `out`, whose A is sparse. So is its P, unless no variable is fixed: then it is the problem's own. */
export function buildReduced(pre: Presolve, out: Problem): void {
  const problem = pre.problem,
    n = problem.n;
  out.q.copy(n, problem.q);
  out.lb.copy(n, pre.lower);
  out.ub.copy(n, pre.upper);
  for (let j = 0; j < n && pre.fixed > 0; j++) {
    if (pre.isFixed(j)) {
      addColumn(problem.P, j, pre.lower[j], out.q);
      out.P.colPtr[j + 1] = out.P.colPtr[j];
    } else copyLive(pre, problem.P, j, out.P, j);
  }
  for (let j = 0; j < n; j++) if (pre.isFixed(j)) out.q[j] = 0;
  for (let i = 0; i < problem.m; i++) {
    const c = pre.fate[i];
    if (c == DROPPED) continue;
    copyLive(pre, problem.At, i, out.At, c);
    out.l[c] = pre.lower[n + i];
    out.u[c] = pre.upper[n + i];
    out.penalty[c] = problem.penalty[i];
  }
}

/** The multipliers of the reduced problem's rows, from those of all rows. */
export function reduceMultipliers(pre: Presolve, y: Vector, out: Vector): void {
  const n = pre.problem.n;
  for (let i = 0; i < pre.problem.m; i++) if (pre.fate[i] != DROPPED) out[pre.fate[i]] = y[i];
  for (let d = 0; d < pre.depth; d++) {
    const i = pre.stack[d];
    if (pre.target[i] >= n) out[pre.fate[pre.target[i] - n]] += pre.ratio[i] * y[i];
  }
}

/** Hands each multiplier back to the row that its side came from, last reduction first. Workspace: g[n]. */
export function restorePoint(pre: Presolve, reduced: Point, g: Vector, out: Point): void {
  const problem = pre.problem,
    n = problem.n;
  out.x.copy(n, reduced.x);
  out.z.copy(n, reduced.z);
  for (let i = 0; i < problem.m; i++) out.y[i] = pre.fate[i] == DROPPED ? 0 : reduced.y[pre.fate[i]];
  if (pre.fixed > 0) lagrangianGradient(problem, out.x, out.y, g);
  for (let j = 0; j < n && pre.fixed > 0; j++) if (pre.isFixed(j)) out.z[j] = 0 - g[j];
  for (let d = pre.depth - 1; d >= 0; d--) {
    const i = pre.stack[d],
      k = pre.target[i],
      holder = k < n ? out.z.from(k) : out.y.from(k - n),
      multiplier = holder[0];
    if (multiplier == 0 || (multiplier > 0 ? pre.upperSource[k] : pre.lowerSource[k]) != i) continue;
    out.y[i] = multiplier / pre.ratio[i];
    holder[0] = 0;
    // The two constraints differ in their fixed variables, whose multipliers take up the difference.
    addToFixed(pre, i, -out.y[i], k, out.z);
    if (k >= n) addToFixed(pre, k - n, multiplier, k, out.z);
  }
}

function addToFixed(pre: Presolve, i: i32, factor: f64, except: i32, z: Vector): void {
  const At = pre.problem.At,
    columns = At.rowsOf(i),
    values = At.valuesOf(i);
  for (let p = 0; p < At.length(i); p++)
    if (columns[p] != except && pre.isFixed(columns[p])) z[columns[p]] += factor * values[p];
}
