// A model's variables, in order and by name. An array's names are parsed and not stored, which saves most of its cost.
import type { Variable } from "./symbols.js";

const NUMBERED = /^(.*)\((0|[1-9]\d*)\)$/s;

/** @internal */
export class VariableList {
  readonly all: Variable[] = [];
  private readonly named = new Map<string, Variable>();
  private readonly arrays = new Map<string, { first: number; count: number }>();
  /** For each stem, the least k of the names `stem(k)` that have been reserved one by one. */
  private readonly leastNumbers = new Map<string, number>();

  get(name: string): Variable | undefined {
    const known = this.named.get(name);
    if (known || this.arrays.size === 0) return known;
    const [, stem, k] = NUMBERED.exec(name) ?? [];
    const array = this.arrays.get(stem);
    return array && Number(k) < array.count ? this.all[array.first + Number(k)] : undefined;
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  /** The first name of such an array that may be in use already. */
  firstClash(stem: string, count: number): string | undefined {
    const k = this.arrays.has(stem) ? 0 : (this.leastNumbers.get(stem) ?? Infinity);
    return k < count ? `${stem}(${k})` : undefined;
  }

  /** Keeps later arrays from taking this name. */
  reserve(name: string): void {
    const [, stem, k] = NUMBERED.exec(name) ?? [];
    if (k) this.leastNumbers.set(stem, Math.min(Number(k), this.leastNumbers.get(stem) ?? Infinity));
  }

  add(variable: Variable): void {
    const { name } = variable;
    this.reserve(name);
    this.named.set(name, variable);
    this.all.push(variable);
  }

  addArray(stem: string, variables: readonly Variable[]): void {
    if (variables.length > 0) this.arrays.set(stem, { first: this.all.length, count: variables.length });
    for (const variable of variables) this.all.push(variable);
  }
}
