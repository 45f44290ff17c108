import type { Matrix, Result } from "../../../src/types.js";
import { type Csc, eachEntry } from "../sparse.js";
import type { Adapter } from "./adapter.js";

/** A matrix that is mostly nonzeros is passed as dense, as its owner would hold it. */
function natural(M: Csc): Matrix {
  const { rows, cols } = M;
  if (2 * M.values.length <= rows * cols) return M;
  const values = new Float64Array(rows * cols);
  eachEntry(M, (i, j, value) => (values[i * cols + j] = value));
  return { rows, cols, values };
}

export async function loadQpwasm(build: "wasm" | "js"): Promise<Adapter<Result>> {
  const { solve } = (await import("../../built.js"))[build];
  return (model, tolerance) => {
    const problem = { ...model, P: natural(model.P), A: natural(model.A) };
    const options = { absoluteTolerance: tolerance, relativeTolerance: tolerance };
    return {
      solve: () => solve(problem, options),
      read: (result) => ({
        status: `${result.status} by ${result.method}`,
        answer: result,
        iterations: result.iterations,
      }),
    };
  };
}
