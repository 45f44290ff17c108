// Expressions are immutable nodes that point to their operands, so each operation costs the same however long they are.
import { InputError } from "../errors.js";
import { describe } from "../input/values.js";
import {
  ANY_SIGN,
  CONCAVE_PART,
  CONVEX_PART,
  DEGREE,
  HAS_VARIABLE,
  MAY_BE_POSITIVE,
  orientation,
  PIECEWISE,
  QUADRATIC,
  scaledTraits,
  traitsOfNumber,
} from "./traits.js";

/** The kinds of term that an expression may hold. "piecewise" is an abs, a max or a min. */
export type Kind = "constant" | "linear" | "piecewise" | "quadratic";
/** Made of numbers and parameters. */
export type Constant = Expression<"constant">;
export type Linear = Expression<"constant" | "linear">;
/** What a constraint may hold. */
export type Piecewise = Expression<"constant" | "linear" | "piecewise">;

/** A comparison, for `Model.constrain`. */
export class Relation {
  /** @internal */
  constructor(
    /** @internal */ readonly body: Expression,
    /** @internal */ readonly lower: Coefficient,
    /** @internal */ readonly upper: Coefficient,
  ) {}

  /** Keeps other objects from passing for a relation in TypeScript. */
  declare private readonly relation: never;
}

/** A number, or a constant expression that holds a parameter. @internal */
export type Coefficient = number | Expression;

export abstract class Expression<K extends Kind = Kind> {
  /** For the types alone: it has no value. */
  declare protected readonly kind: K;
  /** The node's place in the latest traversal that reached it. @internal */
  place = 0;

  /** @internal */
  constructor(
    /** The model of its variables and parameters. Only a `Literal` has none. @internal */
    readonly owner: object | undefined,
    /** @internal */ readonly traits: number,
  ) {}

  plus<L extends Kind = never>(other: Expression<L> | number): Expression<K | L> {
    return typed(add(this, operand("plus", other)));
  }

  minus<L extends Kind = never>(other: Expression<L> | number): Expression<K | L> {
    return typed(add(this, scale(operand("minus", other), -1)));
  }

  times(factor: Constant | number): Expression<K>;
  times<L extends Kind>(this: Constant, factor: Expression<L>): Expression<L>;
  times(this: Linear, factor: Linear): Expression;
  times(factor: Expression | number): Expression {
    return Number.isFinite(factor) ? scale(this, factor as number) : multiply(this, operand("times", factor));
  }

  dividedBy(divisor: number): Expression<K> {
    if (typeof divisor !== "number" || !Number.isFinite(divisor) || !Number.isFinite(1 / divisor))
      throw new InputError(`dividedBy got ${show(divisor)}, but takes a finite number other than 0.`);
    return typed(scale(this, 1 / divisor));
  }

  equals(this: Linear, other: Linear | number): Relation {
    return compare("equals", this, other, true, true);
  }

  atMost(this: Piecewise, other: Piecewise | number): Relation {
    return compare("atMost", this, other, false, true);
  }

  atLeast(this: Piecewise, other: Piecewise | number): Relation {
    return compare("atLeast", this, other, true, false);
  }

  /** A range, which is one row. */
  between(this: Linear, lower: Constant | number, upper: Constant | number): Relation {
    const low = side("The lower side of between", lower, -Infinity);
    const high = side("The upper side of between", upper, Infinity);
    if (typeof low === "number" && typeof high === "number" && low > high)
      throw new InputError(`between got ${low} and ${high}, and the first is above the second. Are the two swapped?`);
    return relation("between", this, low, high);
  }

  toString(): string {
    const { traits } = this;
    const kind = traits & QUADRATIC ? "quadratic" : traits & PIECEWISE ? "piecewise linear" : "linear";
    return `a ${traits & HAS_VARIABLE ? kind : "constant"} expression`;
  }

  /** JavaScript calls this for its own operators, which would give NaN or a string in silence. @internal */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === "string") return this.toString();
    throw new InputError(
      `JavaScript's operators do not work on ${show(this)}. Write x.plus(y), x.times(2) or x.atMost(y) ` +
        "in place of x + y, 2 * x or x <= y, and solution.value(x) for its number.",
    );
  }

  /** The number of operands. @internal */
  get size(): number {
    return 0;
  }

  /** @internal */
  operand(k: number): Expression {
    throw new RangeError(`There is no operand ${k}.`);
  }
}

/** @internal */
export class Literal extends Expression {
  constructor(readonly value: number) {
    super(undefined, traitsOfNumber(value));
  }
}

/** Σ weight(k)·operand(k). The two small kinds hold no arrays, since a loop may make millions of them. @internal */
export abstract class Combination extends Expression {
  abstract weight(k: number): number;
}

class Scaled extends Combination {
  constructor(
    private readonly term: Expression,
    private readonly factor: number,
  ) {
    super(term.owner, scaledTraits(term.traits, factor));
  }

  override get size(): number {
    return 1;
  }

  override operand(): Expression {
    return this.term;
  }

  weight(): number {
    return this.factor;
  }
}

class Pair extends Combination {
  constructor(
    private readonly a: Expression,
    private readonly b: Expression,
  ) {
    super(commonOwner(a.owner, b), a.traits | b.traits);
  }

  override get size(): number {
    return 2;
  }

  override operand(k: number): Expression {
    return k === 0 ? this.a : this.b;
  }

  weight(): number {
    return 1;
  }
}

/** If just one factor is constant, it is `a`. @internal */
export class Product extends Expression {
  constructor(
    readonly a: Expression,
    readonly b: Expression,
    traits: number,
  ) {
    super(commonOwner(a.owner, b), traits);
  }

  override get size(): number {
    return 2;
  }

  override operand(k: number): Expression {
    return k === 0 ? this.a : this.b;
  }
}

/** Gives an expression the kind that its operation promises. Kinds exist only in the types. @internal */
export function typed<K extends Kind>(expression: Expression): Expression<K> {
  return expression as Expression<K>;
}

/** A value as an error message shows it. @internal */
export function show(value: unknown): string {
  if (value instanceof Expression) return "name" in value ? describe(value.name) : value.toString();
  return value instanceof Relation ? "a comparison" : describe(value);
}

/** @internal */
export function commonOwner(owner: object | undefined, next: Expression): object | undefined {
  if (owner && next.owner && owner !== next.owner)
    throw new InputError(`Two models are mixed: ${show(next)} belongs to another model than the terms beside it.`);
  return owner ?? next.owner;
}

/** The argument of the call `place`, or its entry `key`, as an expression. @internal */
export function operand(place: string, value: unknown, key?: number | string): Expression {
  if (value instanceof Expression) return value;
  if (Number.isFinite(value)) return new Literal(value as number);
  const where = key === undefined ? "" : ` at [${describe(key)}]`;
  throw new InputError(`${place} got ${show(value)}${where}, but takes a finite number or an expression.`);
}

/** A side, a bound or a penalty, which may be the infinity `none`. @internal */
export function side(place: string, value: unknown, none: number): Coefficient {
  if (value === none || Number.isFinite(value)) return value as number;
  if (value instanceof Expression && !(value.traits & HAS_VARIABLE)) return coefficientOf(value);
  throw new InputError(`${place} is ${show(value)}, but must be a finite number, a parameter or ${none}.`);
}

/** A constant expression as a plain number, unless it holds a parameter. @internal */
export function coefficientOf(constant: Expression): Coefficient {
  return constant instanceof Literal ? constant.value : constant;
}

/** @internal */
export function add(a: Expression, b: Expression): Expression {
  return a instanceof Literal && b instanceof Literal ? new Literal(a.value + b.value) : new Pair(a, b);
}

/** @internal */
export function scale(a: Expression, factor: number): Expression {
  return a instanceof Literal ? new Literal(a.value * factor) : factor === 1 ? a : new Scaled(a, factor);
}

/** @internal */
export function multiply(a: Expression, b: Expression): Expression {
  if (a instanceof Literal) return scale(b, a.value);
  if (b instanceof Literal) return scale(a, b.value);
  if (!(a.traits & HAS_VARIABLE)) return new Product(a, b, (b.traits & DEGREE) | ANY_SIGN);
  if (!(b.traits & HAS_VARIABLE)) return multiply(b, a);
  const traits = a.traits | b.traits;
  if (traits & QUADRATIC)
    throw new InputError(
      `The product of ${show(a)} and ${show(b)} is cubic or more, and a model is at most quadratic.`,
    );
  if (!(traits & PIECEWISE)) return new Product(a, b, HAS_VARIABLE | QUADRATIC | ANY_SIGN);
  if (a === b && orientation(traits) !== 0) return new Product(a, b, DEGREE | CONVEX_PART | MAY_BE_POSITIVE);
  throw new InputError(
    "This product with an abs, a max or a min may not be convex. They can be multiplied by numbers and parameters, " +
      "and squared if they cannot change sign, as in square(max(x, 0)).",
  );
}

function compare(place: string, left: Expression, right: unknown, below: boolean, above: boolean): Relation {
  if (below !== above && right === (above ? Infinity : -Infinity)) return relation(place, left, -Infinity, Infinity);
  const other = operand(place, right);
  const [body, limit] = other.traits & HAS_VARIABLE ? [add(left, scale(other, -1)), 0] : [left, coefficientOf(other)];
  return relation(place, body, below ? limit : -Infinity, above ? limit : Infinity);
}

function relation(place: string, body: Expression, lower: Coefficient, upper: Coefficient): Relation {
  for (const limit of [lower, upper]) if (typeof limit !== "number") commonOwner(body.owner, limit);
  if (body.traits & QUADRATIC)
    throw new InputError(`${place} got a quadratic expression, but only the objective may be quadratic.`);
  const [below, above] = [lower !== -Infinity, upper !== Infinity];
  if (body.traits & (below && above ? PIECEWISE : below ? CONVEX_PART : above ? CONCAVE_PART : 0)) {
    throw new InputError(
      `This use of ${place} is not convex. An abs or a max can be limited only from above, and a min only from below.`,
    );
  }
  return new Relation(body, lower, upper);
}
