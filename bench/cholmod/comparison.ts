// Ordering and factoring a grid, beside native CHOLMOD on one thread.
import { Triangle } from "../../src/generated/kernels.js";
import { readHessian } from "../../src/input/matrix.js";
import { Cholesky, chooseOrdering } from "../../src/linalg/cholesky.js";
import { Deadline } from "../../src/runtime/deadline.js";
import { wasmEngine } from "../../src/runtime/wasm.js";
import { table } from "../measure.js";
import { laplacian, type Triplets } from "../problems.js";
import type { Settings } from "../settings.js";
import { median } from "../statistics.js";
import { compileDriver, type Factoring, runDriver } from "./native.js";

const GRIDS = [
  [40, 40, 40],
  [1000, 1000],
];
const CONTENDERS = ["CHOLMOD", "qpwasm", "qpwasm, ordered for one factorization"];
const WARM_UP_GRID = [20, 20, 20];
const ROUNDS = 5;
/** The condition number of the larger grid is 4e5, so a sound factor errs by about 1e-10. */
const MOST_ERROR = 1e-8;

/** @param factorizations How many the ordering is chosen for; by default, as for a solve. One is timed. */
const factorInWasm = (grid: Triplets, factorizations?: number): Factoring =>
  wasmEngine.run((arena) => {
    const { kernels } = arena;
    const n = grid.rows;
    const P = readHessian(arena, grid, n, Triangle.Both);
    const [ones, zeros, x] = [arena.vector(n), arena.vector(n), arena.vector(n)];
    kernels.fill(n, 1, ones);
    const start = performance.now();
    const ordering = chooseOrdering(arena, P, Deadline.NEVER, factorizations);
    const cholesky = new Cholesky(arena, P, Deadline.NEVER, { ordering });
    const analysed = performance.now();
    cholesky.factor(ones, zeros);
    const factor = performance.now() - analysed;
    kernels.transposeTimes(P.ref, ones, x);
    cholesky.solve(x, x);
    const error = arena.read(x, n).reduce((worst, entry) => Math.max(worst, Math.abs(entry - 1)), 0);
    return { order: analysed - start, factor, nonzeros: cholesky.nonzeros, error };
  });

function medians(rounds: Factoring[]): [order: number, factor: number, total: number] {
  if (!rounds.every(({ error }) => error <= MOST_ERROR)) throw new Error("A factor does not solve its system");
  const of = (time: (round: Factoring) => number): number => median(rounds.map(time));
  return [of(({ order }) => order), of(({ factor }) => factor), of(({ order, factor }) => order + factor)];
}

export function benchCholmod({ only }: Settings): void {
  const skip = (reason: string): void =>
    console.log(
      "\nThe cholmod section is skipped: it needs cc, CHOLMOD and OpenBLAS " +
        `(on Debian: apt-get install gcc libsuitesparse-dev libopenblas-dev).\n${reason}`,
    );
  const complaint = compileDriver();
  if (complaint !== undefined) return skip(complaint);
  const { version, kernel, threads } = runDriver(WARM_UP_GRID);
  if (threads !== 1) return skip("CHOLMOD is not using OpenBLAS on one thread.");
  factorInWasm(laplacian(...WARM_UP_GRID));
  const row = table(
    `Beside CHOLMOD ${version}, with OpenBLAS's ${kernel} kernels on one thread`,
    ...["Grid", "Library", "Order ms", "Factor ms", "Total ms", "Times CHOLMOD", "Nonzeros of L"],
  );
  for (const sides of GRIDS) {
    const name = sides.join(" × ");
    if (!only.test(name)) continue;
    const grid = laplacian(...sides);
    const rounds = Array.from({ length: ROUNDS }, () => [runDriver(sides), factorInWasm(grid), factorInWasm(grid, 1)]);
    const times = CONTENDERS.map((_, k) => medians(rounds.map((round) => round[k])));
    CONTENDERS.forEach((library, k) =>
      row(name, library, ...times[k], times[k][2] / times[0][2], rounds[0][k].nonzeros),
    );
  }
}
