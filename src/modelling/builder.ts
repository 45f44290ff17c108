// The growing arrays of a problem: its variables, its rows and its objective.
import { describe } from "../input/values.js";
import { Coefficients, plus, times } from "./coefficients.js";
import type { Definition } from "./definition.js";
import type { Coefficient } from "./expression.js";
import type { LinearForm } from "./flatten.js";
import { HessianBuilder } from "./hessian.js";
import { type Field, FIELDS, type Parts } from "./program.js";

/** The constraint that a piece of the problem serves, or undefined for the objective. */
export type Source = string | undefined;

export class ProblemBuilder {
  readonly mirrored = new Set<number>();
  private readonly hessian = new HessianBuilder();
  private readonly fields = Object.fromEntries(FIELDS.map((f) => [f, new Coefficients()])) as Record<
    Field,
    Coefficients
  >;
  private readonly rows: LinearForm[] = [];
  private readonly variableNames: string[] = [];
  private readonly rowNames: string[] = [];
  private readonly guards = { weights: new Coefficients(), places: [] as string[] };
  private serial = 0;

  constructor(private readonly definition: Definition) {
    this.fields.offset.push(0);
    for (const { name, lb, ub } of definition.variables.values()) this.addVariable(name, lb, ub);
  }

  /** A name for an added variable or row, which no other has and the file formats can hold. */
  freshName(source: Source, role: string): string {
    const { variables, constraints } = this.definition;
    for (;;) {
      const name = `${source ?? "objective"}.${role}${++this.serial}`;
      if (!variables.has(name) && !constraints.has(name)) return name;
    }
  }

  /** Returns its index. */
  addVariable(name: string, lb: Coefficient = -Infinity, ub: Coefficient = Infinity): number {
    this.fields.q.push(0);
    this.fields.lb.push(lb);
    this.fields.ub.push(ub);
    return this.variableNames.push(name) - 1;
  }

  /** lower ≤ form ≤ upper. Returns its index. */
  addRow(
    name: string,
    form: LinearForm,
    lower: Coefficient,
    upper: Coefficient,
    penalty: Coefficient = Infinity,
  ): number {
    const { fields } = this;
    this.rows.push(form);
    const moved = times(form.constant, -1);
    fields.l.push(lower === -Infinity ? lower : plus(lower, moved));
    fields.u.push(upper === Infinity ? upper : plus(upper, moved));
    fields.penalty.push(penalty);
    return this.rowNames.push(name) - 1;
  }

  /** Adds weight·form to the objective, perhaps with another constant than its own. */
  addLinear(weight: Coefficient, form: LinearForm, constant = form.constant): void {
    const { indices, coefficients } = form;
    if (weight === 0) return;
    for (let k = 0; k < indices.length; k++) this.fields.q.add(indices[k], times(weight, coefficients[k]));
    this.fields.offset.add(0, times(weight, constant));
  }

  /** Adds weight·a·b to the objective. */
  addProduct(weight: Coefficient, a: LinearForm, b: LinearForm): void {
    this.hessian.addProduct(weight, a, b);
    this.addLinear(times(weight, a.constant), b);
    this.addLinear(times(weight, b.constant), a, 0);
  }

  /** Notes that the problem stands for the model only while `weight` is not negative. */
  requireNotNegative(weight: Coefficient, source: Source): void {
    if (typeof weight === "number" && weight >= 0) return;
    this.guards.weights.push(weight);
    this.guards.places.push(source === undefined ? "the objective" : `the constraint ${describe(source)}`);
  }

  finish(): Parts {
    const { variableNames, rowNames, guards, mirrored, rows } = this;
    const { pattern, values } = this.hessian.finish(variableNames.length);
    const rowPtr = new Int32Array(rows.length + 1);
    rows.forEach(({ indices }, i) => (rowPtr[i + 1] = rowPtr[i] + indices.length));
    const A = { rowPtr, colIdx: new Int32Array(rowPtr[rows.length]) };
    const fields = { ...this.fields, P: values, A: new Coefficients(A.colIdx.length) };
    rows.forEach(({ indices, coefficients }, i) => {
      A.colIdx.set(indices, rowPtr[i]);
      fields.A.pushAll(coefficients);
    });
    return { fields, patterns: { P: pattern, A }, variableNames, rowNames, guards, mirrored };
  }
}
