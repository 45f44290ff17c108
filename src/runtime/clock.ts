const hrtime = globalThis.process?.hrtime;

/** Milliseconds since some moment. Node loads `performance` on its first use, which would delay the first answer. */
export function now(): number {
  if (!hrtime?.bigint) return performance.now();
  const time = hrtime();
  return time[0] * 1e3 + time[1] / 1e6;
}
