// Seeded families of problems for branch and bound.
import type { LeastSquaresProblem, Problem, TripletMatrix } from "../src/types.js";
import { uniformRandom } from "./problems.js";

const range = (n: number): number[] => [...Array(n).keys()];
const table = (rows: number, cols: number, entry: (i: number, j: number) => number): number[][] =>
  range(rows).map((i) => range(cols).map((j) => entry(i, j)));

function triplets(rows: number, cols: number, entries: number[][]): TripletMatrix {
  const part = (k: number): number[] => entries.map((entry) => entry[k]);
  return { rows, cols, rowIdx: part(0), colIdx: part(1), values: part(2) };
}

/** The least variance for an average return, under n/2 factors, with at most so many holdings of 2% or more. */
export function fewHoldings(n: number, atMost: number, seed: number): Problem {
  const next = uniformRandom(seed);
  const loadings = table(n, n >> 1, (_, k) => (k === 0 ? 0.05 + 0.1 * next() : (next() - 0.5) / Math.sqrt(2 * n)));
  const own = range(n).map(() => 0.005 + 0.015 * next());
  const P = table(n, n, (i, j) => loadings[i].reduce((sum, v, k) => sum + v * loadings[j][k], i === j ? own[i] : 0));
  const each = <T>(value: T): T[] => range(n).map(() => value);
  return {
    P,
    q: each(0),
    A: [each(1), range(n).map(() => 0.02 + 0.1 * next())],
    l: [1, 0.07],
    u: [1, null],
    lb: each(0.02),
    ub: each(1),
    variableTypes: each("semicontinuous"),
    cardinality: [{ variables: range(n), atMost }],
  };
}

/** Sites to open, and then each customer's share from each, whose cost is its square times the distance. */
export function facilities(sites: number, customers: number, seed: number): Problem {
  const next = uniformRandom(seed);
  const [from, to] = [table(sites, 2, next), table(customers, 2, next)];
  const pairs = range(sites * customers).map((k) => ({ k, i: Math.floor(k / customers), j: k % customers }));
  const n = sites + pairs.length;
  const curvature = pairs.map(({ i, j }) => 100 * Math.hypot(from[i][0] - to[j][0], from[i][1] - to[j][1]));
  const entries = pairs.flatMap(({ k, i, j }) => [
    [j, sites + k, 1],
    [customers + k, sites + k, 1],
    [customers + k, i, -1],
  ]);
  const m = customers + pairs.length;
  return {
    P: triplets(
      n,
      n,
      range(n).map((k) => [k, k, curvature[k - sites] ?? 0]),
    ),
    q: range(n).map((k) => (k < sites ? 10 + 90 * next() : 0)),
    A: triplets(m, n, entries),
    l: range(m).map((i) => (i < customers ? 1 : null)),
    u: range(m).map((i) => (i < customers ? 1 : 0)),
    lb: 0,
    ub: range(n).map((k) => (k < sites ? 1 : null)),
    variableTypes: range(n).map((k) => (k < sites ? "binary" : "continuous")),
  };
}

/** Items whose values go with their weights, in several knapsacks at once that each hold half of the total. */
export function knapsacks(n: number, m: number, seed: number): Problem {
  const next = uniformRandom(seed);
  const A = table(m, n, () => 1 + Math.floor(100 * next()));
  const q = range(n).map((j) => Math.floor(A.reduce((sum, row) => sum + row[j], 0) / m + 50 * next()));
  return {
    q,
    A,
    u: A.map((row) => Math.floor(row.reduce((a, b) => a + b) / 2)),
    variableTypes: "binary",
    maximize: true,
  };
}

/** The cheapest columns that cover every row, each of which has eight. */
export function covering(n: number, m: number, seed: number): Problem {
  const next = uniformRandom(seed);
  const entries = range(m).flatMap((i) =>
    [...new Set(range(8).map(() => Math.floor(n * next())))].map((j) => [i, j, 1]),
  );
  return {
    q: range(n).map(() => 1 + Math.floor(100 * next())),
    A: triplets(m, n, entries),
    l: 1,
    variableTypes: "binary",
  };
}

/** The unit box, with whole entries of P up to 50 in size at the given density, and of q up to 100. */
export function indefiniteBox(n: number, density: number, seed: number): Problem {
  const next = uniformRandom(seed);
  const whole = (most: number): number => Math.floor((2 * most + 1) * next()) - most;
  const upper = table(n, n, () => (next() < density ? whole(50) : 0));
  const P = table(n, n, (i, j) => upper[Math.min(i, j)][Math.max(i, j)]);
  return { P, q: range(n).map(() => whole(100)), lb: range(n).map(() => 0), ub: range(n).map(() => 1) };
}

/** Each unit's output in each hour, and whether it runs then: a quadratic cost, a cost to run, and limits on ramps. */
export function unitCommitment(units: number, hours: number, seed: number): Problem {
  const next = uniformRandom(seed);
  const plants = range(units).map(() => ({
    most: 100 + 400 * next(),
    a: 0.002 + 0.02 * next(),
    b: 15 + 15 * next(),
    c: 200 + 800 * next(),
  }));
  const capacity = plants.reduce((sum, { most }) => sum + most, 0);
  const half = units * hours;
  const entries: number[][] = [];
  const [l, u]: (number | null)[][] = [[], []];
  const addRow = (terms: number[][], low: number | null, high: number | null): void => {
    for (const term of terms) entries.push([l.length, ...term]);
    l.push(low);
    u.push(high);
  };
  for (const t of range(hours)) {
    const demand = capacity * (0.55 + 0.25 * Math.sin((2 * Math.PI * t) / 24));
    addRow(
      plants.map((_, g) => [t * units + g, 1]),
      demand,
      demand,
    );
    plants.forEach(({ most }, g) => {
      const k = t * units + g;
      addRow(
        [
          [k, 1],
          [half + k, -most],
        ],
        null,
        0,
      );
      addRow(
        [
          [k, 1],
          [half + k, -0.3 * most],
        ],
        0,
        null,
      );
      if (t > 0)
        addRow(
          [
            [k, 1],
            [k - units, -1],
          ],
          -0.5 * most,
          0.5 * most,
        );
    });
  }
  const each = <T>(entry: (plant: (typeof plants)[0], runs: boolean) => T): T[] =>
    range(2 * half).map((k) => entry(plants[k % units], k >= half));
  return {
    P: triplets(
      2 * half,
      2 * half,
      range(half).map((k) => [k, k, plants[k % units].a]),
    ),
    q: each(({ b, c }, runs) => (runs ? c : b)),
    A: triplets(l.length, 2 * half, entries),
    l,
    u,
    lb: 0,
    variableTypes: each((_, runs) => (runs ? "binary" : "continuous")),
  };
}

/** A noisy fit by a few of many correlated features. */
export function bestSubset(samples: number, features: number, atMost: number, seed: number): LeastSquaresProblem {
  const next = uniformRandom(seed);
  const C = range(samples).map(() => {
    let value = 0;
    return range(features).map(() => (value = 0.5 * value + next() - 0.5));
  });
  const d = C.map((row) => row.reduce((sum, v, j) => sum + (j % 4 === 0 ? v / (1 + j / 8) : 0), 2 * (next() - 0.5)));
  return { C, d, cardinality: [{ variables: range(features), atMost }] };
}
