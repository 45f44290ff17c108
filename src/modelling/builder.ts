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
  /** The rows −c ≤ e ≤ c that stand for abs(e) ≤ c. */
  readonly mirrored = new Set<number>();
  readonly hessian = new HessianBuilder();
  private readonly fields = Object.fromEntries(FIELDS.map((f) => [f, new Coefficients()])) as Record<
    Field,
    Coefficients
  >;
  private readonly rows: LinearForm[] = [];
  /** For each row that defines a variable, that variable. Its coefficient is −1. */
  private readonly defined = new Map<number, number>();
  private readonly addedNames: string[] = [];
  private readonly rowNames: string[] = [];
  private readonly guards = { weights: new Coefficients(), places: [] as string[] };
  private serial = 0;

  constructor(private readonly definition: Definition) {
    this.fields.offset.push(0);
    const { all } = definition.variables;
    const { q, lb, ub } = this.fields;
    for (const field of [q, lb, ub]) field.extend(all.length);
    for (let j = 0; j < all.length; j++) {
      lb.add(j, all[j].lb);
      ub.add(j, all[j].ub);
    }
  }

  /** A name for an added variable or row, which no other has and the file formats can hold. */
  freshName(source: Source, role: string): string {
    const { variables, constraints } = this.definition;
    for (;;) {
      const name = `${source ?? "objective"}.${role}${++this.serial}`;
      if (!variables.has(name) && !constraints.has(name)) return name;
    }
  }

  /** Adds a variable that the model does not have, and returns its index. */
  addVariable(name: string, lb: Coefficient = -Infinity, ub: Coefficient = Infinity): number {
    this.fields.q.push(0);
    this.fields.lb.push(lb);
    this.fields.ub.push(ub);
    this.addedNames.push(name);
    return this.fields.q.length - 1;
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

  /** A variable that a row of the same name ties to the form. Returns its index. */
  addSumVariable(name: string, form: LinearForm): number {
    const index = this.addVariable(name);
    this.defined.set(this.addRow(name, form, 0, 0), index);
    return index;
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
    const { addedNames, rowNames, guards, mirrored, rows, defined } = this;
    const { pattern, values } = this.hessian.finish(this.fields.q.length);
    const rowPtr = new Int32Array(rows.length + 1);
    rows.forEach(({ indices }, i) => (rowPtr[i + 1] = rowPtr[i] + indices.length + Number(defined.has(i))));
    const A = { rowPtr, colIdx: new Int32Array(rowPtr[rows.length]) };
    const fields = { ...this.fields, P: values, A: new Coefficients(A.colIdx.length) };
    rows.forEach(({ indices, coefficients }, i) => {
      A.colIdx.set(indices, rowPtr[i]);
      fields.A.pushAll(coefficients);
      if (!defined.has(i)) return;
      A.colIdx[rowPtr[i + 1] - 1] = defined.get(i)!;
      fields.A.push(-1);
    });
    return { fields, patterns: { P: pattern, A }, addedNames, rowNames, guards, mirrored };
  }
}
