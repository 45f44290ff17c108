import { Disposable } from "../disposable.js";
import { InputError } from "../errors.js";
import { describe, isRecord } from "../input/values.js";
import type { Options, Result } from "../types.js";
import { type Collection, entriesOf } from "./collections.js";
import { compile } from "./compile.js";
import type { Definition, ModelProblem } from "./definition.js";
import type { Point } from "./evaluate.js";
import {
  type Coefficient,
  type Constant,
  type Expression,
  Literal,
  operand,
  Relation,
  show,
  side,
} from "./expression.js";
import { readSettings, requireName, requireUnused } from "./names.js";
import { Runner } from "./runner.js";
import { Solution } from "./solution.js";
import { nameOf, Parameter, Variable } from "./symbols.js";
import { CONCAVE_PART, CONVEX_PART } from "./traits.js";
import { VariableList } from "./variable-list.js";
import {
  type ArrayOptions,
  type KeyedOptions,
  newVariable,
  perKey,
  readKeys,
  VARIABLE_OPTIONS,
  type VariableOptions,
} from "./variables.js";

export interface ConstraintOptions {
  /** Makes the constraint soft: each unit by which it is broken costs this much. */
  penalty?: Constant | number;
}

export interface ProblemOptions {
  /** `false` writes each soft row with added variables, for the file formats that have no soft rows. */
  softRows?: boolean;
}

/** A problem written with names. It is compiled on first use, and again only after something is added to it. */
export class Model extends Disposable {
  readonly #definition: Definition = {
    variables: new VariableList(),
    parameters: new Map(),
    constraints: new Map(),
    cardinality: [],
    objective: new Literal(0),
    maximize: false,
  };
  #runner: Runner | undefined;

  /** A variable, which is continuous and free unless the options say otherwise. */
  variable(name: string, options?: VariableOptions): Variable {
    this.#requireNewSymbol("variable", name);
    const { lb, ub, type } = readSettings("variable", options, VARIABLE_OPTIONS);
    const definition = this.#definition;
    const variable = newVariable(definition, name, undefined, definition.variables.all.length, lb, ub, type);
    this.#edit().variables.add(variable);
    return variable;
  }

  /** An array of variables named `name(0)`, `name(1)` and so on. */
  variables(name: string, count: number, options?: ArrayOptions): Variable[];
  /** An object with a variable named `name(key)` for each key. */
  variables<const Key extends string>(
    name: string,
    keys: readonly Key[] | ReadonlySet<Key>,
    options?: KeyedOptions<NoInfer<Key>>,
  ): Record<Key, Variable>;
  variables(name: string, source: unknown, options?: unknown): unknown {
    requireName("variable", name);
    const keys = readKeys(name, source);
    const given = readSettings("variables", options, VARIABLE_OPTIONS);
    const count = keys?.length ?? (source as number);
    const [lb, ub, type] = VARIABLE_OPTIONS.map((option) => {
      const valueOf = perKey(`${option} of ${describe(name)}`, given[option], count);
      if (typeof given[option] !== "function") return valueOf;
      // The caller's function may itself add to the model, so it has its turn before any index is given out.
      const values = Array.from({ length: count }, (_, k) => valueOf(keys?.[k] ?? k, k));
      return (_: unknown, k: number) => values[k];
    });
    const definition = this.#definition;
    const { variables } = definition;
    const clash = keys ? undefined : variables.firstClash(name, count);
    if (clash) this.#requireNewSymbol("variable", clash);
    const group = new Array<Variable>(count);
    for (let k = 0, first = variables.all.length; k < count; k++) {
      const key = keys?.[k] ?? k;
      if (keys) this.#requireNewSymbol("variable", nameOf(name, key));
      group[k] = newVariable(definition, name, key, first + k, lb(key, k), ub(key, k), type(key, k));
    }
    this.#edit();
    if (keys) for (const variable of group) variables.add(variable);
    else variables.addArray(name, group);
    return keys ? Object.fromEntries(keys.map((key, k) => [key, group[k]])) : group;
  }

  /** A number that can be set between solves. It may stand wherever a number may in an expression, a bound or a penalty. */
  parameter(name: string, value: number): Parameter {
    this.#requireNewSymbol("parameter", name);
    const { parameters } = this.#definition;
    const parameter = new Parameter(this.#definition, name, parameters.size, value);
    parameters.set(name, parameter);
    this.#definition.variables.reserve(name);
    return parameter;
  }

  constrain(name: string, relation: Relation, options?: ConstraintOptions): void {
    requireName("constraint", name);
    requireUnused(name, "constraint", this.#definition.constraints);
    const place = `The constraint ${describe(name)}`;
    if (!(relation instanceof Relation))
      throw new InputError(`${place} is ${show(relation)}, but must come from equals, atMost, atLeast or between.`);
    const given = readSettings("constrain", options, ["penalty"]).penalty ?? Infinity;
    const penalty = side(`The penalty of ${describe(name)}`, given, Infinity);
    if (typeof penalty === "number" && penalty < 0)
      throw new InputError(`The penalty of ${describe(name)} is ${penalty}, but must not be negative.`);
    for (const part of [relation.body, relation.lower, relation.upper, penalty]) this.#requireOwn(place, part);
    const { constraints } = this.#edit();
    constraints.set(name, { name, index: constraints.size, relation, penalty });
  }

  /** Allows at most so many of these variables to differ from zero. */
  limitNonzeros(variables: Collection<Variable>, atMost: number): void {
    const indices = Array.from(entriesOf("limitNonzeros", variables).values, (variable) => {
      if (!(variable instanceof Variable))
        throw new InputError(`limitNonzeros got ${show(variable)} in its list, but takes only variables.`);
      this.#requireOwn("limitNonzeros", variable);
      return variable.index;
    });
    if (!Number.isSafeInteger(atMost) || atMost < 0)
      throw new InputError(`limitNonzeros got the limit ${show(atMost)}, but takes a whole number, 0 or more.`);
    this.#edit().cardinality.push({ variables: [...new Set(indices)], atMost });
  }

  /** Replaces the objective. */
  minimize(objective: Expression | number): void {
    this.#setObjective("minimize", objective);
  }

  /** Replaces the objective. */
  maximize(objective: Expression | number): void {
    this.#setObjective("maximize", objective);
  }

  /** Takes the options of `solve`. If only parameters have changed, it starts from the last answer. */
  solve(options?: Options): Solution {
    const [runner, point] = [this.#compiled(), this.#point()];
    return this.#solution(runner, runner.solve(point, options), point);
  }

  /** The problem for `solve`, a pool or a file, at the parameters' present values. */
  toProblem(options?: ProblemOptions): ModelProblem {
    const { softRows = true } = readSettings("toProblem", options, ["softRows"]);
    if (typeof softRows !== "boolean")
      throw new InputError(`softRows is ${show(softRows)}, but must be true or false.`);
    const program = softRows ? this.#compiled().program : compile(this.#definition, false);
    return { ...program.problem(this.#point()), variableNames: program.variableNames() };
  }

  /** Reads a result for `toProblem()` that was found elsewhere. The parameters must have the values that they had then. */
  solutionOf(result: Result): Solution {
    const { q, l } = this.#compiled().program.parts.fields;
    const [n, m] = [q.length, l.length];
    if (!isRecord(result) || result.x?.length !== n || result.y?.length !== m || result.z?.length !== n)
      throw new InputError(
        `solutionOf takes a result for this model's toProblem(), with ${n} variables and ${m} rows.`,
      );
    return this.#solution(this.#compiled(), result, this.#point());
  }

  /** Frees the solver's memory now, and not when the model is collected. The next solve sets up anew. */
  dispose(): void {
    this.#runner?.dispose();
  }

  #solution(runner: Runner, result: Result, point: Point): Solution {
    if (runner.program.hasChoices && result.bound === undefined) {
      throw new InputError(
        "The model has variable types or a limit on nonzeros, but its result has no bound, so they were ignored. " +
          "Only branch and bound honours them.",
      );
    }
    return new Solution(this.#definition, runner, point, result);
  }

  #setObjective(place: "minimize" | "maximize", given: unknown): void {
    const objective = operand(place, given);
    const maximize = place === "maximize";
    this.#requireOwn("The objective", objective);
    if (objective.traits & (maximize ? CONVEX_PART : CONCAVE_PART)) {
      const [added, subtracted] = maximize ? ["a min", "an abs or a max"] : ["an abs or a max", "a min"];
      throw new InputError(`This objective is not convex: ${place} can only add ${added}, and subtract ${subtracted}.`);
    }
    Object.assign(this.#edit(), { objective, maximize });
  }

  #requireNewSymbol(what: string, name: string): void {
    requireName(what, name);
    requireUnused(name, "variable", this.#definition.variables);
    requireUnused(name, "parameter", this.#definition.parameters);
  }

  #requireOwn(place: string, part: Coefficient): void {
    if (typeof part !== "number" && part.owner && part.owner !== this.#definition)
      throw new InputError(`${place} holds ${show(part)}, which belongs to another model.`);
  }

  #point(): Point {
    return { x: [], parameters: Array.from(this.#definition.parameters.values(), ({ value }) => value) };
  }

  #compiled(): Runner {
    return (this.#runner ??= new Runner(compile(this.#definition)));
  }

  /** The definition, for a change that the compiled problem does not survive. */
  #edit(): Definition {
    this.dispose();
    this.#runner = undefined;
    return this.#definition;
  }
}
