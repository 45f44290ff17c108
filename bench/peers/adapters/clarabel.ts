// Clarabel, through the binding inside cvxjs and without its modelling layer.
import { requirePeer } from "../packages.js";
import { type Csc, triangleOf } from "../sparse.js";
import { type Adapter, UNLIMITED } from "./adapter.js";
import { toConic } from "./conic.js";

interface Output {
  status: string;
  x?: number[];
  z?: number[];
}

const arraysOf = (M: Csc) => [Uint32Array.from(M.colPtr), Uint32Array.from(M.rowIdx), M.values];

export function loadClarabel(): Adapter<Output> {
  const clarabel = requirePeer<{ solve(...data: unknown[]): Output }>("cvxjs/wasm/pkg/nodejs/clarabel_wasm.js");
  return (model, tolerance) => {
    const { G, h, equalities, answer } = toConic(model);
    const cones = { zero: equalities, nonneg: G.rows - equalities, soc: [], exp: 0, power: [] };
    // These are all the settings that the binding has. The feasibility tolerance stays at Clarabel's 1e-8.
    const settings = {
      verbose: false,
      max_iter: UNLIMITED,
      time_limit: UNLIMITED,
      tol_gap_abs: tolerance,
      tol_gap_rel: tolerance,
    };
    const data = [
      ...[...arraysOf(triangleOf(model.P, "upper")), model.q, ...arraysOf(G), h],
      ...[G.cols, G.rows, JSON.stringify(cones), JSON.stringify(settings)],
    ];
    return {
      solve: () => clarabel.solve(...data),
      read: ({ status, x, z }) => ({ status, answer: x && z && answer(x, z) }),
    };
  };
}
