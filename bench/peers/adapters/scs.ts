import { requirePeer } from "../packages.js";
import { triangleOf } from "../sparse.js";
import { type Adapter, UNLIMITED } from "./adapter.js";
import { toConic } from "./conic.js";

interface Output {
  status: string | number;
  x?: number[];
  y?: number[];
}

interface Scs {
  ScsSettings: new () => object;
  setDefaultSettings(settings: object): void;
  solve(data: object, cone: object, settings: object, start: null): Output;
}

export async function loadScs(): Promise<Adapter<Output>> {
  const scs = await requirePeer<() => Promise<Scs>>("scs-solver")();
  const settings = new scs.ScsSettings();
  scs.setDefaultSettings(settings);
  return (model, tolerance) => {
    const { G, h, equalities, answer } = toConic(model);
    const P = triangleOf(model.P, "upper");
    const data = {
      ...{ m: G.rows, n: G.cols, b: h, c: model.q },
      ...{ A_x: G.values, A_i: G.rowIdx, A_p: G.colPtr },
      ...(P.values.length > 0 && { P_x: P.values, P_i: P.rowIdx, P_p: P.colPtr }),
    };
    const cone = { z: equalities, l: G.rows - equalities };
    Object.assign(settings, { epsAbs: tolerance, epsRel: tolerance, maxIters: UNLIMITED, verbose: 0 });
    return {
      solve: () => scs.solve(data, cone, settings, null),
      read: ({ status, x, y }) => ({ status: `status ${status}`, answer: x && y && answer(x, y) }),
    };
  };
}
