// HiGHS, which shares no code with the readers here, must find in a written file the problem that was given.
import fc from "fast-check";
import loadHighs from "highs";
import { expect } from "vitest";
import { solve } from "../../src/index.js";
import { formatProblem } from "../../src/io.js";
import { dot, table } from "../support/dense.js";
import { property } from "../support/property.js";
import { seededRandom } from "../support/random.js";

const highs = await loadHighs();

const WORDS =
  `inflow Infinity inf nano NaN RHS RHS1 RNG BND obj OBJ NAME name ROWS COLUMNS RANGES BOUNDS ENDATA OBJSENSE
  QUADOBJ QSECTION MARKER 'MARKER' MAX maxi min minimum st s.t. subject such to that bound free end gen int integer bin
  semi sos S1 e E1 e1x x1 c1 c1_upper N UP FR 7 0x1 1e5 .a a.b a;b ;a $a a$ *a a[1] a(1,2) a/b a:b é`.split(/\s+/);
const name = fc.oneof(fc.constantFrom(...WORDS), fc.string({ minLength: 1, maxLength: 3 }));
const names = fc.array(name, { minLength: 5, maxLength: 5 });

/** Strictly convex, or linear within a box, and feasible at a planted point: so there is one optimal value. */
function plantedProblem(seed) {
  const random = seededRandom(seed);
  const [n, m] = [random.integer(1, 5), random.integer(1, 5)];
  const [isLinear, maximize] = [random.next() < 0.5, random.next() < 0.5];
  const x = random.vector(n).map((value) => 3 * value);
  const A = table(m, n, () => (random.next() < 0.3 ? 0 : random.integer(-8, 8) / 4));
  const around = (value, isBoxed) => {
    const kinds = [
      [value - random.next(), value + random.next()],
      [Math.min(0, Math.floor(value)), value + 1],
      [value, value],
      [value - random.next(), Infinity],
      [-Infinity, value + random.next()],
      [-Infinity, Infinity],
    ];
    return kinds[random.integer(0, isBoxed ? 2 : 5)];
  };
  const sides = A.map((row) => around(dot(row, x)));
  const bounds = x.map((value) => around(value, isLinear));
  const B = random.matrix(n, n);
  const P = table(n, n, (i, j) => (maximize ? -1 : 1) * (B[i][j] + B[j][i] + (i === j ? 3 * n : 0)));
  const [[l, u], [lb, ub]] = [sides, bounds].map((pairs) => [0, 1].map((k) => pairs.map((pair) => pair[k])));
  const q = random.vector(n).map((value) => 20 * value);
  return { ...(!isLinear && { P }), q, A, l, u, lb, ub, maximize, offset: random.integer(-2, 2) };
}

for (const format of ["mps", "lp"]) {
  const drawn = { seed: fc.nat(), variableNames: names, rowNames: names };
  property(`HiGHS finds the same objective in the ${format} that is written`, 250, drawn, (given) => {
    const problem = plantedProblem(given.seed);
    problem.variableNames = given.variableNames.slice(0, problem.q.length);
    problem.rowNames = given.rowNames.slice(0, problem.A.length);
    const data = formatProblem(problem, format, { onWarning() {} });
    const model = highs.createModel({ format, data });
    try {
      model.options.set("output_flag", false);
      model.run();
      expect(model.getObjectiveValue(), data).toBeCloseTo(solve(problem).objective, 4);
    } finally {
      model.dispose();
    }
  });
}
