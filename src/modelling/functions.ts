// The functions that build expressions. Each folds operands that are all numbers into a number.
import { InputError } from "../errors.js";
import type { LibraryMatrix, Matrix } from "../types.js";
import { alignedWith, type Collection, type Entries, entriesOf } from "./collections.js";
import {
  type Constant,
  Expression,
  type Kind,
  type Linear,
  Literal,
  multiply,
  operand,
  type Piecewise,
  scale,
  show,
  typed,
} from "./expression.js";
import { Maximum, QuadraticForm, VariableSum, WeightedSum } from "./lists.js";
import { CONCAVE_PART, orientation, PIECEWISE, QUADRATIC } from "./traits.js";
import { readTriplets } from "./triplets.js";

type Term = Piecewise | number;

const areLiterals = (terms: Expression[]): terms is Literal[] => terms.every((term) => term instanceof Literal);

function operandsOf(place: string, { values, keys }: Entries): Expression[] {
  const operands = new Array<Expression>(values.length);
  for (let k = 0; k < values.length; k++) operands[k] = operand(place, values[k], keys?.[k] ?? k);
  return operands;
}

function weightedSum(terms: Expression[], weights = terms.map(() => 1)): Expression {
  if (!areLiterals(terms)) return new WeightedSum(terms, weights);
  return new Literal(terms.reduce((total, { value }, k) => total + weights[k] * value, 0));
}

export function sum<K extends Kind = "constant">(terms: Collection<Expression<K> | number>): Expression<K>;
export function sum(terms: unknown, ...others: unknown[]): Expression {
  if (others.length > 0) throw new InputError("sum takes one array of terms. Write sum([x, y]) in place of sum(x, y).");
  const entries = entriesOf("sum", terms);
  return VariableSum.of(entries.values) ?? weightedSum(operandsOf("sum", entries));
}

/** Σ a[k]·b[k], over two arrays of one length or two objects with the same keys. */
export function dot<K extends Kind = "constant">(
  a: Collection<Constant | number>,
  b: Collection<Expression<K> | number>,
): Expression<K>;
export function dot<K extends Kind>(
  a: Collection<Expression<K> | number>,
  b: Collection<Constant | number>,
): Expression<K>;
export function dot(a: Collection<Linear | number>, b: Collection<Linear | number>): Expression;
export function dot(a: unknown, b: unknown): Expression {
  const first = entriesOf("dot", a);
  const second = alignedWith("dot", first, entriesOf("dot", b));
  const [factors, others] = typeof second[0] === "number" ? [second, first.values] : [first.values, second];
  const plain = VariableSum.of(others, factors);
  if (plain) return plain;
  // Arrays of their final size are several times quicker to fill than growing ones.
  const terms = new Array<Expression>(second.length);
  const weights = new Array<number>(second.length);
  let count = 0;
  for (let k = 0; k < second.length; k++) {
    const factor = factors[k];
    const other = others[k];
    if (typeof factor === "number" && Number.isFinite(factor) && other instanceof Expression) {
      if (factor === 0) continue;
      terms[count] = other;
      weights[count++] = factor;
    } else {
      const key = first.keys?.[k] ?? k;
      terms[count] = multiply(operand("dot", factor, key), operand("dot", other, key));
      weights[count++] = 1;
    }
  }
  terms.length = weights.length = count;
  return weightedSum(terms, weights);
}

export function square(term: Constant | number): Constant;
export function square(term: Piecewise): Expression;
export function square(term: unknown): Expression {
  const base = operand("square", term);
  return multiply(base, base);
}

export function sumOfSquares(terms: Collection<Term>): Expression {
  return weightedSum(operandsOf("sumOfSquares", entriesOf("sumOfSquares", terms)).map((term) => multiply(term, term)));
}

/** v'Mv, with no factor ½. The matrix takes any form that a problem's does, and is read whole. */
export function quadraticForm(matrix: Matrix | LibraryMatrix, vector: Collection<Linear | number>): Expression {
  const terms = operandsOf("quadraticForm", entriesOf("quadraticForm", vector));
  const bad = terms.findIndex(({ traits }) => traits & (QUADRATIC | PIECEWISE));
  if (bad >= 0) throw new InputError(`quadraticForm got ${show(terms[bad])} at [${bad}], but takes linear entries.`);
  const triplets = readTriplets(matrix, terms.length);
  if (!areLiterals(terms)) return new QuadraticForm(terms, triplets);
  const { rowIdx, colIdx, values } = triplets;
  return new Literal(values.reduce((total, v, p) => total + v * terms[rowIdx[p]].value * terms[colIdx[p]].value, 0));
}

export function abs(term: Constant | number): Constant;
export function abs(term: Piecewise): Piecewise;
export function abs(term: unknown): Expression {
  const inner = operand("abs", term);
  if (inner instanceof Literal) return new Literal(Math.abs(inner.value));
  if (inner.traits & QUADRATIC) throw new InputError("abs got a quadratic expression, but takes a linear one.");
  if (!(inner.traits & PIECEWISE)) return new Maximum([inner, scale(inner, -1)], true);
  const sign = orientation(inner.traits);
  if (sign === 0) throw new InputError("abs got an abs, a max or a min that may change sign, which is not convex.");
  return scale(inner, sign);
}

/** sign·max(sign·terms), which is the maximum for a sign of 1 and the minimum for −1. */
function extreme(place: string, sign: number, given: unknown[]): Expression {
  const isCollection = given.length === 1 && typeof given[0] === "object" && !(given[0] instanceof Expression);
  const terms = operandsOf(place, entriesOf(place, isCollection ? given[0] : given)).map((term) => scale(term, sign));
  if (terms.length === 0) throw new InputError(`${place} got no terms, but needs at least one.`);
  for (const { traits } of terms) {
    if (traits & QUADRATIC) throw new InputError(`${place} got a quadratic expression, but takes linear ones.`);
    if (traits & CONCAVE_PART)
      throw new InputError(`${place} got a term with an abs, a max or a min that curves the other way than it does.`);
  }
  if (areLiterals(terms)) return new Literal(sign * terms.reduce((most, e) => Math.max(most, e.value), -Infinity));
  return scale(terms.length === 1 ? terms[0] : new Maximum(terms), sign);
}

/** The greatest of the terms, which come one by one or as one collection. */
export function max(...terms: (Constant | number)[]): Constant;
export function max(...terms: Term[] | [Collection<Term>]): Piecewise;
export function max(...terms: unknown[]): Piecewise {
  return typed(extreme("max", 1, terms));
}

/** The least of the terms, which come one by one or as one collection. */
export function min(...terms: (Constant | number)[]): Constant;
export function min(...terms: Term[] | [Collection<Term>]): Piecewise;
export function min(...terms: unknown[]): Piecewise {
  return typed(extreme("min", -1, terms));
}
