import type { Adapter } from "./adapters/adapter.js";
import { loadClarabel } from "./adapters/clarabel.js";
import { loadHighs } from "./adapters/highs.js";
import { loadQpwasm } from "./adapters/qpwasm.js";
import { loadQuadprog } from "./adapters/quadprog.js";
import { loadScs } from "./adapters/scs.js";

export const SOLVERS = {
  qpwasm: () => loadQpwasm("wasm"),
  "qpwasm/js": () => loadQpwasm("js"),
  clarabel: loadClarabel,
  highs: loadHighs,
  scs: loadScs,
  quadprog: loadQuadprog,
} satisfies Record<string, () => Adapter | Promise<Adapter>>;

export type SolverName = keyof typeof SOLVERS;

export const SOLVER_NAMES = Object.keys(SOLVERS) as SolverName[];
