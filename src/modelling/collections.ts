// Arguments that hold many terms.
import { InputError } from "../errors.js";
import { isList, isRecord, type List } from "../input/values.js";
import { Expression, Relation, show } from "./expression.js";

/** An array, any other iterable, or an object whose values are the entries. */
export type Collection<T> = ArrayLike<T> | Iterable<T> | Readonly<Record<string, T>>;

export interface Entries {
  values: List;
  /** Present for an object or a map. */
  keys?: readonly string[];
}

export function entriesOf(place: string, source: unknown): Entries {
  if (isList(source)) return { values: source };
  if (source instanceof Map) return { values: [...source.values()], keys: Array.from(source.keys(), String) };
  if (!isRecord(source) || source instanceof Expression || source instanceof Relation)
    throw new InputError(`${place} got ${show(source)}, but takes an array or an object of terms.`);
  if (Symbol.iterator in source) return { values: [...(source as Iterable<unknown>)] };
  return { values: Object.values(source), keys: Object.keys(source) };
}

/** The values of `b` in the order of `a`: by position for lists, and by key for objects. */
export function alignedWith(place: string, a: Entries, b: Entries): List {
  if (!a.keys !== !b.keys) throw new InputError(`${place} got an array and an object, but takes two of one kind.`);
  if (!a.keys || !b.keys) {
    if (a.values.length === b.values.length) return b.values;
    throw new InputError(`${place} got ${a.values.length} and ${b.values.length} entries, but takes equally many.`);
  }
  const [own, places] = [new Set(a.keys), new Map(b.keys.map((key, k) => [key, k]))];
  const lone = a.keys.find((key) => !places.has(key)) ?? b.keys.find((key) => !own.has(key));
  if (lone !== undefined) throw new InputError(`${place} got the key ${show(lone)} in only one of its two objects.`);
  return a.keys.map((key) => b.values[places.get(key)!]);
}
