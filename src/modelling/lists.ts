// The nodes that have a list of operands.
import { Combination, commonOwner, Expression } from "./expression.js";
import { Variable } from "./symbols.js";
import {
  ANY_SIGN,
  CONVEX_PART,
  HAS_VARIABLE,
  MAY_BE_NEGATIVE,
  MAY_BE_POSITIVE,
  PIECEWISE,
  QUADRATIC,
  scaledTraits,
} from "./traits.js";
import type { Triplets } from "./triplets.js";

/** Below this length, making typed arrays costs more than they save. */
const FEWEST_TERMS = 32;

/** A view if it fills a good part of the array, and else a copy, so that a sparse row does not keep its zeros. */
const trimmed = <T extends Int32Array | Float64Array>(array: T, count: number): T =>
  (4 * count > array.length ? array.subarray(0, count) : array.slice(0, count)) as T;

function ownerOf(operands: readonly Expression[]): object | undefined {
  let owner: object | undefined;
  for (const operand of operands) owner = commonOwner(owner, operand);
  return owner;
}

export class WeightedSum extends Combination {
  constructor(
    private readonly terms: readonly Expression[],
    private readonly weights: readonly number[],
  ) {
    let traits = 0;
    for (let k = 0; k < terms.length; k++) traits |= scaledTraits(terms[k].traits, weights[k]);
    super(ownerOf(terms), traits);
  }

  override get size(): number {
    return this.terms.length;
  }

  override operand(k: number): Expression {
    return this.terms[k];
  }

  weight(k: number): number {
    return this.weights[k];
  }
}

/** Σ weights[k]·x[indices[k]]. Most terms of a large model are in such sums, which are kept as numbers and not as nodes. */
export class VariableSum extends Expression {
  private constructor(
    readonly indices: Int32Array,
    readonly weights: Float64Array,
    /** The term that was added to the model last. */
    readonly newest: Variable,
    /** Whether the variables came in their order in the model, and so are distinct. */
    readonly isAscending: boolean,
  ) {
    super(newest.owner, HAS_VARIABLE | ANY_SIGN);
  }

  /** Undefined unless there are many terms, all variables of one model, and the weights are finite and not all zero. */
  static of(terms: ArrayLike<unknown>, factors?: ArrayLike<unknown>): VariableSum | undefined {
    const { length } = terms;
    const first = terms[0];
    if (length < FEWEST_TERMS || !(first instanceof Variable)) return undefined;
    const { owner, constructor } = first;
    const [indices, weights] = [new Int32Array(length), new Float64Array(length)];
    let [count, last, newest, rising] = [0, -1, 0, 0];
    for (let k = 0; k < length; k++) {
      const term = terms[k] as Variable | undefined;
      const factor = factors ? factors[k] : 1;
      if (term?.constructor !== constructor || term.owner !== owner || !Number.isFinite(factor)) return undefined;
      // Every term is written, and a zero is overwritten by the next: a branch on it would often be mispredicted.
      indices[count] = term.index;
      weights[count] = factor as number;
      count += Number(factor !== 0);
      if (term.index <= last) continue;
      last = term.index;
      newest = k;
      rising++;
    }
    if (count === 0) return undefined;
    return new VariableSum(
      trimmed(indices, count),
      trimmed(weights, count),
      terms[newest] as Variable,
      rising === length,
    );
  }
}

abstract class ListNode extends Expression {
  constructor(
    readonly operands: readonly Expression[],
    traits: number,
  ) {
    super(ownerOf(operands), traits);
  }

  override get size(): number {
    return this.operands.length;
  }

  override operand(k: number): Expression {
    return this.operands[k];
  }
}

const hasVariable = (operands: readonly Expression[]): boolean => operands.some((e) => e.traits & HAS_VARIABLE);

export class Maximum extends ListNode {
  /** @param isAbs Whether the operands are a linear expression and its negative. */
  constructor(
    operands: readonly Expression[],
    readonly isAbs = false,
  ) {
    const negative = !isAbs && operands.every((e) => e.traits & MAY_BE_NEGATIVE) ? MAY_BE_NEGATIVE : 0;
    super(operands, (hasVariable(operands) ? HAS_VARIABLE | PIECEWISE | CONVEX_PART : 0) | MAY_BE_POSITIVE | negative);
  }
}

/** v'Mv, for linear operands v. */
export class QuadraticForm extends ListNode {
  constructor(
    operands: readonly Expression[],
    readonly matrix: Triplets,
  ) {
    super(operands, (hasVariable(operands) ? HAS_VARIABLE | QUADRATIC : 0) | ANY_SIGN);
  }
}
