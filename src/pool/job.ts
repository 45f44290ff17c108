import { InputError } from "../errors.js";
import type { Answers } from "../pipeline/batch/answers.js";
import type { Options, Result } from "../types.js";
import { asError } from "./errors.js";
import { movableBuffers, type Packet } from "./packet.js";
import { CAN_SHARE_MEMORY, type Slabs } from "./slabs.js";
import type { Piece } from "./thread.js";
import type { JobOptions } from "./types.js";

export interface JobSettings {
  options: Options | undefined;
  transfer?: boolean;
  onProgress?: JobOptions["onProgress"];
  /** With one, the job is those items of a batch, and its outcome is their `Answers`. */
  piece?: Piece;
}

const needsClone = (value: unknown): boolean => typeof value !== "string" && typeof value !== "boolean";

/** A structured clone of a typed array would copy all of its buffer. */
const isPartOfBuffer = (value: unknown): value is Uint8Array =>
  ArrayBuffer.isView(value) &&
  "length" in value &&
  (value.byteLength < value.buffer.byteLength || !(value.buffer instanceof ArrayBuffer));

/** Copies that the caller cannot change. What lies in `moving` is taken from the caller instead. */
function detach(extras: unknown[], moving: ArrayBuffer[]): unknown[] {
  const parts = extras.map((value) => isPartOfBuffer(value) && Uint8Array.prototype.slice.call(value));
  const others = extras.map((value, k) => (parts[k] ? undefined : value));
  return structuredClone(others, { transfer: moving }).map((value, k) => parts[k] || value);
}

/** A problem and its options as they were at the call, so that the caller may reuse both at once. */
export class Job {
  readonly packet: Packet;
  readonly bytes: number;
  /** Buffers that leave for the worker for good. With any, the job cannot be sent twice. */
  readonly moved: ArrayBuffer[] = [];
  readonly onProgress: JobOptions["onProgress"];
  readonly threads: number;
  readonly isPiece: boolean;
  /** Shares its worker with no other job. */
  alone: boolean;
  /** Whether a worker has already died while it ran this job alone. */
  suspect = false;
  done = false;
  /** The reports of progress so far. */
  reports = 0;
  /** Without shared memory: the report at which `onProgress` asked to stop, and at which a second run will. */
  stopAt: number | undefined;

  constructor(
    private readonly slabs: Slabs,
    problem: unknown,
    { options, transfer = false, onProgress, piece }: JobSettings,
    private readonly onDone: (outcome: Result | Answers | Error) => void,
  ) {
    const { writer } = slabs;
    // Without shared memory a watched job may have to be sent again.
    const move = transfer && (CAN_SHARE_MEMORY || !onProgress);
    try {
      writer.moves = move;
      writer.write(problem);
      const buffers = move ? movableBuffers(writer.extras) : [];
      writer.write(options);
      writer.write(piece);
      if (writer.extras.some(needsClone)) writer.extras = detach(writer.extras, buffers);
      if (buffers.length > 0) this.moved = movableBuffers(writer.extras);
    } catch (cause) {
      writer.discard();
      const reason = asError(cause).message;
      throw new InputError(`The problem or its options cannot be sent to a worker: ${reason}`, { cause });
    }
    const { start, end, extras } = (this.packet = slabs.take());
    this.bytes = extras.reduce<number>(
      (sum, value) => sum + (ArrayBuffer.isView(value) ? value.byteLength : 0),
      8 * (end - start),
    );
    this.onProgress = onProgress;
    this.threads = options?.threads ?? 1;
    this.isPiece = piece !== undefined;
    this.alone = onProgress !== undefined || this.moved.length > 0;
  }

  /** Ends the job with no outcome. */
  cancel(): void {
    if (!this.done) this.slabs.release(this.packet);
    this.done = true;
  }

  finish(outcome: Result | Answers | Error): void {
    if (this.done) return;
    this.cancel();
    this.onDone(outcome);
  }
}
