// Plain-array linear algebra: the references share no code with the kernels.
export const range = (n) => [...Array(n).keys()];
export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const dot = (a, b) => sum(Array.from(a, (v, i) => v * b[i]));
export const maxAbs = (values) => values.reduce((most, v) => Math.max(most, Math.abs(v)), 0);
export const times = (M, x) => M.map((row) => dot(row, x));
export const table = (rows, cols, entry) => range(rows).map((i) => range(cols).map((j) => entry(i, j)));
export const transpose = (M, cols = M[0].length) => table(cols, M.length, (i, j) => M[j][i]);
export const diagonal = (d) => table(d.length, d.length, (i, j) => (i === j ? d[i] : 0));
export const distance = (a, b) => maxAbs(Array.from(a, (v, i) => v - b[i]));

/** F'F + shift·I, for F with n columns. */
export const gram = (F, n, shift = 0) => table(n, n, (i, j) => sum(F.map((f) => f[i] * f[j])) + (i === j ? shift : 0));

/** Gaussian elimination with partial pivoting; undefined if M is singular. */
export function solveLinear(M, b) {
  const n = b.length;
  const rows = M.map((row, i) => [...row, b[i]]);
  for (let k = 0; k < n; k++) {
    const pivot = range(n)
      .slice(k)
      .reduce((p, i) => (Math.abs(rows[i][k]) > Math.abs(rows[p][k]) ? i : p));
    if (Math.abs(rows[pivot][k]) < 1e-11) return undefined;
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    for (let i = 0; i < n; i++) {
      const factor = rows[i][k] / rows[k][k];
      if (i !== k) for (let j = k; j <= n; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  return rows.map((row, i) => row[n] / row[i]);
}

/** The eigenvalues of a symmetric matrix, ascending, by Jacobi rotations. */
export function eigenvalues(M) {
  const A = M.map((row) => [...row]);
  const n = A.length;
  for (let sweep = 0; sweep < 12; sweep++) {
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        if (A[p][q] === 0) continue;
        const angle = 0.5 * Math.atan((2 * A[p][q]) / (A[q][q] - A[p][p]));
        const [c, s] = [Math.cos(angle), Math.sin(angle)];
        for (const row of A) [row[p], row[q]] = [c * row[p] - s * row[q], s * row[p] + c * row[q]];
        [A[p], A[q]] = [A[p].map((v, j) => c * v - s * A[q][j]), A[p].map((v, j) => s * v + c * A[q][j])];
      }
    }
  }
  return A.map((row, i) => row[i]).sort((a, b) => a - b);
}
