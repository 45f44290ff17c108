import { Pivots } from "../dense/pivots";
import { columnDot, Matrix } from "../matrix";
import { Indices, Vector } from "../pointer";

/** The symmetric matrix S·M·S + diag(shift), with S = diag(scale), and the order of its pivots. */
@unmanaged
export class System {
  readonly n: i32;
  readonly matrix: Matrix;
  readonly pivots: Pivots;
  /** The inverse of the pivots' permutation. */
  readonly position: Indices;
  /** n + 1 entries in pivot order, for the solves. The last is the spare that padding rows point to. */
  readonly work: Vector;
  scale: Vector;
  shift: Vector;
}

/** Fills in the ordering of a dense matrix: the natural one, with a path for its tree. */
export function orderDense(n: i32, permutation: Indices, parent: Indices, counts: Indices): void {
  for (let j = 0; j < n; j++) {
    permutation[j] = j;
    parent[j] = j + 1 < n ? j + 1 : -1;
    counts[j] = n - j;
  }
}

/** residual ← b − (S·M·S + diag(shift))·x, with the system's scale but any shift; an absent b is zero. Returns its ∞-norm, or NaN. */
export function systemResidual(system: System, shift: Vector, b: Vector, x: Vector, residual: Vector): f64 {
  const n = system.n,
    M = system.matrix,
    scale = system.scale,
    scaled = system.work;
  let norm: f64 = 0;
  for (let j = 0; j < n; j++) scaled[j] = scale[j] * x[j];
  for (let j = 0; j < n; j++) {
    const r = (b.present ? b[j] : 0) - shift[j] * x[j] - (scale[j] == 0 ? 0 : scale[j] * columnDot(M, j, scaled));
    residual[j] = r;
    if (abs(r) > norm || r != r) norm = abs(r);
  }
  return norm;
}
