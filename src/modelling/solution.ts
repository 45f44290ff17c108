// A result, read through the model's names.
import { InputError } from "../errors.js";
import { describe } from "../input/values.js";
import type { Derivative, Result, Status } from "../index.js";
import { entriesOf } from "./collections.js";
import type { Constraint, Definition } from "./definition.js";
import { evaluate, type Point } from "./evaluate.js";
import { Expression, operand, show } from "./expression.js";
import { unknownName } from "./names.js";
import type { Program } from "./program.js";
import type { Runner } from "./runner.js";
import { Parameter, Variable } from "./symbols.js";
import { formatNumber, formatTable, largest } from "./table.js";

/** A constraint that cannot hold together with the others. */
export interface Conflict {
  name: string;
  /** Add this to the right side (of a range, to the side that is passed), and the model is feasible. */
  by: number;
}

/** An expression, or the name of a variable or a parameter. */
type Subject = Expression | string | number;

/** The solver proves a shift to 1e-7 of its size, so smaller entries are no part of the conflict. */
const LEAST_SHIFT = 1e-7;
/** As many as fit in a sentence. `conflicts` has them all. */
const NAMED_CONFLICTS = 3;

/** It keeps its numbers when the model or a parameter changes. */
export class Solution {
  readonly status: Status;
  /** One sentence for a person. */
  readonly message: string;
  /** With the penalties of soft constraints. */
  readonly objective: number;
  /** If the model is infeasible: the constraints that must give way, the largest move first. */
  readonly conflicts: Conflict[];
  readonly #definition: Definition;
  readonly #program: Program;
  readonly #point: Point;
  readonly #derivative: (direction: Point) => Derivative;
  /** The rates for the parameter last asked about. */
  #along: { parameter: Parameter; direction: Point } | undefined;

  /** @internal */
  constructor(
    definition: Definition,
    runner: Runner,
    solvedAt: Point,
    /** The solver's result for the problem of `Model.toProblem()`. */
    readonly result: Result,
  ) {
    const { program } = runner;
    this.#definition = definition;
    this.#derivative = (direction) => runner.derivative(solvedAt, direction);
    this.#program = program;
    this.#point = { x: result.x.slice(0, program.variables), parameters: solvedAt.parameters };
    this.status = result.status;
    this.objective = result.objective;
    const { shift = new Float64Array() } = result;
    const least = LEAST_SHIFT * largest(shift);
    this.conflicts = least > 0 ? this.#findConflicts(least) : [];
    // The solver's sentence would name rows that the model's author never wrote.
    this.message = largest(shift.subarray(program.constraints)) > least ? this.#explainConflicts() : result.message;
  }

  /** Every variable's value, by name. */
  get values(): Record<string, number> {
    return Object.fromEntries(this.#variables().map(({ name, index }) => [name, this.#point.x[index]]));
  }

  /** The value of an expression or a name, or of each in an array or an object. */
  value(subject: Subject): number;
  value(subjects: readonly Subject[]): number[];
  value<Key extends string>(subjects: Readonly<Record<Key, Subject>>): Record<Key, number>;
  value(subject: unknown): unknown {
    return this.#each("value", subject, (roots) => evaluate(roots, this.#point).values);
  }

  /** The rate at which a value changes as the parameter grows and the solution follows it. */
  rate(subject: Subject, parameter: Parameter | string): number;
  rate(subjects: readonly Subject[], parameter: Parameter | string): number[];
  rate<Key extends string>(
    subjects: Readonly<Record<Key, Subject>>,
    parameter: Parameter | string,
  ): Record<Key, number>;
  rate(subject: unknown, given: unknown): unknown {
    const parameter =
      typeof given === "string" || given instanceof Expression ? this.#expression("rate", given) : given;
    if (!(parameter instanceof Parameter))
      throw new InputError(`rate got ${show(parameter)} as its second argument, but takes a parameter.`);
    if (this.#along?.parameter !== parameter) {
      this.value(parameter); // Refuses a parameter that the solution does not have.
      const parameters = Array.from(this.#point.parameters, (_, k) => Number(k === parameter.index));
      this.#along = { parameter, direction: { x: this.#derivative({ x: [], parameters }).x, parameters } };
    }
    const { direction } = this.#along;
    return this.#each("rate", subject, (roots) => evaluate(roots, this.#point, direction).rates);
  }

  /** Whether the rates can be trusted: the solution is unique, and no constraint is about to start or stop binding. */
  isDifferentiable(): boolean {
    const { length } = this.#point.parameters;
    if (length === 0) throw new InputError("The model has no parameter, so its solution has no rates.");
    return this.#derivative({ x: [], parameters: new Float64Array(length) }).differentiable;
  }

  /**
   * The objective's rate as a constraint's right side grows, or as the bound grows that holds a variable. A name that
   * both have means the constraint.
   */
  price(given: string | Variable): number {
    const { result } = this;
    const { constraints, variables } = this.#definition;
    const subject = typeof given === "string" && !constraints.has(given) ? (variables.get(given) ?? given) : given;
    // Multipliers are those of a minimisation, and adding 0 turns −0 into 0.
    const sign = this.#program.maximize ? 1 : -1;
    if (subject instanceof Variable) {
      this.value(subject); // Refuses a variable that the solution does not have.
      return sign * result.z[subject.index] + 0;
    }
    const { index } = this.#constraint(subject);
    return sign * (this.#program.parts.mirrored.has(index) ? Math.abs(result.y[index]) : result.y[index]) + 0;
  }

  /** The distance to a constraint's nearer side. It is negative where the constraint is broken. */
  slack(name: string): number {
    return this.#margins([this.#constraint(name)]).map(({ below, above }) => Math.min(below, above))[0];
  }

  /** The status, then a table of the variables and one of the constraints. An unbounded model shows its direction. */
  toString(): string {
    const [variables, constraints] = [this.#variables(), this.#constraints()];
    const names = (list: { name: string }[]): string[] => list.map(({ name }) => name);
    const column = (numbers: number[], size: number): string[] => numbers.map((number) => formatNumber(number, size));
    const heading = `${this.status}: ${this.message}`;
    if (this.status === "unbounded") {
      const rates = variables.map(({ index }) => this.result.direction![index]);
      return `${heading}\n\n${formatTable("variable", names(variables), { direction: column(rates, largest(rates)) })}`;
    }
    const parts = [`${heading}\nobjective: ${formatNumber(this.objective)}`];
    const value = this.value(variables);
    const slack = this.#margins(constraints).map(({ below, above }) => Math.min(below, above));
    const prices = [variables.map((v) => this.price(v)), constraints.map(({ name }) => this.price(name))];
    const [length, cost] = [largest(value), largest(prices.flat())];
    parts.push(
      formatTable("variable", names(variables), { value: column(value, length), price: column(prices[0], cost) }),
    );
    if (constraints.length > 0)
      parts.push(
        formatTable("constraint", names(constraints), { slack: column(slack, length), price: column(prices[1], cost) }),
      );
    return parts.join("\n\n");
  }

  /** What `JSON.stringify` writes: the answer by name. */
  toJSON(): Pick<Solution, "status" | "message" | "objective" | "values" | "conflicts"> {
    const { status, message, objective, values, conflicts } = this;
    return { status, message, objective, values, conflicts };
  }

  /** What `console.log` prints in Node, Deno and Bun. @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  #variables(): Variable[] {
    return this.#definition.variables.all.slice(0, this.#program.variables);
  }

  #constraints(): Constraint[] {
    return [...this.#definition.constraints.values()].slice(0, this.#program.constraints);
  }

  #constraint(name: string): Constraint {
    const { constraints } = this.#definition;
    const constraint = constraints.get(name);
    if (!constraint) throw unknownName("constraint", name, constraints.keys());
    if (constraint.index < this.#program.constraints) return constraint;
    throw new InputError(`${describe(name)} was added to the model after this solution was found. Solve again.`);
  }

  #expression(place: string, subject: unknown, key?: number | string): Expression {
    const { variables, parameters } = this.#definition;
    if (typeof subject === "string") {
      const named = variables.get(subject) ?? parameters.get(subject);
      if (named) return named;
      throw unknownName("variable or parameter", subject, [...variables.all.map(String), ...parameters.keys()]);
    }
    const expression = operand(place, subject, key);
    if (expression.owner && expression.owner !== this.#definition)
      throw new InputError(`${place} got ${show(expression)}, which belongs to another model.`);
    return expression;
  }

  /** Applies `compute` to one subject or to many, and returns the numbers in the subject's own shape. */
  #each(place: string, subject: unknown, compute: (roots: Expression[]) => number[]): unknown {
    if (typeof subject !== "object" || subject instanceof Expression)
      return compute([this.#expression(place, subject)])[0];
    const { values, keys } = entriesOf(place, subject);
    const numbers = compute(Array.from(values, (entry, k) => this.#expression(place, entry, keys?.[k] ?? k)));
    return keys ? Object.fromEntries(keys.map((key, k) => [key, numbers[k]])) : numbers;
  }

  /** How far each constraint's left side is inside its lower and its upper side. */
  #margins(constraints: Constraint[]): { below: number; above: number }[] {
    const terms = constraints.flatMap(({ relation: { lower, body, upper } }) => [lower, body, upper]);
    const { values } = evaluate(
      terms.filter((term) => typeof term !== "number"),
      this.#point,
    );
    let next = 0;
    const numbers = terms.map((term) => (typeof term === "number" ? term : values[next++]));
    return constraints.map((_, k) => {
      const [lower, body, upper] = numbers.slice(3 * k, 3 * k + 3);
      return { below: body - lower, above: upper - body };
    });
  }

  /** The amounts come from the constraints as they were written, since a part of a shift may lie in added rows. */
  #findConflicts(least: number): Conflict[] {
    const constraints = this.#constraints();
    return this.#margins(constraints)
      .map(({ below, above }, i) => ({ name: constraints[i].name, by: below < 0 ? below : Math.max(-above, 0) }))
      .filter(({ by }, i) => constraints[i].penalty === Infinity && Math.abs(by) > least)
      .sort((a, b) => Math.abs(b.by) - Math.abs(a.by));
  }

  #explainConflicts(): string {
    const { conflicts } = this;
    const named = conflicts
      .slice(0, NAMED_CONFLICTS)
      .map(({ name, by }) => `${JSON.stringify(name)} by ${Number(Math.abs(by).toPrecision(3))}`);
    const others = conflicts.length > named.length ? `, and ${conflicts.length - named.length} more by less` : "";
    return `The constraints conflict. They can all hold after moving ${named.join(", ")}${others}.`;
  }
}
