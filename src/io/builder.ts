import { InputError } from "../errors.js";
import { isSemi, isWhole } from "../input/choices.js";
import { describe, INFINITE_FROM } from "../input/values.js";
import type { Problem, VariableType } from "../types.js";
import { requireWithinLimit } from "./limits.js";
import { detached, unsupported } from "./lines.js";
import { Growing, Triplets } from "./triplets.js";

/** A fault in the program that wrote a file can repeat on every line. */
const MOST_WARNINGS = 20;
const BEYOND_ASCII = /[^ -~]/;

/** A side from 1e20 up becomes infinite. */
export const widen = (side: number): number => (Math.abs(side) >= INFINITE_FROM ? side * Infinity : side);

export function requireOrderedSides(kind: string, name: string, lower: number, upper: number): void {
  if (lower <= upper && lower < Infinity && upper > -Infinity) return;
  throw new InputError(
    `The ${kind} ${describe(name)} has lower bound ${lower} and upper bound ${upper}, which no value meets.`,
  );
}

/** Collects a problem as a reader meets its parts. Its InputErrors have no line: see `withLine`. */
export class ModelBuilder {
  maximize = false;
  offset = 0;
  readonly warnings: string[] = [];
  readonly variableNames: string[] = [];
  /** Undefined for a row that gets its name in `finish`. */
  readonly rowNames: (string | undefined)[] = [];
  private readonly variables = new Map<string, number>();
  /** The variables' names that are not ASCII, each with its accents joined to their letters. */
  private readonly composedNames = new Set<string>();
  private readonly rows = new Map<string, number>();
  private readonly q = new Growing(Float64Array);
  private readonly lb = new Growing(Float64Array);
  private readonly ub = new Growing(Float64Array);
  private readonly l = new Growing(Float64Array);
  private readonly u = new Growing(Float64Array);
  private readonly types = new Map<number, VariableType>();
  private readonly sets: Set<number>[] = [];
  private readonly A = new Triplets();
  private readonly P = new Triplets();

  /** Keeps the first few warnings, and then says that there are more. */
  warn(message: string): void {
    if (this.warnings.length < MOST_WARNINGS) this.warnings.push(message);
    else this.warnings[MOST_WARNINGS] = "Further warnings are left out.";
  }

  findVariable(name: string): number | undefined {
    return this.variables.get(name);
  }

  /** The index of a variable. A new one has no cost and the bounds [0, ∞). */
  variable(name: string): number {
    const known = this.variables.get(name);
    if (known !== undefined) return known;
    const j = this.variableNames.length;
    requireWithinLimit("variables", j + 1);
    this.variableNames.push(detached(name));
    this.variables.set(this.variableNames[j], j);
    if (BEYOND_ASCII.test(name)) this.warnOfTwin(this.variableNames[j]);
    this.q.push(0);
    this.lb.push(0);
    this.ub.push(Infinity);
    return j;
  }

  findRow(name: string): number | undefined {
    return this.rows.get(name);
  }

  /** The index of a new row. A name may be used once. */
  addRow(name: string | undefined, lower = -Infinity, upper = Infinity): number {
    const i = this.rowNames.length;
    requireWithinLimit("rows", i + 1);
    if (name !== undefined) {
      if (this.rows.has(name)) throw new InputError(`There are two rows named ${describe(name)}.`);
      this.rows.set((name = detached(name)), i);
    }
    this.rowNames.push(name);
    this.l.push(widen(lower));
    this.u.push(widen(upper));
    return i;
  }

  setSides(row: number, lower: number, upper: number): void {
    this.l.data[row] = widen(lower);
    this.u.data[row] = widen(upper);
  }

  /** Makes one range of the last two rows, if they are its lower and its upper side and were added term by term. */
  joinLastRows(): void {
    const { l, u, rowNames } = this;
    const last = rowNames.length - 1;
    const areSides = u.data[last - 1] === Infinity && l.data[last] === -Infinity && l.data[last - 1] <= u.data[last];
    if (!areSides || !this.A.dropRepeatedRow(last)) return;
    u.data[last - 1] = u.data[last];
    l.length = u.length = last;
    this.rows.delete(rowNames.pop() ?? "");
  }

  setLower(variable: number, bound: number): void {
    this.lb.data[variable] = widen(bound);
  }

  setUpper(variable: number, bound: number): void {
    this.ub.data[variable] = widen(bound);
  }

  /** Marks combine: a semi-continuous variable that is also whole is a semi-integer. */
  mark(variable: number, mark: "integer" | "binary" | "semicontinuous"): void {
    const had = this.types.get(variable) ?? mark;
    const semi = isSemi(had) || isSemi(mark);
    const whole = isWhole(had) || isWhole(mark);
    this.types.set(variable, semi ? (whole ? "semiinteger" : "semicontinuous") : had === "binary" ? had : mark);
  }

  /** Opens a special ordered set, whose type is "S1" or "S2". */
  openSet(type: string): void {
    if (type.toUpperCase() !== "S1") throw unsupported(`SOS${type.slice(1)} constraints`);
    requireWithinLimit("rows", this.sets.length + 1);
    this.sets.push(new Set());
  }

  addToSet(variable: number): void {
    if (this.sets.length === 0) throw new InputError("An SOS constraint must start with its type, S1.");
    this.sets.at(-1)!.add(variable);
  }

  addCost(variable: number, value: number): void {
    this.q.data[variable] += value;
  }

  /** Adds to A[row][variable]. */
  addEntry(row: number, variable: number, value: number): void {
    this.A.add(row, variable, value);
  }

  /** Adds `value` to P[i][j] and, off the diagonal, to P[j][i] too. The objective holds ½x'Px. */
  addHessian(i: number, j: number, value: number): void {
    this.P.add(i, j, value);
    if (i !== j) this.P.add(j, i, value);
  }

  /** The problem, with A and both triangles of P as triplets. Refuses bounds and sides that cross. */
  finish(): Problem {
    const { variableNames, offset, maximize } = this;
    const rowNames = this.rowNames.map((name, i) => name ?? this.unusedRowName(i));
    const [q, lb, ub, l, u] = [this.q, this.lb, this.ub, this.l, this.u].map((list) => list.toArray());
    if (!Number.isFinite(offset) || !q.every(Number.isFinite))
      throw new InputError("The terms of the objective add up to a number that is not finite.");
    variableNames.forEach((name, j) => requireOrderedSides("variable", name, lb[j], ub[j]));
    rowNames.forEach((name, i) => requireOrderedSides("row", name, l[i], u[i]));
    const hessian = this.P.length > 0 && { P: this.P.toMatrix(q.length, q.length) };
    const A = this.A.toMatrix(l.length, q.length);
    const { types, sets } = this;
    for (const [j, type] of types) if (type === "binary" && lb[j] <= 1) ub[j] = Math.min(ub[j], 1);
    const choices = {
      ...(types.size > 0 && { variableTypes: variableNames.map((_, j) => types.get(j) ?? "continuous") }),
      ...(sets.length > 0 && { cardinality: sets.map((set) => ({ variables: [...set], atMost: 1 })) }),
    };
    return { ...hessian, q, A, l, u, lb, ub, offset, maximize, variableNames, rowNames, ...choices };
  }

  /** Text that is pasted together can hold é both as one character and as e with an accent. */
  private warnOfTwin(name: string): void {
    const composed = name.normalize("NFC");
    if (this.composedNames.has(composed))
      this.warn(
        `Two variables look like ${describe(composed)}, but their accents are encoded differently. If they are one, spell them alike.`,
      );
    this.composedNames.add(composed);
  }

  private unusedRowName(row: number): string {
    let name = `c${row + 1}`;
    while (this.rows.has(name)) name += "_";
    return name;
  }
}
