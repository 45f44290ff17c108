// Compiles and runs driver.c.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";

/** Milliseconds, the nonzeros of L, and the largest error in solving Ax = A1 with the factor. */
export interface Factoring {
  order: number;
  factor: number;
  nonzeros: number;
  error: number;
}

interface Report extends Factoring {
  version: string;
  /** Empty if the BLAS is not OpenBLAS. */
  kernel: string;
  threads: number;
}

const SOURCE = fileURLToPath(new URL("driver.c", import.meta.url));
const PROGRAM = fileURLToPath(new URL("../../build/cholmod-driver", import.meta.url));

/** Returns the compiler's complaint, if it has one. */
export function compileDriver(): string | undefined {
  mkdirSync(dirname(PROGRAM), { recursive: true });
  const flags = ["-O2", "-I/usr/include/suitesparse", SOURCE, "-o", PROGRAM, "-lcholmod", "-ldl"];
  const { status, error, stderr } = spawnSync("cc", flags, { encoding: "utf8" });
  return status === 0 ? undefined : (error?.message ?? stderr.trim());
}

/** On a processor newer than itself, OpenBLAS may fall back to its slowest kernels, so the instruction set decides. */
function kernelForProcessor(): { OPENBLAS_CORETYPE?: string } {
  const flags = new Set(existsSync("/proc/cpuinfo") ? readFileSync("/proc/cpuinfo", "utf8").split(/\s+/) : []);
  if (flags.has("avx512vl")) return { OPENBLAS_CORETYPE: "SkylakeX" };
  return flags.has("avx2") && flags.has("fma") ? { OPENBLAS_CORETYPE: "Haswell" } : {};
}

export function runDriver(sides: number[]): Report {
  // CHOLMOD's own OpenMP loops name their number of threads, which only the limit overrides.
  const env = { ...kernelForProcessor(), ...process.env, OPENBLAS_NUM_THREADS: "1", OMP_THREAD_LIMIT: "1" };
  return JSON.parse(execFileSync(PROGRAM, sides.map(String), { env, encoding: "utf8" })) as Report;
}
