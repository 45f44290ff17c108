// The kernels and the factorization, in both builds.
import { type Matrix, Triangle } from "../src/generated/kernels.js";
import { readHessian } from "../src/input/matrix.js";
import { Cholesky, chooseOrdering } from "../src/linalg/cholesky.js";
import type { Arena } from "../src/runtime/arena.js";
import { Deadline } from "../src/runtime/deadline.js";
import { javascriptEngine } from "../src/runtime/javascript.js";
import type { Vector } from "../src/runtime/handles.js";
import { engineFor, startThreads, stopThreads } from "../src/runtime/threads.js";
import { wasmEngine } from "../src/runtime/wasm.js";
import { compare, table } from "./measure.js";
import { laplacian, type Triplets } from "./problems.js";

function inBothBuilds(prepare: (arena: Arena) => () => unknown): [number, number, number] {
  const { wasm, js } = wasmEngine.run((a) =>
    javascriptEngine.run((b) => compare({ wasm: prepare(a), js: prepare(b) })),
  );
  return [wasm, js, js / wasm];
}

export function benchKernels(): void {
  const row = table("Kernels", "Kernel", "Wasm ms", "JavaScript ms", "Ratio", "Wasm GFLOP/s");
  const n = 512;
  const product = inBothBuilds((arena) => {
    const { kernels } = arena;
    const [A, C, work] = [arena.vector(n * n), arena.vector(n * n), arena.vector(kernels.productWorkspace(n))];
    kernels.fillRandom(n * n, 1, A);
    return () => kernels.addTransposeProduct(n, n, n, n, A, A, C, work);
  });
  row(`multiply, ${n}³`, ...product, (2e-6 * n ** 3) / product[0]);
  const grid = laplacian(40, 40, 40);
  const sparse = inBothBuilds((arena) => {
    const P = readHessian(arena, grid, grid.rows, Triangle.Both);
    const [x, y] = [arena.vector(grid.rows), arena.vector(grid.rows)];
    return () => arena.kernels.transposeTimes(P.ref, x, y);
  });
  row("sparse product, 40³ grid", ...sparse, (2e-6 * grid.values.length) / sparse[0]);
}

function factorGrid(arena: Arena, grid: Triplets): { P: Matrix; factor: Cholesky; refactor: () => void; ones: Vector } {
  const P = readHessian(arena, grid, grid.rows, Triangle.Both);
  const factor = new Cholesky(arena, P, Deadline.NEVER);
  const [ones, zeros] = [arena.vector(grid.rows), arena.vector(grid.rows)];
  const refactor = (): void => {
    if (!factor.factor(ones, zeros)) throw new Error("The grid did not factor");
  };
  arena.kernels.fill(grid.rows, 1, ones);
  refactor();
  return { P, factor, refactor, ones };
}

export function benchFactorization(): void {
  const row = table("Sparse Cholesky", "Step", "Wasm ms", "JavaScript ms", "Ratio", "Nonzeros of L");
  for (const sides of [
    [300, 300],
    [40, 40, 40],
  ]) {
    const grid = laplacian(...sides);
    const n = grid.rows;
    for (const step of ["order", "factor", "solve"] as const) {
      let nonzeros = 0;
      const times = inBothBuilds((arena) => {
        const { P, factor, refactor, ones } = factorGrid(arena, grid);
        const x = arena.vector(n);
        nonzeros = factor.nonzeros;
        const order = (): unknown => arena.scratch((scratch) => chooseOrdering(scratch, P, Deadline.NEVER));
        return { order, factor: refactor, solve: () => factor.solve(ones, x) }[step];
      });
      row(`${step}, ${sides.join(" × ")} grid`, ...times, nonzeros);
    }
  }
}

export async function benchThreads(): Promise<void> {
  const row = table("Factoring on threads", "Matrix", "One thread ms", "Two threads ms", "Ratio");
  if ((await startThreads(2)) < 2) return row("threads cannot run here");
  for (const sides of [
    [40, 40, 40],
    [500, 500],
  ]) {
    const grid = laplacian(...sides);
    const { one, two } = engineFor().run((a) =>
      engineFor({ threads: 2 }).run((b) =>
        compare({ one: factorGrid(a, grid).refactor, two: factorGrid(b, grid).refactor }),
      ),
    );
    row(`${sides.join(" × ")} grid`, one, two, one / two);
  }
  stopThreads();
}
