// The kernels and the factorization, in both builds.
import { Triangle } from "../src/generated/kernels.js";
import { readHessian } from "../src/input/matrix.js";
import { Cholesky, chooseOrdering } from "../src/linalg/cholesky.js";
import type { Arena } from "../src/runtime/arena.js";
import { Deadline } from "../src/runtime/deadline.js";
import { javascriptEngine } from "../src/runtime/javascript.js";
import { wasmEngine } from "../src/runtime/wasm.js";
import { compare, table } from "./measure.js";
import { laplacian } from "./problems.js";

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
        const P = readHessian(arena, grid, n, Triangle.Both);
        const factor = new Cholesky(arena, P, Deadline.NEVER);
        const [ones, zeros, x] = [arena.vector(n), arena.vector(n), arena.vector(n)];
        arena.kernels.fill(n, 1, ones);
        if (!factor.factor(ones, zeros)) throw new Error("The grid did not factor");
        nonzeros = factor.nonzeros;
        return {
          order: () => arena.scratch((scratch) => chooseOrdering(scratch, P, Deadline.NEVER)),
          factor: () => factor.factor(ones, zeros),
          solve: () => factor.solve(ones, x),
        }[step];
      });
      row(`${step}, ${sides.join(" × ")} grid`, ...times, nonzeros);
    }
  }
}
