import { InputError } from "../errors.js";
import type { Options, Result } from "../types.js";
import { asError } from "./errors.js";
import { movableBuffers, type Packet, Writer } from "./packet.js";
import type { JobOptions } from "./types.js";

export const CAN_SHARE_MEMORY = typeof SharedArrayBuffer === "function";

export interface JobSettings {
  options: Options | undefined;
  transfer: boolean;
  onProgress: JobOptions["onProgress"];
}

const writer = new Writer();
const needsClone = (value: unknown): boolean => typeof value !== "string" && typeof value !== "boolean";

/** A problem and its options as they were at the call, so that the caller may reuse both at once. */
export class Job {
  readonly packet: Packet;
  readonly bytes: number;
  /** Buffers that leave for the worker for good. With any, the job cannot be sent twice. */
  readonly moved: ArrayBuffer[] = [];
  readonly onProgress: JobOptions["onProgress"];
  readonly threads: number;
  /** Shares its worker with no other job. */
  alone: boolean;
  done = false;
  reports = 0;
  stopAt: number | undefined;

  constructor(
    problem: unknown,
    { options, transfer, onProgress }: JobSettings,
    private readonly onDone: (outcome: Result | Error) => void,
  ) {
    try {
      writer.write(problem);
      const ofProblem = writer.extraCount;
      writer.write(options);
      const packet = (this.packet = writer.take());
      if (packet.extras.some(needsClone)) {
        // Without shared memory a watched job may have to be sent again.
        const move = transfer && (CAN_SHARE_MEMORY || !onProgress);
        const buffers = move ? movableBuffers(packet.extras.slice(0, ofProblem)) : [];
        packet.extras = structuredClone(packet.extras, { transfer: buffers });
        if (buffers.length > 0) this.moved = movableBuffers(packet.extras);
      }
    } catch (cause) {
      writer.clear();
      const reason = asError(cause).message;
      throw new InputError(`The problem or its options cannot be sent to a worker: ${reason}`, { cause });
    }
    this.bytes = this.packet.extras.reduce<number>(
      (sum, value) => sum + (ArrayBuffer.isView(value) ? value.byteLength : 0),
      this.packet.tape.byteLength,
    );
    this.onProgress = onProgress;
    this.threads = options?.threads ?? 1;
    this.alone = onProgress !== undefined || this.moved.length > 0;
  }

  finish(outcome: Result | Error): void {
    if (this.done) return;
    this.done = true;
    this.onDone(outcome);
  }
}
