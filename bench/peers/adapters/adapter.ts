import type { Answer, Model } from "../model.js";

/** One problem in one solver's own format. Only `solve` is timed. */
export interface Prepared<Output = unknown> {
  /** Restores whatever the last solve overwrote. */
  reset?(): void;
  solve(): Output;
  /** The solver's own word for how it ended, and its answer if it gave one. */
  read(output: Output): { status: string; answer?: Answer; iterations?: number };
}

export type Adapter<Output = unknown> = (model: Model, tolerance: number) => Prepared<Output>;

/** The largest 32-bit integer: the time limit ends a solve, and no count does. */
export const UNLIMITED = 2 ** 31 - 1;
