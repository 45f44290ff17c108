import { describe, expect, test } from "vitest";
import { readProblem } from "../../src/input/problem.js";
import { CondensedFactor } from "../../src/model/condensed.js";
import { Deadline } from "../../src/runtime/deadline.js";
import { distance, maxAbs, range, table, times } from "../support/dense.js";
import { engines } from "../support/engines.js";
import { seededRandom } from "../support/random.js";

// Variables that are coupled by P, in many rows and in one; rows; A's density; and whether the rows stay in the core.
const shapes = [
  [5, 0, 0, 0, 1, true],
  [150, 0, 0, 3, 1, true],
  [0, 0, 40, 1, 1, false],
  [3, 200, 9, 21, 0.9, true],
  [2, 500, 0, 190, 0.02, true],
  [7, 6, 150, 150, 0.9, false],
  [0, 190, 0, 700, 0.03, false],
];

describe.each(engines)("%s", (_, engine) => {
  test.each(shapes)(
    "a condensed factor solves any mask (%i + %i + %i variables, %i rows)",
    (coupled, spread, slacks, m, density, keepsRows) => {
      const random = seededRandom(m);
      const n = coupled + spread + slacks;
      const P = table(n, n, (i, j) =>
        i === j ? 1 + (j % 3) : i < coupled && j < coupled ? Math.cos(i * j) / coupled : 0,
      );
      const slackRow = (j) => (j - coupled - spread) % m;
      const A = table(m, n, (i, j) =>
        (j < coupled + spread ? random.next() < density : slackRow(j) === i) ? random.signed() : 0,
      );
      const entry = (i, j) => (i < n ? (j < n ? P[i][j] : A[j - n][i]) : j < n ? A[i - n][j] : 0);
      engine.run((arena) => {
        const factor = new CondensedFactor(arena, readProblem(arena, { P, A, l: 0 }).problem, Deadline.NEVER);
        // The core first grows and then shrinks.
        for (const share of [0.3, 1, 0.7]) {
          const mask = range(n + m).map(() => Number(random.next() < share));
          const shift = range(n + m).map((k) => (k < n ? 1 : -1) * (0.5 + random.next()));
          const K = table(n + m, n + m, (i, j) => mask[i] * entry(i, j) * mask[j] + (i === j ? shift[i] : 0));
          const b = random.vector(n + m);
          const [x, diagonal, residual] = [arena.vectorOf(b), arena.vectorOf(shift), arena.vector(n + m)];
          expect(factor.factor(arena.vectorOf(mask), diagonal)).toBe(true);
          if (share === 1) expect(factor.keepsRows).toBe(keepsRows);
          factor.solve(x, x);
          // No eigenvalue is within ½ of zero, so nothing but the sums' rounding is left.
          const bound = 100 * (n + m) * Number.EPSILON * (1 + maxAbs(arena.read(x, n + m)));
          expect(distance(times(K, arena.read(x, n + m)), b)).toBeLessThan(bound);
          factor.residual(diagonal, x, arena.vectorOf(b), residual);
          const Kb = times(K, b);
          expect(
            distance(
              arena.read(residual, n + m),
              arena.read(x, n + m).map((v, k) => v - Kb[k]),
            ),
          ).toBeLessThan(bound);
        }
      });
    },
  );
});
