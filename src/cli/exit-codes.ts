import type { Status } from "../types.js";

export const EXIT_FAULT = 1;
export const EXIT_BAD_INPUT = 2;
export const EXIT_CODES: Record<Status, number> = {
  optimal: 0,
  "local-optimum": 0,
  infeasible: 3,
  unbounded: 4,
  "iteration-limit": 5,
  "time-limit": 5,
  aborted: 5,
  stalled: 5,
};
