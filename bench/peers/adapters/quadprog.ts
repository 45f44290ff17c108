// quadprog minimises ½x'Dx − d'x subject to C'x ≥ b, in dense arrays that start at index 1. It has no tolerance.
import { requirePeer } from "../packages.js";
import { eachEntry } from "../sparse.js";
import type { Adapter } from "./adapter.js";
import { toConic } from "./conic.js";

interface Output {
  solution: number[];
  Lagrangian: number[];
  message: string;
}

type SolveQP = (D: number[][], d: number[], C: number[][], b: number[], equalities: number) => Output;

/** 2 GiB of doubles, which is about what Node's heap holds. */
const MOST_ENTRIES = 2 ** 28;

const zeros = (rows: number, cols: number): number[][] =>
  Array.from({ length: rows + 1 }, () => Array.from({ length: cols + 1 }, () => 0));
const negatedFromOne = (v: Float64Array): number[] => [0, ...v.map((entry) => -entry)];

export function loadQuadprog(): Adapter<Output> {
  const { solveQP } = requirePeer<{ solveQP: SolveQP }>("quadprog");
  return (model) => {
    const { G, h, equalities, answer } = toConic(model);
    if (G.cols * (G.cols + G.rows) > MOST_ENTRIES) throw new Error("too large for dense arrays");
    let D: number[][], C: number[][], d: number[], b: number[];
    return {
      reset() {
        [D, C, d, b] = [zeros(G.cols, G.cols), zeros(G.cols, G.rows), negatedFromOne(model.q), negatedFromOne(h)];
        eachEntry(model.P, (i, j, value) => (D[i + 1][j + 1] = value));
        eachEntry(G, (k, j, value) => (C[j + 1][k + 1] = -value));
      },
      solve: () => solveQP(D, d, C, b, equalities),
      read({ solution, Lagrangian, message }) {
        if (message) return { status: message };
        // quadprog negates some equalities in place, and its multipliers are those of the rows as it leaves them.
        const signs = h.map(() => 1);
        eachEntry(G, (k, j, value) => (signs[k] = -C[j + 1][k + 1] / value));
        const w = signs.map((sign, k) => sign * Lagrangian[k + 1]);
        return { status: "solved", answer: answer(solution.slice(1), w) };
      },
    };
  };
}
