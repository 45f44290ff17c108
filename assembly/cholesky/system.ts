import { Pivots } from "../dense/pivots";
import { Matrix, transposeTimes } from "../matrix";
import { Indices, Vector } from "../pointer";
import { addScaled, at, maxAbs, multiplyEntries, put } from "../vector";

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
    scale = system.scale;
  multiplyEntries(n, -1, scale, x, system.work);
  transposeTimes(system.matrix, system.work, residual);
  let j = 0;
  for (; j + LANES <= n; j += LANES)
    put(residual, j, lanes.sub(lanes.mul(at(scale, j), at(residual, j)), lanes.mul(at(shift, j), at(x, j))));
  if (j < n) residual[j] = scale[j] * residual[j] - shift[j] * x[j];
  if (b.present) addScaled(n, 1, b, residual);
  return maxAbs(n, residual);
}
