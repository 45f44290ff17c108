// Hands jobs to workers in groups, and replaces the workers that die or have to be stopped.
import type { Answers } from "../pipeline/batch/answers.js";
import { resultOf } from "../result.js";
import type { Progress, Result } from "../types.js";
import { asError, type Failure, fromFailure, WorkerError } from "./errors.js";
import type { Job } from "./job.js";
import { parcelOf, Reader } from "./packet.js";
import { CAN_SHARE_MEMORY, Slabs } from "./slabs.js";
import { GATE, type Outcomes, type Spawn, type Thread } from "./thread.js";

/** A group should take long enough for its two messages not to count. */
const GROUP_MILLISECONDS = 8;
/** By this many, the messages cost nothing beside even the quickest jobs, and more would only delay the first result. */
const GROUP_JOBS = 256;

/** A worker, and the jobs that it has been sent. */
interface Lane {
  thread: Thread;
  /** The group being solved, and at most one more, so that the worker never waits for this thread. */
  groups: Job[][];
  /** Where the worker waits for the answer to a report of progress. */
  gate: Int32Array | undefined;
}

export class Scheduler {
  readonly slabs = new Slabs();
  private readonly lanes = new Set<Lane>();
  private readonly ending = new Set<Promise<unknown>>();
  /** The queue, in two stacks: jobs join `arrived` and leave from the end of `next`. */
  private arrived: Job[] = [];
  private next: Job[] = [];
  /** How much input a worker got through in a group's time, lately. */
  private groupBytes = 0;
  private dispatchDue = false;

  constructor(
    private readonly spawn: Spawn,
    readonly workers: number,
  ) {}

  submit(job: Job): void {
    this.arrived.push(job);
    this.dispatchSoon();
  }

  /** The jobs never finish. A solve cannot be interrupted from outside, so a worker that holds one is replaced. */
  cancel(jobs: Iterable<Job>): void {
    for (const job of jobs) job.cancel();
    for (const lane of this.lanes) if (lane.groups.some((group) => group.some((job) => job.done))) this.retire(lane);
  }

  async stop(): Promise<void> {
    for (const lane of this.lanes) this.retire(lane);
    this.slabs.clear();
    await Promise.all(this.ending);
  }

  private peek(): Job | undefined {
    for (;;) {
      if (this.next.length === 0) [this.next, this.arrived] = [this.arrived.reverse(), this.next];
      const job = this.next.at(-1);
      if (!job?.done) return job;
      this.next.pop();
    }
  }

  private putBack(jobs: Job[]): void {
    for (let k = jobs.length - 1; k >= 0; k--) this.next.push(jobs[k]);
  }

  private takeGroup(): Job[] {
    // No more than a fair share, so that the workers finish together.
    const most = Math.min(GROUP_JOBS, (this.next.length + this.arrived.length) / this.workers);
    const group = [this.next.pop()!];
    let bytes = group[0].bytes;
    while (!group[0].alone && group.length < most) {
      const job = this.peek();
      if (!job || job.alone || (bytes += job.bytes) > this.groupBytes) break;
      group.push(this.next.pop()!);
    }
    return group;
  }

  /** Jobs submitted in one go are grouped together. */
  private dispatchSoon(): void {
    if (this.dispatchDue) return;
    this.dispatchDue = true;
    void Promise.resolve().then(() => {
      this.dispatchDue = false;
      this.dispatch();
    });
  }

  private dispatch(): void {
    for (let job = this.peek(); job; job = this.peek()) {
      let lane: Lane | undefined;
      try {
        lane = this.laneFor(job);
      } catch (cause) {
        job.finish(new WorkerError(`No worker could be started: ${asError(cause).message}`, { cause }));
        continue;
      }
      if (!lane) return;
      this.send(lane, this.takeGroup());
    }
  }

  private laneFor(job: Job): Lane | undefined {
    for (const lane of this.lanes) if (lane.groups.length === 0) return lane;
    if (this.lanes.size < this.workers) return this.openLane();
    if (job.alone) return undefined;
    // A group of one may be a long solve, which nothing should wait behind. Pieces are alike, so one may wait for another.
    for (const lane of this.lanes) {
      const [running, waiting] = lane.groups;
      if (!waiting && (running.length > 1 || (running[0].isPiece && job.isPiece))) return lane;
    }
    return undefined;
  }

  private openLane(): Lane {
    const lane: Lane = {
      groups: [],
      gate: CAN_SHARE_MEMORY ? new Int32Array(new SharedArrayBuffer(4)) : undefined,
      thread: this.spawn(
        (reply) => {
          if (!this.lanes.has(lane)) return;
          if ("progress" in reply) this.report(lane, reply.progress);
          else this.receive(lane, reply);
        },
        (cause) => this.handleDeath(lane, cause),
      ),
    };
    this.lanes.add(lane);
    return lane;
  }

  private send(lane: Lane, group: Job[]): void {
    const { onProgress, stopAt, moved } = group[0];
    const { parcel, copies } = parcelOf(group.map((job) => job.packet));
    const watch = onProgress && { gate: lane.gate, stopAt };
    const threads = group.reduce((most, job) => Math.max(most, job.threads), 1);
    group[0].reports = 0;
    if (lane.groups.push(group) === 1) lane.thread.keepAlive(true);
    try {
      lane.thread.post({ parcel, count: group.length, threads, watch }, [...copies, ...moved]);
    } catch (cause) {
      this.handleDeath(lane, cause);
    }
  }

  private receive(lane: Lane, { parcel, count, milliseconds }: Outcomes): void {
    const group = lane.groups.shift()!;
    const reader = new Reader(parcel, true);
    let bytes = 0;
    for (let k = 0; k < count; k++) {
      const answer = reader.read() as Result | Answers | Failure;
      bytes += group[k].bytes;
      // A packet does not tell a plain array from a typed one.
      if ("status" in answer) answer.rowValues &&= Array.from(answer.rowValues);
      group[k].finish("status" in answer ? resultOf(answer) : "codes" in answer ? answer : fromFailure(answer));
    }
    // The floor is for browsers' coarse clocks.
    this.groupBytes = (this.groupBytes + (bytes * GROUP_MILLISECONDS) / Math.max(milliseconds, 0.1)) / 2;
    this.putBack(group.slice(count));
    this.dispatch();
    if (lane.groups.length === 0) lane.thread.keepAlive(false);
  }

  private report(lane: Lane, progress: Progress): void {
    const job = lane.groups[0][0];
    let proceed: boolean;
    try {
      job.reports++;
      proceed = job.onProgress!(progress) !== false;
    } catch (error) {
      job.finish(asError(error));
      return this.retire(lane);
    }
    if (lane.gate) {
      Atomics.store(lane.gate, 0, proceed ? GATE.proceed : GATE.abort);
      Atomics.notify(lane.gate, 0);
    } else if (!proceed) {
      // The worker has run on. Solves are repeatable, so another one finds the point that was reported.
      job.stopAt = job.reports;
      this.retire(lane);
    }
  }

  /**
   * A worker has died. Any job of its running group may be the cause, so each is tried again by itself. One that ran
   * alone gets one more try.
   */
  private handleDeath(lane: Lane, cause: unknown): void {
    if (!this.lanes.has(lane)) return;
    const suspects = lane.groups[0] ?? [];
    for (const job of suspects) job.alone = true;
    if (suspects.length === 1) {
      const [job] = suspects;
      if (job.suspect || job.moved.length > 0)
        job.finish(new WorkerError(`The worker died during this job: ${asError(cause).message}`, { cause }));
      job.suspect = true;
    }
    this.retire(lane);
  }

  /** Ends a worker. Its unfinished jobs go back to the head of the queue. */
  private retire(lane: Lane): void {
    if (!this.lanes.delete(lane)) return;
    this.putBack(lane.groups.flat());
    lane.thread.keepAlive(true);
    const ended: Promise<unknown> = lane.thread.terminate().then(() => this.ending.delete(ended));
    this.ending.add(ended);
    this.dispatchSoon();
  }
}
