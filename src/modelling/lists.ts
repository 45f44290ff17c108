// The nodes that have a list of operands.
import { Combination, commonOwner, Expression } from "./expression.js";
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
