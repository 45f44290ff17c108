/** The problem, an option or a file is not valid. The message names the field, the index and, if known, the cure. */
export class InputError extends Error {
  override readonly name = "InputError";
}

const gibibytes = (bytes: number): string => `${(bytes / 2 ** 30).toFixed(2)} GiB`;

/** The problem needs more memory than the kernels can address or the system will give. Later solves are unaffected. */
export class OutOfMemoryError extends RangeError {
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
