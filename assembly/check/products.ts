// Px, Ax and A'y for the first-order test: first as plain sums and, where rounding could decide, with their errors.
import { Matrix, symmetricTimes, transposeTimes } from "../matrix";
import { Point } from "../model/problem";
import { Vector } from "../pointer";
import { at, clear, put } from "../vector";
import { lostInSum, Measures } from "./measures";

/** sums ← Mx and terms ← |M||x| */
function timesWithTerms(M: Matrix, x: Vector, sums: Vector, terms: Vector): void {
  clear(M.rows, sums);
  clear(M.rows, terms);
  for (let j = 0, cols = M.cols; j < cols; j++) {
    const xj = x[j];
    if (xj == 0) continue;
    const rows = M.rowsOf(j),
      values = M.valuesOf(j),
      length = M.length(j);
    let p = 0;
    for (const factor = lanes.splat(xj), runs = M.dense ? length : 0; p + LANES <= runs; p += LANES) {
      const term = lanes.mul(factor, at(values, p));
      put(sums, p, lanes.add(at(sums, p), term));
      put(terms, p, lanes.add(at(terms, p), lanes.abs(term)));
    }
    for (; p < length; p++) {
      const i = rows[p],
        term = values[p] * xj;
      sums[i] += term;
      terms[i] += abs(term);
    }
  }
}

export function multiplyPlainly(m: Measures, point: Point): void {
  const problem = m.problem;
  symmetricTimes(problem.P, point.x, m.Px);
  transposeTimes(problem.At, point.x, m.Ax);
  timesWithTerms(problem.At, point.y, m.Aty, m.AtyTerms);
  m.careful = false;
}

/** 2²⁷ + 1, which splits a double into two halves whose products are exact. */
const SPLITTER: f64 = 134217729;

function upperHalf(a: f64): f64 {
  const spread = SPLITTER * a;
  return spread - (spread - a);
}

/** What `product`, the rounded a·b, lost (Dekker, 1971); or 0 if the split overflows. */
function lostInProduct(a: f64, b: f64, product: f64): f64 {
  const aHigh = upperHalf(a),
    bHigh = upperHalf(b),
    aLow = a - aHigh,
    bLow = b - bHigh;
  const lost = aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
  return lost == lost ? lost : 0;
}

/** sums ← Mx, with what the additions lost and, if `exact`, the products too. */
function timesCompensated(M: Matrix, x: Vector, exact: bool, sums: Vector, losses: Vector, terms: Vector): void {
  clear(M.rows, sums);
  clear(M.rows, losses);
  clear(M.rows, terms);
  for (let j = 0; j < M.cols; j++) {
    const xj = x[j];
    if (xj == 0) continue;
    const rows = M.rowsOf(j),
      values = M.valuesOf(j);
    for (let p = 0, length = M.length(j); p < length; p++) {
      const i = rows[p],
        term = values[p] * xj,
        next = sums[i] + term;
      losses[i] += lostInSum(sums[i], term, next) + (exact ? lostInProduct(values[p], xj, term) : 0);
      terms[i] += abs(term);
      sums[i] = next;
    }
  }
}

/** Sets row i of Ax, and what its additions lost. */
export function sumRowCarefully(m: Measures, i: i32, x: Vector): void {
  const At = m.problem.At,
    columns = At.rowsOf(i),
    values = At.valuesOf(i);
  let sum: f64 = 0,
    lost: f64 = 0;
  for (let p = 0, length = At.length(i); p < length; p++) {
    const term = values[p] * x[columns[p]],
      next = sum + term;
    lost += lostInSum(sum, term, next);
    sum = next;
  }
  m.Ax[i] = sum;
  m.AxLost[i] = lost;
}

export function multiplyCarefully(m: Measures, point: Point): void {
  const problem = m.problem;
  // Far along a flat valley, the rounding of P's products alone would cost the objective its digits.
  timesCompensated(problem.P, point.x, !m.given, m.Px, m.PxLost, m.PxTerms);
  for (let i = 0; i < problem.m; i++) sumRowCarefully(m, i, point.x);
  timesCompensated(problem.At, point.y, false, m.Aty, m.AtyLost, m.AtyTerms);
  m.careful = true;
}
