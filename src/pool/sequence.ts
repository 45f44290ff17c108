// The problems of one call of `solveMany` or `stream`.
import { InputError } from "../errors.js";
import { describe } from "../input/values.js";
import type { Result } from "../types.js";
import { asError } from "./errors.js";
import { Job } from "./job.js";
import type { Scheduler } from "./scheduler.js";
import type { Settings } from "./settings.js";
import { whenAborted } from "./signal.js";
import type { Problems } from "./types.js";

/** Two of the scheduler's largest groups: one being solved, and one waiting. */
const WINDOW_PER_WORKER = 512;
/** Large problems fill the window by their size, once every worker has two. */
const BYTES_PER_WORKER = 2 ** 24;

/** Reading resumes only below this share of the window. It then goes in runs, which the scheduler can group. */
const RESUME_BELOW = 0.75;

interface Slot {
  bytes: number;
  job?: Job;
  outcome?: Result | Error;
}

/** Reads problems a bounded way ahead of the consumer, and gives their outcomes in order. */
export class Sequence {
  private readonly slots = new Map<number, Slot>();
  private readonly window: number;
  private readonly stopListening: () => void;
  private read = 0;
  private taken = 0;
  private bytes = 0;
  private exhausted = false;
  private ended = false;
  /** What the source threw. It comes after the results before it. */
  private sourceFailure: { reason: unknown } | undefined;
  /** Why the sequence was cut short. It comes at once. */
  private interruption: { reason: unknown } | undefined;
  private wakeConsumer = (): void => {};
  private wakeReader = (): void => {};

  constructor(
    private readonly scheduler: Scheduler,
    problems: Problems,
    private readonly settings: Settings,
  ) {
    const source = Object(problems);
    if (!(Symbol.iterator in source || Symbol.asyncIterator in source))
      throw new InputError(`problems is ${describe(problems)}, but must be an iterable or an async iterable.`);
    const { signal, window } = settings;
    signal?.throwIfAborted();
    this.window = window ?? WINDOW_PER_WORKER * scheduler.workers;
    this.stopListening = whenAborted(signal, () => this.interrupt(signal!.reason));
    void this.feed(problems);
  }

  /** The next outcome, if it is ready. */
  take(): Result | Error | undefined {
    if (this.interruption) throw this.interruption.reason;
    const slot = this.slots.get(this.taken);
    if (!slot?.outcome) return undefined;
    this.slots.delete(this.taken++);
    this.bytes -= slot.bytes;
    if (!this.filled(RESUME_BELOW)) this.wakeReader();
    return slot.outcome;
  }

  /** After `take` has found nothing: waits for a change, or is false if nothing more will come. */
  async more(): Promise<boolean> {
    if (this.exhausted && this.slots.size === 0) {
      if (this.sourceFailure) throw this.sourceFailure.reason;
      return false;
    }
    await new Promise<void>((resolve) => (this.wakeConsumer = resolve));
    return true;
  }

  interrupt(reason: unknown): void {
    this.interruption ??= { reason };
    this.end();
    this.wakeConsumer();
  }

  end(): void {
    this.ended = true;
    this.stopListening();
    this.scheduler.cancel([...this.slots.values()].flatMap((slot) => slot.job ?? []));
    this.slots.clear();
    this.wakeReader();
  }

  private filled(share: number): boolean {
    const { size } = this.slots;
    const { workers } = this.scheduler;
    return size >= share * this.window || (size >= 2 * workers && this.bytes >= share * workers * BYTES_PER_WORKER);
  }

  private async feed(problems: Problems): Promise<void> {
    const room = (): Promise<void> => new Promise((resolve) => (this.wakeReader = resolve));
    try {
      if (Symbol.asyncIterator in Object(problems)) {
        for await (const problem of problems) {
          if (this.add(problem)) await room();
          if (this.ended) break;
        }
      } else {
        for (const problem of problems as Iterable<unknown>) {
          if (this.add(problem)) await room();
          if (this.ended) break;
        }
      }
    } catch (reason) {
      this.sourceFailure = { reason };
    }
    this.exhausted = true;
    this.wakeConsumer();
  }

  /** Returns whether the reader has to wait. */
  private add(problem: unknown): boolean {
    if (this.ended) return false;
    const index = this.read++;
    const slot: Slot = { bytes: 0 };
    this.slots.set(index, slot);
    const onDone = (outcome: object): void => {
      slot.outcome = outcome as Result | Error;
      slot.job = undefined;
      if (index === this.taken) this.wakeConsumer();
    };
    const { options, transfer, onProgress } = this.settings;
    try {
      slot.job = new Job(
        this.scheduler.slabs,
        problem,
        { options, transfer, onProgress: onProgress && ((p) => onProgress(p, index)) },
        onDone,
      );
      this.bytes += slot.bytes = slot.job.bytes;
      this.scheduler.submit(slot.job);
    } catch (error) {
      onDone(asError(error));
    }
    return this.filled(1);
  }
}
