/**
 * The first class defined under this name. The entry points are bundled apart, each for `import` and for `require`, and
 * `instanceof` must hold across them all. Where the global object is frozen, each keeps its own.
 */
export function sharedClass<Class extends object>(name: string, own: Class): Class {
  const key = Symbol.for(`qpwasm.${name}`);
  Reflect.defineProperty(globalThis, key, { value: Object.defineProperty(own, "name", { value: name }) });
  return Reflect.get(globalThis, key) ?? own;
}

class OwnInputError extends Error {
  override readonly name = "InputError";
}

/** The problem, an option or a file is not valid. The message names the field, the index and, if known, the cure. */
export const InputError = sharedClass("InputError", OwnInputError);
export type InputError = OwnInputError;

const gibibytes = (bytes: number): string => `${(bytes / 2 ** 30).toFixed(2)} GiB`;

class OwnOutOfMemoryError extends RangeError {
  override readonly name = "OutOfMemoryError";

  constructor(
    /** What was in use together with the request that failed. The whole solve may need more. */
    readonly neededBytes: number,
    limitBytes: number,
  ) {
    const cause = neededBytes > limitBytes ? `the limit is ${gibibytes(limitBytes)}` : "the system refused it";
    super(`The problem needs at least ${gibibytes(neededBytes)} of memory, and ${cause}.`);
  }
}

/** The problem needs more memory than the kernels can address or the system will give. Later solves are unaffected. */
export const OutOfMemoryError = sharedClass("OutOfMemoryError", OwnOutOfMemoryError);
export type OutOfMemoryError = OwnOutOfMemoryError;
