// D = LL', which gives quadprog's test of definiteness and its unconstrained solution.

/** As quadprog has them, from index 1. */
export type Rows = ArrayLike<ArrayLike<number>>;

/** D in full and L, both by rows of n entries. The arrays may be longer. */
export interface Factor {
  n: number;
  P: Float64Array;
  L: Float64Array;
}

/** Fills P and L from D's upper triangle. False at a pivot that is not positive, which is quadprog's test. */
export function factor(D: Rows, { n, P, L }: Factor): boolean {
  for (let i = 0; i < n; i++) {
    const row = D[i + 1];
    for (let j = i; j < n; j++) P[i * n + j] = P[j * n + i] = row[j + 1];
  }
  for (let j = 0; j < n; j++) {
    const row = j * n;
    let squares = 0;
    for (let k = 0; k < j; k++) {
      const above = k * n;
      let entry = P[row + k];
      for (let i = 0; i < k; i++) entry -= L[row + i] * L[above + i];
      L[row + k] = entry /= L[above + k];
      squares += entry * entry;
    }
    const pivot = P[row + j] - squares;
    if (pivot <= 0) return false;
    L[row + j] = Math.sqrt(pivot);
  }
  return true;
}

/** Fills L = R' and P = R'R from the upper triangular R⁻¹. False if that is singular. */
export function unfactor(inverse: Rows, { n, P, L }: Factor): boolean {
  for (let j = 0; j < n; j++) {
    if (inverse[j + 1][j + 1] === 0) return false;
    for (let i = j; i >= 0; i--) {
      const row = inverse[i + 1];
      let entry = i === j ? 1 : 0;
      for (let k = i + 1; k <= j; k++) entry -= row[k + 1] * L[j * n + k];
      L[j * n + i] = entry / row[i + 1];
    }
    for (let i = 0; i <= j; i++) {
      let entry = 0;
      for (let k = 0; k <= i; k++) entry += L[i * n + k] * L[j * n + k];
      P[i * n + j] = P[j * n + i] = entry;
    }
  }
  return true;
}

/** x becomes L⁻¹x. */
export function forward({ n, L }: Factor, x: Float64Array): void {
  for (let i = 0; i < n; i++) {
    let entry = x[i];
    for (let k = 0; k < i; k++) entry -= L[i * n + k] * x[k];
    x[i] = entry / L[i * n + i];
  }
}

/** x becomes L⁻ᵀx. */
export function backward({ n, L }: Factor, x: Float64Array): void {
  for (let i = n - 1; i >= 0; i--) {
    const entry = (x[i] /= L[i * n + i]);
    for (let k = 0; k < i; k++) x[k] -= L[i * n + k] * entry;
  }
}
