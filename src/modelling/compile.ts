// From a model to the sparsest problem that says the same.
import { ProblemBuilder, type Source } from "./builder.js";
import { times } from "./coefficients.js";
import type { Constraint, Definition } from "./definition.js";
import { add, type Coefficient, type Expression, Product, scale } from "./expression.js";
import { Flattener, type LinearForm } from "./flatten.js";
import { Maximum, QuadraticForm } from "./lists.js";
import { Program } from "./program.js";
import { Variable } from "./symbols.js";
import { HAS_VARIABLE, orientation, PIECEWISE } from "./traits.js";

/**
 * The longest sum whose square is multiplied out. The square of k terms puts k² entries in P. With a variable of its
 * own, it puts 2k + 3 in [P A'; A 0], and adds two rows to that matrix.
 */
const SHORT_SUM = 4;
/**
 * A product that is not convex by itself may be a part of a convex sum, as in Σx² − (Σx)²/n. With variables of its own
 * P would be indefinite, and the answer only a local optimum. So such products are multiplied out, up to this
 * many entries in all.
 */
const MOST_MULTIPLIED_OUT = 1e6;

const variableForm = (index: number): LinearForm => ({ indices: [index], coefficients: [1], constant: 0 });

function append(form: LinearForm, index: number, coefficient: Coefficient): LinearForm {
  if (!Array.isArray(form.indices)) form.indices = Array.from(form.indices);
  if (!Array.isArray(form.coefficients)) form.coefficients = Array.from(form.coefficients);
  form.indices.push(index);
  form.coefficients.push(coefficient);
  return form;
}

class Compiler {
  private readonly builder: ProblemBuilder;
  private readonly flattener: Flattener;
  /** 1 to minimise, −1 to maximise. */
  private readonly sense: number;
  /** The variable t ≥ max(…) of each maximum. Its rows are written last, so that nested maxima need no recursion. */
  private readonly epigraphs = new Map<Maximum, { index: number; name: string; source: Source }>();
  /** The factors of products, and the variables that stand for the long ones. */
  private readonly factors = new Map<Expression, LinearForm>();
  private readonly lifted = new Map<LinearForm, LinearForm>();
  private multipliedOut = 0;

  constructor(
    private readonly definition: Definition,
    private readonly softRows: boolean,
  ) {
    this.builder = new ProblemBuilder(definition);
    this.flattener = new Flattener(definition.variables.all.length);
    this.sense = definition.maximize ? -1 : 1;
  }

  run(): Program {
    const { definition, builder } = this;
    for (const constraint of definition.constraints.values()) this.addConstraint(constraint);
    this.addObjective();
    // The loop also reaches the entries that its own rows add.
    for (const [{ operands }, { index, name, source }] of this.epigraphs) {
      for (const term of operands)
        builder.addRow(builder.freshName(source, name), append(this.linear(term, 1, source), index, -1), -Infinity, 0);
    }
    return new Program(definition, builder.finish());
  }

  /** A linear form that may lie above the expression (`sign` 1) or below it (−1), and can reach it. */
  private linear(expression: Expression, sign: number, source: Source): LinearForm {
    const form = this.flattener.flatten(expression);
    for (const [atom, weight] of form.atoms) {
      if (sign !== 0) this.builder.requireNotNegative(times(weight, sign), source);
      append(form, this.epigraph(atom as Maximum, source), weight);
    }
    return form;
  }

  private epigraph(maximum: Maximum, source: Source): number {
    const known = this.epigraphs.get(maximum);
    if (known) return known.index;
    const name = maximum.isAbs ? "abs" : "max";
    const index = this.builder.addVariable(this.builder.freshName(source, name));
    this.epigraphs.set(maximum, { index, name, source });
    return index;
  }

  private addConstraint({ name, relation: { body, lower, upper }, penalty }: Constraint): void {
    if (body instanceof Maximum && body.isAbs && lower === -Infinity && typeof upper === "number" && upper >= 0) {
      this.builder.mirrored.add(this.addRow(name, this.linear(body.operands[0], 0, name), -upper, upper, penalty));
    } else {
      const sign = Number(upper !== Infinity) - Number(lower !== -Infinity);
      this.addRow(name, this.linear(body, sign, name), lower, upper, penalty);
    }
  }

  /** A row that may be soft. Where the problem may have no soft rows, a priced variable takes up each side's excess. */
  private addRow(name: string, form: LinearForm, lower: Coefficient, upper: Coefficient, penalty: Coefficient): number {
    const { builder } = this;
    if (this.softRows || penalty === Infinity) return builder.addRow(name, form, lower, upper, penalty);
    for (const sign of [1, -1]) {
      if (sign > 0 ? lower === -Infinity : upper === Infinity) continue;
      const index = builder.addVariable(builder.freshName(name, sign > 0 ? "under" : "over"), 0);
      builder.addLinear(times(penalty, this.sense), variableForm(index));
      append(form, index, sign);
    }
    return builder.addRow(name, form, lower, upper);
  }

  private addObjective(): void {
    const { builder } = this;
    const flat = this.flattener.flatten(this.definition.objective);
    builder.addLinear(1, flat);
    const squares: [LinearForm, Coefficient][] = [];
    for (const [atom, weight] of flat.atoms) {
      const cost = times(weight, this.sense);
      if (atom.traits & PIECEWISE) builder.requireNotNegative(cost, undefined);
      if (atom instanceof Maximum) this.addMaximum(atom, weight, cost);
      else if (atom instanceof QuadraticForm) this.addQuadraticForm(atom, weight);
      else if (atom instanceof Product && atom.a instanceof Variable && atom.b instanceof Variable)
        builder.hessian.addEntry(atom.a.index, atom.b.index, weight);
      else if (atom instanceof Product) {
        const [a, b] = [this.factor(atom.a), this.factor(atom.b)];
        if (a === b && !(typeof cost === "number" && cost < 0)) squares.push([a, weight]);
        else this.addProduct(weight, a, b);
      }
    }
    this.addSquares(squares);
  }

  /** |e| is the soft row e = 0, and max(a, b) is a plus the soft row b − a ≤ 0. */
  private addMaximum(maximum: Maximum, weight: Coefficient, penalty: Coefficient): void {
    const { builder } = this;
    const { operands, isAbs } = maximum;
    if (operands.length > 2 || operands.some(({ traits }) => traits & PIECEWISE))
      return builder.addLinear(weight, variableForm(this.epigraph(maximum, undefined)));
    const name = builder.freshName(undefined, isAbs ? "abs" : "max");
    if (isAbs) return void this.addRow(name, this.linear(operands[0], 0, undefined), 0, 0, penalty);
    const [a, b] = operands[0].traits & HAS_VARIABLE ? [operands[1], operands[0]] : operands;
    builder.addLinear(weight, this.linear(a, 0, undefined));
    this.addRow(name, this.linear(add(b, scale(a, -1)), 0, undefined), -Infinity, 0, penalty);
  }

  private factor(expression: Expression): LinearForm {
    let form = this.factors.get(expression);
    if (!form)
      this.factors.set(expression, (form = this.linear(expression, orientation(expression.traits), undefined)));
    return form;
  }

  /** The form itself if it is short, and else a variable that a row ties to it. */
  private shortened(form: LinearForm): LinearForm {
    if (form.indices.length <= SHORT_SUM) return form;
    const known = this.lifted.get(form);
    if (known) return known;
    const name = this.builder.freshName(undefined, "sum");
    const index = this.builder.addSumVariable(name, form);
    return this.lifted.set(form, variableForm(index)).get(form)!;
  }

  /** Many long sums of the same few variables, as in a regression, make a P that is smaller than their rows would be. */
  private addSquares(squares: [LinearForm, Coefficient][]): void {
    const variables = new Set<number>();
    let [terms, products] = [0, 0];
    for (const [{ indices }] of squares) {
      if (indices.length <= SHORT_SUM) continue;
      terms += indices.length;
      products += indices.length ** 2 / 2;
      if (products <= MOST_MULTIPLIED_OUT) for (const index of indices) variables.add(index);
    }
    const multiplyOut = products <= MOST_MULTIPLIED_OUT && variables.size ** 2 <= 2 * terms;
    for (const [form, weight] of squares) {
      const base = multiplyOut ? form : this.shortened(form);
      this.builder.addProduct(weight, base, base);
    }
  }

  private addProduct(weight: Coefficient, a: LinearForm, b: LinearForm): void {
    const [j, k] = [a.indices.length, b.indices.length];
    const growth = Math.min(j, k) <= SHORT_SUM ? 0 : j * k;
    if (this.multipliedOut + growth > MOST_MULTIPLIED_OUT)
      return this.builder.addProduct(weight, this.shortened(a), this.shortened(b));
    this.multipliedOut += growth;
    this.builder.addProduct(weight, a, b);
  }

  private addQuadraticForm({ operands, matrix }: QuadraticForm, weight: Coefficient): void {
    const { builder } = this;
    const forms = operands.map((entry) => this.shortened(this.factor(entry)));
    const plain = operands.map((entry) => (entry instanceof Variable ? entry.index : -1));
    const { rowIdx, colIdx, values } = matrix;
    for (let p = 0; p < values.length; p++) {
      const i = rowIdx[p];
      const j = colIdx[p];
      if (plain[i] >= 0 && plain[j] >= 0) builder.hessian.addEntry(plain[i], plain[j], times(weight, values[p]));
      else builder.addProduct(times(weight, values[p]), forms[i], forms[j]);
    }
  }
}

export function compile(definition: Definition, softRows = true): Program {
  return new Compiler(definition, softRows).run();
}
