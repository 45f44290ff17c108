// What the data lines of each section mean.
import { InputError } from "../../errors.js";
import { describe } from "../../input/values.js";
import { ModelBuilder } from "../builder.js";
import { requireWithinLimit } from "../limits.js";
import { detached, unsupported } from "../lines.js";
import { parseFinite, parseNumber, toNumber } from "../numbers.js";
import { HeaderComments } from "./comments.js";
import { QuadraticSection } from "./quadratic.js";
import { sidesOf } from "./ranges.js";

/** Stand-ins for the index of an N row. */
const OBJECTIVE = -1;
const DROPPED = -2;

/** The types of bound that also give their variable a type: each with the plain bound that it sets, and its marks. */
const MARKING_BOUNDS = new Map<string, [string, ...Parameters<ModelBuilder["mark"]>[1][]]>([
  ["BV", ["BV", "binary"]],
  ["LI", ["LO", "integer"]],
  ["UI", ["UP", "integer"]],
  ["SC", ["UP", "semicontinuous"]],
  ["SI", ["UP", "semicontinuous", "integer"]],
]);

export class MpsRecords {
  readonly builder = new ModelBuilder();
  readonly comments = new HeaderComments();
  private maximize: boolean | undefined;
  private objectiveName: string | undefined;
  private readonly freeRows = new Map<string, number>();
  private readonly types: string[] = [];
  private readonly rhs = new Map<number, number>();
  private readonly ranges = new Map<number, number>();
  private readonly exactSides = new Map<number, number>();
  private column = -1;
  /** The last column with an entry in each row, the objective first. */
  private readonly lastColumns = [-1];
  private readonly hasLower = new Set<number>();
  /** The line of each negative upper bound. */
  private readonly negativeUppers = new Map<number, number>();
  private readonly sets = new Map<string, { first: string; current: string }>();
  private quadratic: QuadraticSection | undefined;
  private skipsQuadratic = false;
  /** The markers that are open, and the integers between markers that BOUNDS has not named. */
  private readonly markers = new Set<string>();
  private readonly bareIntegers = new Set<number>();

  constructor(private readonly line: () => number) {}

  isName(word: string): boolean {
    return this.builder.findVariable(word) !== undefined || this.findRow(word) !== undefined;
  }

  /** Whether a line whose first word starts with "$" is a comment, and not about a name that does. */
  startsComment([first, second, third]: string[], section: string): boolean {
    if (this.isName(first)) return false;
    if (section !== "COLUMNS" && section !== "RHS" && section !== "RANGES") return true;
    return Number.isNaN(toNumber(third ?? "")) && this.findRow(second) === undefined;
  }

  sense(word: string): void {
    if (!/^m(?:in|ax)(?:imi[sz]e|imum)?$/i.test(word))
      throw new InputError(`OBJSENSE is ${describe(word)}, but must be MIN or MAX.`);
    this.maximize = /^max/i.test(word);
  }

  nameObjective(name: string): void {
    if (this.builder.variableNames.length > 0) throw new InputError("OBJNAME must come before COLUMNS.");
    for (const other of this.freeRows.keys()) this.freeRows.set(other, other === name ? OBJECTIVE : DROPPED);
    this.objectiveName = name;
  }

  row(fields: string[]): void {
    const [type, name] = [fields[0].toUpperCase(), fields[1]];
    // Gurobi follows each of several objectives with a priority, a weight and two tolerances.
    if (type === "N" && fields.length === 6 && !Number.isNaN(toNumber(fields[2])))
      throw unsupported("Several objectives");
    if (!name || (fields.length > 2 && fields[2][0] !== "$"))
      throw new InputError("A line of ROWS must hold a type and a name.");
    if (!/^[NELG]$/.test(type)) throw new InputError(`The row type ${describe(fields[0])} must be N, E, L or G.`);
    if (this.findRow(name) !== undefined) throw new InputError(`There are two rows named ${describe(name)}.`);
    if (type === "N") {
      requireWithinLimit("rows", this.freeRows.size + 1);
      this.objectiveName ??= name;
      this.freeRows.set(detached(name), name === this.objectiveName ? OBJECTIVE : DROPPED);
    } else {
      this.builder.addRow(name);
      this.types.push(type);
      this.lastColumns.push(-1);
    }
  }

  startColumns(): void {
    if (this.objectiveName !== undefined && !this.freeRows.has(this.objectiveName))
      throw new InputError(`OBJNAME is ${describe(this.objectiveName)}, but ROWS has no N row of that name.`);
  }

  entries(fields: string[]): void {
    if (this.findRow(fields[1]) === undefined && fields.some((field) => /^'?marker'?$/i.test(field))) {
      const [, kind, end] = /^'?(int|sos)(org|end)'?$/i.exec(fields.at(-1)!) ?? [];
      if (kind) return this.marker(kind.toUpperCase(), end.toUpperCase() === "ORG", fields[0]);
    }
    if (fields[0] !== "") this.column = this.builder.variable(fields[0]);
    const { column, builder, lastColumns } = this;
    if (column < 0) throw new InputError("The first line of COLUMNS has no variable name.");
    if (this.markers.has("SOS")) builder.addToSet(column);
    if (this.markers.has("INT")) {
      builder.mark(column, "integer");
      this.bareIntegers.add(column);
    }
    this.forEachPair(fields, 1, (row, token, name) => {
      const value = parseFinite(token);
      if (row === DROPPED) return;
      if (lastColumns[row + 1] === column)
        this.warn(
          `${describe(builder.variableNames[column])} has two entries in row ${describe(name)}; they are added.`,
        );
      lastColumns[row + 1] = column;
      if (row === OBJECTIVE) builder.addCost(column, value);
      else builder.addEntry(row, column, value);
    });
  }

  sides(section: "RHS" | "RANGES", all: string[]): void {
    const comment = all.findIndex((field, k) => k > 1 && field[0] === "$" && this.findRow(field) === undefined);
    const fields = comment < 0 ? all : all.slice(0, comment);
    // Rows and values come in pairs, so an odd field is the set's name.
    const start = fields.length % 2;
    if (start === 0 && this.findRow(fields[0]) === undefined && this.findRow(fields[1]) !== undefined)
      throw new InputError(`The row ${describe(fields.at(-1))} has no value.`);
    const isRead = this.isFirstSet(section, start === 1 ? fields[0] : "");
    const values = section === "RHS" ? this.rhs : this.ranges;
    this.forEachPair(fields, start, (row, token, name) => {
      const value = row === OBJECTIVE ? parseFinite(token) : parseNumber(token);
      if (!isRead || row === DROPPED) return;
      if (values.has(row)) this.warn(`${section} gives row ${describe(name)} twice; the last value counts.`);
      values.set(row, value);
    });
  }

  exactSide([, name, token]: string[]): void {
    const row = this.builder.findRow(name);
    if (row !== undefined) this.exactSides.set(row, toNumber(token ?? ""));
  }

  bound(all: string[]): void {
    const fields = this.beforeComment(all, 2);
    const [type, ...marks] = MARKING_BOUNDS.get(fields[0].toUpperCase()) ?? [fields[0].toUpperCase()];
    if (!/^(?:UP|LO|FX|FR|MI|PL|BV)$/.test(type))
      throw new InputError(`${describe(fields[0])} is not a type of bound.`);
    const { builder } = this;
    const needsValue = type === "UP" || type === "LO" || type === "FX";
    if (fields.length < (needsValue ? 3 : 2) || fields.length > 4)
      throw new InputError("A line of BOUNDS must hold a type, a set name or none, a variable and a value.");
    const isVariable = (k: number): boolean => builder.findVariable(fields[k]) !== undefined;
    // The set's name may be left out. Of three fields, the place of the variable tells whether it is there.
    const hasSet =
      fields.length > 3 ||
      (fields.length === 3 && (isVariable(1) ? !needsValue && isVariable(2) : isVariable(2) || !needsValue));
    const [name, token] = fields.slice(hasSet ? 2 : 1);
    const j = this.variableOf(name);
    if (needsValue && token === undefined) throw new InputError(`The bound on ${describe(name)} has no value.`);
    // To lp_solve and CBC, a semi-continuous variable's bound of 0 is none.
    const value =
      (needsValue ? parseNumber(token) : Infinity) ||
      (marks[0] === "semicontinuous" && !this.hasLower.has(j) ? Infinity : 0);
    if (!this.isFirstSet("BOUNDS", hasSet ? fields[1] : "")) return;
    this.bareIntegers.delete(j);
    for (const mark of marks) builder.mark(j, mark);
    if (type === "BV") return;
    if (type !== "UP" && type !== "PL") {
      builder.setLower(j, needsValue ? value : -Infinity);
      this.hasLower.add(j);
    }
    if (type !== "LO" && type !== "MI") {
      builder.setUpper(j, value);
      if (value < 0) this.negativeUppers.set(j, this.line());
      else this.negativeUppers.delete(j);
    }
  }

  /** A line of SOS opens a set, as `S1 name`, or adds a member, as `[set] variable weight` or `variable:weight`. */
  setEntry(fields: string[]): void {
    const { builder } = this;
    const isVariable = (name: string): boolean => builder.findVariable(name) !== undefined;
    const words = fields.filter((field) => field !== "");
    const last = words.at(-1)!;
    const weighted = words.length > 1 && !Number.isNaN(toNumber(last));
    const name = weighted ? words.at(-2)! : isVariable(last) ? last : last.replace(/:[^:]*$/, "");
    const opens = /^S\d$/i.test(words[0]) && !(weighted && isVariable(name) && words[1] !== "SOS");
    if (opens) builder.openSet(words[0]);
    else builder.addToSet(this.variableOf(name));
  }

  startQuadratic(section: string, rowName: string): void {
    const row = section === "QSECTION" && rowName !== "" ? this.rowOf(rowName) : OBJECTIVE;
    if (row >= 0) throw unsupported("Quadratic constraints");
    this.skipsQuadratic = row === DROPPED;
    if (this.skipsQuadratic) return;
    if (this.quadratic) throw new InputError(`${this.quadratic.name} has already given the quadratic objective.`);
    this.quadratic = new QuadraticSection(section);
  }

  quadraticEntries(all: string[]): void {
    const fields = this.beforeComment(all, 3);
    if (fields.length !== 3 && fields.length !== 5)
      throw new InputError("A quadratic term must hold two variables and a value.");
    if (fields[0] !== "") this.column = this.variableOf(fields[0]);
    for (let k = 1; k < fields.length; k += 2) {
      const [j, value] = [this.variableOf(fields[k]), parseFinite(fields[k + 1])];
      if (!this.skipsQuadratic) this.quadratic?.add(this.column, j, value, this.line());
    }
  }

  /** Settles what depends on more than one line. */
  finish(): ModelBuilder {
    const { builder } = this;
    this.settleObjective();
    this.types.forEach((type, i) =>
      builder.setSides(i, ...sidesOf(type, this.rhs.get(i) ?? 0, this.ranges.get(i), this.exactSides.get(i))),
    );
    for (const [j, line] of this.negativeUppers) {
      if (this.hasLower.has(j)) continue;
      builder.setLower(j, -Infinity);
      const name = describe(builder.variableNames[j]);
      this.warn(
        `${name} has a negative upper bound and no lower bound, so its lower bound is -Infinity. Solvers differ on this.`,
        line,
      );
    }
    for (const j of this.bareIntegers) builder.setUpper(j, 1);
    if (this.bareIntegers.size > 0) {
      const name = describe(builder.variableNames[this.bareIntegers.values().next().value!]);
      builder.warn(
        `Integer variables without bounds, such as ${name}, are read as from 0 to 1. Solvers differ on this.`,
      );
    }
    this.quadratic?.addTo(builder);
    return builder;
  }

  private marker(kind: string, opens: boolean, first: string): void {
    if (opens) this.markers.add(kind);
    else this.markers.delete(kind);
    if (opens && kind === "SOS") this.builder.openSet(/^S\d$/i.test(first) ? first : "S1");
  }

  private settleObjective(): void {
    const { builder, comments } = this;
    const stated = this.maximize ?? comments.maximize;
    builder.maximize = stated ?? false;
    if (stated === undefined && comments.doubt) this.warn(comments.doubt.message, comments.doubt.line);
    builder.offset = 0 - (this.rhs.get(OBJECTIVE) ?? 0);
    if (comments.isFromGlpk && builder.offset !== 0)
      builder.warn(
        `The objective's constant is read as ${builder.offset}. GLPK, which wrote the file, reads ${-builder.offset}.`,
      );
  }

  /** The fields before the first one from `start` on that begins with "$" and is no variable. */
  private beforeComment(fields: string[], start: number): string[] {
    const isComment = (field: string, k: number): boolean =>
      field[0] === "$" && (k > 3 || (k >= start && this.builder.findVariable(field) === undefined));
    const end = fields.findIndex(isComment);
    return end < 0 ? fields : fields.slice(0, end);
  }

  private warn(message: string, line = this.line()): void {
    this.builder.warn(`Line ${line}: ${message}`);
  }

  private findRow(name: string): number | undefined {
    return this.builder.findRow(name) ?? this.freeRows.get(name);
  }

  private rowOf(name: string): number {
    const row = this.findRow(name);
    if (row === undefined) throw new InputError(`The row ${describe(name)} is not declared in ROWS.`);
    return row;
  }

  private variableOf(name: string): number {
    const variable = this.builder.findVariable(name);
    if (variable === undefined) throw new InputError(`The variable ${describe(name)} is not declared in COLUMNS.`);
    return variable;
  }

  /** One or two pairs of a row and a value, up to a comment that starts with "$". */
  private forEachPair(
    fields: string[],
    start: number,
    visit: (row: number, token: string, name: string) => void,
  ): void {
    if (fields.length <= start) throw new InputError(`${describe(fields[0])} must be followed by a row and a value.`);
    for (let k = start; k < fields.length; k += 2) {
      const name = fields[k];
      if (name[0] === "$" && this.findRow(name) === undefined && k > start) return;
      if (k === start + 4)
        return this.warn(
          `A line holds at most two entries, so ${describe(name)} and what follows are skipped. Solvers differ on this.`,
        );
      const row = this.rowOf(name);
      if (k + 1 === fields.length) throw new InputError(`The row ${describe(name)} has no value.`);
      visit(row, fields[k + 1], name);
    }
  }

  /** Only the first set of a section is read. A blank name repeats the one before. */
  private isFirstSet(section: string, name: string): boolean {
    const set = this.sets.get(section);
    if (name === "") return !set || set.current === set.first;
    if (!set) {
      this.sets.set(section, { first: name, current: name });
      return true;
    }
    if (name !== set.first && name !== set.current)
      this.warn(`The ${section} set ${describe(name)} is skipped: only the first, ${describe(set.first)}, is read.`);
    set.current = name;
    return name === set.first;
  }
}
