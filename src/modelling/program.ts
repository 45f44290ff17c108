// A compiled model: a problem whose numbers may depend on the parameters, while its patterns do not.
import { InputError } from "../errors.js";
import { describe } from "../input/values.js";
import type { Changes, CsrMatrix } from "../types.js";
import type { Coefficients } from "./coefficients.js";
import type { Definition, ModelProblem } from "./definition.js";
import type { Point } from "./evaluate.js";
import type { Pattern } from "./hessian.js";

export const FIELDS = ["P", "q", "A", "l", "u", "lb", "ub", "penalty", "offset"] as const;
export type Field = (typeof FIELDS)[number];
/** Naming a million variables takes longer than many a solve, which has no use for the names. */
export type UnnamedProblem = Omit<ModelProblem, "variableNames">;
type Data = Pick<ModelProblem, Field>;

export interface Parts {
  fields: Record<Field, Coefficients>;
  patterns: Record<"P" | "A", Pattern>;
  /** The names of the variables that follow the model's own. */
  addedNames: string[];
  rowNames: string[];
  /** The weights of abs, max and min that a parameter could make negative, and the place where each is used. */
  guards: { weights: Coefficients; places: string[] };
  /** The rows −c ≤ e ≤ c that stand for abs(e) ≤ c. */
  mirrored: Set<number>;
}

export class Program {
  /** The model's own counts when it was compiled. The rest of the problem's variables and rows were added for it. */
  readonly variables: number;
  readonly constraints: number;
  readonly maximize: boolean;
  readonly choices: Pick<ModelProblem, "variableTypes" | "cardinality"> = {};
  /** The fields that depend on a parameter. */
  private readonly varying: Field[];

  constructor(
    private readonly definition: Definition,
    readonly parts: Parts,
  ) {
    const { constraints, cardinality, maximize } = definition;
    const { all } = definition.variables;
    [this.variables, this.constraints, this.maximize] = [all.length, constraints.size, maximize];
    this.varying = FIELDS.filter((field) => !parts.fields[field].isFixed);
    if (all.some(({ type }) => type !== "continuous"))
      this.choices.variableTypes = Array.from(
        { length: parts.fields.q.length },
        (_, j) => all[j]?.type ?? "continuous",
      );
    if (cardinality.length > 0) this.choices.cardinality = [...cardinality];
  }

  get hasChoices(): boolean {
    return Object.keys(this.choices).length > 0;
  }

  variableNames(): string[] {
    const own = this.definition.variables.all.slice(0, this.variables);
    return own.map(({ name }) => name).concat(this.parts.addedNames);
  }

  /** The problem at these values of the parameters. It shares no array with the program. */
  problem(point: Point): UnnamedProblem {
    const { parts, maximize } = this;
    const { variableTypes, cardinality } = this.choices;
    const data = this.collect(FIELDS, (field) => field.at(point)) as Data;
    this.requireValid(data, point);
    return {
      ...data,
      maximize,
      rowNames: [...parts.rowNames],
      ...(variableTypes && { variableTypes: [...variableTypes] }),
      ...(cardinality && { cardinality: cardinality.map((limit) => ({ ...limit, variables: [...limit.variables] })) }),
    };
  }

  /** Brings `problem` to new values of the parameters, by way of `update`, which gets the fields that differ. */
  move(problem: UnnamedProblem, point: Point, update: (changes: Changes) => void): void {
    const changes = this.collect(this.varying, (coefficients, field) => {
      const [next, last] = [coefficients.at(point), problem[field]];
      const before = typeof last === "number" ? [last] : last instanceof Float64Array ? last : last.values;
      return next.every((value, k) => value === before[k]) ? undefined : next;
    });
    this.requireValid({ ...problem, ...changes }, point);
    if (Object.keys(changes).length > 0) update(changes);
    Object.assign(problem, changes);
  }

  /** The rates of the problem's data as the parameters move along `direction`. */
  rates(point: Point, direction: Point): Partial<Data> {
    return this.collect(this.varying, (coefficients) => {
      const rates = coefficients.rates(point, direction);
      return rates.some((rate) => rate !== 0) ? rates : undefined;
    });
  }

  private collect(
    fields: readonly Field[],
    valuesOf: (coefficients: Coefficients, field: Field) => Float64Array | undefined,
  ): Partial<Data> {
    const data: Partial<Data> = {};
    for (const field of fields) {
      const values = valuesOf(this.parts.fields[field], field);
      if (!values) continue;
      if (field === "offset") data.offset = values[0];
      else if (field === "P" || field === "A") data[field] = this.matrix(field, values);
      else data[field] = values;
    }
    return data;
  }

  private matrix(field: "P" | "A", values: Float64Array): CsrMatrix {
    const { rowPtr, colIdx } = this.parts.patterns[field];
    const cols = this.parts.fields.q.length;
    return { rows: rowPtr.length - 1, cols, rowPtr: rowPtr.slice(), colIdx: colIdx.slice(), values };
  }

  /** Refuses, by name, what only the parameters' values can have made wrong. */
  private requireValid({ l, u, lb, ub, penalty }: Data, point: Point): void {
    const { rowNames, guards } = this.parts;
    const refuse = (fault: string): never => {
      throw new InputError(`With these values of the parameters, ${fault}.`);
    };
    const guard = guards.weights.at(point).findIndex((weight) => weight < 0);
    if (guard >= 0) refuse(`an abs, a max or a min in ${guards.places[guard]} has a sign that is not convex`);
    for (let j = 0; j < lb.length; j++)
      if (lb[j] > ub[j])
        refuse(`the variable ${describe(this.variableNames()[j])} has lb = ${lb[j]} above ub = ${ub[j]}`);
    for (let i = 0; i < l.length; i++) {
      if (l[i] > u[i]) refuse(`the constraint ${describe(rowNames[i])} has its lower side above its upper one`);
      if (penalty[i] < 0) refuse(`the constraint ${describe(rowNames[i])} has the negative penalty ${penalty[i]}`);
    }
  }
}
