import { describe, expect, test } from "vitest";
import { laplacian } from "../../bench/problems.js";
import { Triangle } from "../../src/generated/kernels.js";
import { readHessian } from "../../src/input/matrix.js";
import { Cholesky } from "../../src/linalg/cholesky.js";
import { lanczos } from "../../src/linalg/lanczos.js";
import { Deadline, Interrupt } from "../../src/runtime/deadline.js";
import { distance, dot, eigenvalues, maxAbs, range, solveLinear, table, times, transpose } from "../support/dense.js";
import { engines } from "../support/engines.js";
import { seededRandom } from "../support/random.js";

/** Symmetric, with a zero diagonal and absolute row sums below 1. */
function offDiagonal(n, density, random) {
  const lower = table(n, n, (i, j) => (j < i && random.next() < density ? random.signed() : 0));
  const M = table(n, n, (i, j) => lower[i][j] + lower[j][i]);
  const norm = 1.01 * maxAbs(M.map((row) => dot(row, row.map(Math.sign)))) || 1;
  return M.map((row) => row.map((v) => v / norm));
}

const scaled = (M, s, shift) => table(M.length, M.length, (i, j) => s[i] * M[i][j] * s[j] + (i === j ? shift[i] : 0));
const analyse = (arena, M, options, deadline = Deadline.NEVER) =>
  new Cholesky(arena, readHessian(arena, M, M.rows ?? M.length, Triangle.Both), deadline, options);

// Every remainder of a tile, more than one panel, and each mix of short columns and panels.
const shapes = [
  [1, 1, "panels"],
  [2, 1, "panels"],
  [7, 1, "panels"],
  [33, 1, "panels"],
  [270, 1, "panels"],
  [150, 0.008, "columns"],
  [200, 0.05, "both"],
  [301, 0.02, "both"],
];

describe.each(engines)("%s", (_, engine) => {
  test.each([
    [1, 1, 1],
    [5, 3, 7],
    [130, 133, 131],
  ])("the multiply matches plain sums (%i × %i × %i)", (rows, cols, depth) => {
    const stride = 140;
    const random = seededRandom(rows);
    const [A, B, C] = [rows, cols, cols].map((count) => random.matrix(count, stride));
    const expected = C.map((column, j) => column.map((v, i) => v + (i < rows ? dot(A[i].slice(0, depth), B[j]) : 0)));
    engine.run((arena) => {
      const [a, b, c] = [A, B, C].map((M) => arena.vectorOf(M.flat()));
      arena.kernels.addTransposeProduct(
        rows,
        cols,
        depth,
        stride,
        a,
        b,
        c,
        arena.vector(arena.kernels.productWorkspace(stride)),
      );
      expect(distance(arena.read(c, cols * stride), expected.flat())).toBeLessThanOrEqual(
        depth * depth * Number.EPSILON,
      );
    });
  });

  test.each(shapes)(
    "one analysis solves scaled, masked, quasi-definite systems (n = %i, density %f)",
    (n, density, storage) => {
      const random = seededRandom(n);
      const M = offDiagonal(n, density, random);
      const positive = Math.ceil(0.6 * n);
      engine.run((arena) => {
        const factor = analyse(arena, M, { positive });
        expect({ 0: "panels", [n]: "columns" }[factor.shortColumns] ?? "both").toBe(storage);
        for (const masked of [0, 0.3]) {
          const s = range(n).map(() => (random.next() < masked ? 0 : random.signed()));
          const shift = range(n).map((j) => (j < positive ? 1 : -1) * (1 + random.next()));
          const b = random.vector(n);
          const x = arena.vectorOf(b);
          expect(factor.factor(arena.vectorOf(s), arena.vectorOf(shift))).toBe(true);
          factor.solve(x, x);
          // Diagonal dominance bounds the growth of the entries by 2.
          expect(distance(times(scaled(M, s, shift), arena.read(x, n)), b)).toBeLessThanOrEqual(8 * n * Number.EPSILON);
        }
      });
    },
  );

  test.each(shapes)(
    "a failed pivot yields negative curvature, and the factor works again (n = %i, density %f)",
    (n, density) => {
      const random = seededRandom(n + 1);
      const M = offDiagonal(n, density, random);
      const ones = range(n).map(() => 1);
      engine.run((arena) => {
        const factor = analyse(arena, M);
        const [s, w] = [arena.vectorOf(ones), arena.vector(n)];
        for (let trial = 0; trial < 8; trial++) {
          // A diagonal entry that is barely positive fails only through the entries beside it.
          const bad = random.integer(0, n - 1);
          const shift = ones.with(bad, M[bad].some((v) => v !== 0) ? 1e-12 : -1);
          expect(factor.factor(s, arena.vectorOf(shift))).toBe(false);
          factor.failedDirection(w);
          const direction = arena.read(w, n);
          expect(dot(direction, times(scaled(M, ones, shift), direction))).toBeLessThan(0);
        }
        expect(factor.factor(s, s)).toBe(true);
        factor.solve(s, w);
        expect(distance(arena.read(w, n), solveLinear(scaled(M, ones, ones), ones))).toBeLessThan(1e-12);
      });
    },
  );

  test("the signs of the pivots count the negative eigenvalues, and Lanczos finds the lowest", () => {
    const n = 20;
    const random = seededRandom(3);
    const M = offDiagonal(n, 0.5, random);
    const [ones, shift] = [range(n).map(() => 1), random.vector(n)];
    const full = scaled(M, ones, shift);
    const spectrum = eigenvalues(full);
    engine.run((arena) => {
      const negative = analyse(arena, M).factorIndefinite(arena.vectorOf(ones), arena.vectorOf(shift));
      expect(negative).toBe(spectrum.filter((v) => v < 0).length);
      const w = arena.vectorOf(ones);
      lanczos(arena, n, (x, y) => arena.view(y, n).set(times(transpose(full), arena.read(x, n))), w, n);
      expect(dot(arena.read(w, n), times(full, arena.read(w, n)))).toBeCloseTo(spectrum[0], 8);
    });
  });

  test("refinement takes the regularization out of the answer", () => {
    const n = 60;
    const random = seededRandom(4);
    const M = offDiagonal(n, 0.1, random);
    const [ones, b] = [range(n).map(() => 1), random.vector(n)];
    const exact = solveLinear(scaled(M, ones, ones), b);
    engine.run((arena) => {
      const factor = analyse(arena, M);
      const [s, x] = [arena.vectorOf(ones), arena.vector(n)];
      factor.factor(s, arena.vectorOf(ones.map(() => 1.001)));
      factor.solve(arena.vectorOf(b), x);
      expect(distance(arena.read(x, n), exact)).toBeGreaterThan(1e-4);
      factor.solveRefined(s, arena.vectorOf(b), x, 10);
      expect(distance(arena.read(x, n), exact)).toBeLessThan(1e-14);
    });
  });

  test("a deadline stops a factorization between supernodes", () => {
    const grid = laplacian(20, 20, 20);
    let looksLeft = Infinity;
    const deadline = {
      check() {
        if (looksLeft-- === 0) throw new Interrupt("time-limit");
      },
    };
    engine.run((arena) => {
      const factor = analyse(arena, grid, {}, deadline);
      const ones = arena.vectorOf(range(grid.rows).map(() => 1));
      looksLeft = 3;
      expect(() => factor.factor(ones, ones)).toThrow(Interrupt);
      expect(factor.factor(ones, ones)).toBe(true);
    });
  });
});
