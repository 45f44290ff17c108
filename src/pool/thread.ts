// What the pool needs of a platform, and what it says to a worker.
import type { Progress } from "../types.js";
import type { Parcel } from "./packet.js";

/** The first entry of a gate: the worker waits on it after each report of progress. */
export const GATE = { waiting: 0, proceed: 1, abort: 2 } as const;

export interface Watch {
  /** Absent where there is no shared memory: the worker then reports without waiting. */
  gate?: Int32Array;
  /** Report nothing, and abort at this report, counted from 1. */
  stopAt?: number;
}

/** Some of the items of a batch. */
export interface Piece {
  items: unknown;
  /** The first one's place in the batch. */
  first: number;
  /** The batch's time limit, as a reading of `Date.now()`. */
  endsAt: number;
}

/** The parcel holds a problem, its options and any `Piece` for each job. A watched job travels alone. */
export interface Request {
  parcel: Parcel;
  count: number;
  /** The most that any of the jobs asks for. */
  threads: number;
  watch?: Watch;
}

/** Answers the first `count` jobs of a request, each with a result, the answers to a piece or a `Failure`. */
export interface Outcomes {
  parcel: Parcel;
  count: number;
  milliseconds: number;
}

export type Reply = Outcomes | { progress: Progress };

export interface Thread {
  post(request: Request, transfer: ArrayBuffer[]): void;
  /** Whether this thread keeps the process from ending. */
  keepAlive(wanted: boolean): void;
  terminate(): Promise<unknown>;
}

export type Spawn = (onReply: (reply: Reply) => void, onDeath: (cause: unknown) => void) => Thread;

/** worker.ts as one script that defines `qpwasm`. The build puts it here, so that a bundler has no file to find. */
declare const WORKER_SOURCE: string;

export const workerScript = (start: string): string => WORKER_SOURCE + start;
