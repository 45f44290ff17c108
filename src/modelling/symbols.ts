// The named leaves of expressions.
import { InputError } from "../errors.js";
import { describe } from "../input/values.js";
import type { VariableType } from "../types.js";
import { type Coefficient, Expression, show } from "./expression.js";
import { ANY_SIGN, HAS_VARIABLE } from "./traits.js";

/** @internal */
export const nameOf = (stem: string, key?: number | string): string => (key === undefined ? stem : `${stem}(${key})`);

export class Variable extends Expression<"linear"> {
  /** @internal */
  constructor(
    owner: object,
    private readonly stem: string,
    /** Its key in a group. */
    private readonly key: number | string | undefined,
    /** Its place in the `x` of `Model.toProblem()`. */
    readonly index: number,
    readonly type: VariableType,
    /** @internal */ readonly lb: Coefficient,
    /** @internal */ readonly ub: Coefficient,
  ) {
    super(owner, HAS_VARIABLE | ANY_SIGN);
  }

  get name(): string {
    return nameOf(this.stem, this.key);
  }

  override toString(): string {
    return this.name;
  }
}

/** A number of the model that may change between solves. */
export class Parameter extends Expression<"constant"> {
  #value = 0;

  /** @internal */
  constructor(
    owner: object,
    readonly name: string,
    /** @internal */ readonly index: number,
    value: number,
  ) {
    super(owner, ANY_SIGN);
    this.set(value);
  }

  get value(): number {
    return this.#value;
  }

  /** The next solve takes the new value, and starts from the last answer. */
  set(value: number): void {
    if (!Number.isFinite(value))
      throw new InputError(`The parameter ${describe(this.name)} got ${show(value)}, but must be a finite number.`);
    this.#value = value;
  }

  override toString(): string {
    return this.name;
  }
}
