// The factors of a working set, after Crespo Menéndez (2021), whose H is P here.
import { Matrix } from "../matrix";
import { Indices, Vector } from "../pointer";

/**
 * The QR factorization (2.27) of the working rows on the free variables, A' = YR with A·Z = 0, and the partial Cholesky
 * factorization (2.26) of Z'PZ. Columns of Y and Z have n entries, zero at the fixed variables. Z is kept in pivot
 * order, so (2.26) needs no permutation.
 */
@unmanaged
export class NullSpace {
  readonly n: i32;
  readonly P: Matrix;
  readonly At: Matrix;
  /** The most rows that can be held: min(m, n). */
  readonly capacity: i32;
  readonly Y: Vector;
  readonly Z: Vector;
  /** Upper triangular, by rows of `capacity` entries. */
  readonly R: Vector;
  /** By columns of n entries: [L; B] in the first `rank`, then D, with both triangles. */
  readonly H: Vector;
  /** The working rows, in the order of R's columns. */
  readonly rows: Indices;
  /** Scratch of n entries each. `w` holds Z'a for the constraint that enters. */
  readonly w: Vector;
  readonly work: Vector;
  readonly spare: Vector;
  /** The numbers of columns of Y, of Z and of L. */
  held: i32;
  free: i32;
  rank: i32;
  /** Whether H is kept up to date. A first phase has no use for it. */
  curved: bool;
  /** The size of P; and `flat`, the curvature below which there is only rounding. */
  size: f64;
  flat: f64;

  @inline y(k: i32): Vector {
    return this.Y.from(k * this.n);
  }
  @inline z(k: i32): Vector {
    return this.Z.from(k * this.n);
  }
  @inline r(k: i32): Vector {
    return this.R.from(k * this.capacity);
  }
  @inline h(k: i32): Vector {
    return this.H.from(k * this.n);
  }
}
