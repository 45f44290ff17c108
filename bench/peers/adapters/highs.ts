// HiGHS, from sparse arrays through its raw interface, with no LP text to parse.
import { requirePeer } from "../packages.js";
import { type Csc, triangleOf } from "../sparse.js";
import { type Adapter, UNLIMITED } from "./adapter.js";

interface Output {
  value?: Record<"colValue" | "colDual" | "rowDual", Float64Array>;
}

interface Instance {
  setOptionValue(name: string, value: number | boolean): { status: number };
  clearModel(): void;
  passModel(model: object): void;
  run(): void;
  getModelStatus(): number;
  getSolution(): Output;
}

interface Highs {
  raw: { createModel(): Instance };
  constants: { modelStatus: Record<string, number> };
}

const arraysOf = (M: Csc) => ({ starts: M.colPtr, indices: M.rowIdx, values: M.values });
const negated = (v: Float64Array): Float64Array => v.map((entry) => -entry);

export async function loadHighs(): Promise<Adapter<Output>> {
  const highs = await requirePeer<() => Promise<Highs>>("highs")();
  const instance = highs.raw.createModel();
  const statuses = new Map(Object.entries(highs.constants.modelStatus).map(([name, code]) => [code, name]));
  return ({ P, q, A, l, u, lb, ub }, tolerance) => {
    const options = {
      output_flag: false,
      primal_feasibility_tolerance: tolerance,
      dual_feasibility_tolerance: tolerance,
      optimality_tolerance: tolerance,
      qp_nullspace_limit: UNLIMITED,
    };
    for (const [name, value] of Object.entries(options))
      if (instance.setOptionValue(name, value).status !== 0) throw new Error(`HiGHS refuses ${name} = ${value}`);
    // With no row at all, HiGHS 1.15 can call a wrong answer optimal. So such a problem gets an empty one.
    const [rowLower, rowUpper] = A.rows > 0 ? [l, u] : [Float64Array.of(-1), Float64Array.of(1)];
    const shape = { numCols: A.cols, numRows: rowLower.length };
    const hessian = { format: "triangular", dimension: P.cols, ...arraysOf(triangleOf(P, "lower")) };
    const data = {
      ...{ ...shape, colCost: q, colLower: lb, colUpper: ub, rowLower, rowUpper },
      matrix: { format: "csc", ...shape, ...arraysOf(A) },
      ...(P.values.length > 0 && { hessian }),
    };
    return {
      reset: () => instance.clearModel(),
      solve() {
        instance.passModel(data);
        instance.run();
        return instance.getSolution();
      },
      read: ({ value }) => ({
        status: statuses.get(instance.getModelStatus()) ?? "unknown",
        answer: value && {
          x: value.colValue,
          y: negated(value.rowDual.subarray(0, A.rows)),
          z: negated(value.colDual),
        },
      }),
    };
  };
}
