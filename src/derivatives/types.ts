import type { Matrix, Numbers } from "../types.js";

/** The rates at which a problem's data move. A field that is absent stays put, and one number stands for every entry. */
export interface Direction {
  /** Symmetric, or the triangle that the problem's P has. Its pattern is free, as is that of A. */
  P?: Matrix;
  triangle?: "upper" | "lower";
  q?: Numbers | number;
  A?: Matrix;
  l?: Numbers | number;
  u?: Numbers | number;
  lb?: Numbers | number;
  ub?: Numbers | number;
  penalty?: Numbers | number;
  offset?: number;
}

/** The rates at which the result's fields move. */
export interface Derivative {
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
  objective: number;
  /** Whether the solution is unique, and no constraint is about to enter or leave. If not, the rates are only finite. */
  differentiable: boolean;
}

/** The gradient of a function of the result, in the result's fields. A field that is absent counts as zeros. */
export interface ResultGradient {
  x?: Numbers | number;
  y?: Numbers | number;
  z?: Numbers | number;
  objective?: number;
}

/** The gradient of that function in the problem's data. P and A have the form and the pattern that they were given in. */
export interface Gradient {
  P: Matrix;
  q: Float64Array;
  A: Matrix;
  l: Float64Array;
  u: Float64Array;
  lb: Float64Array;
  ub: Float64Array;
  penalty: Float64Array;
  offset: number;
  /** As in a `Derivative`. */
  differentiable: boolean;
}
