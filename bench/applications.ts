// Problems of the kinds that users bring, from seeded data. Each is written in the usual way for its kind.
import type { Problem } from "../src/types.js";
import { Triplets, uniformRandom } from "./problems.js";

const listOf = <T>(length: number, entry: (k: number) => T): T[] => Array.from({ length }, (_, k) => entry(k));
const dot = (a: number[], b: number[]): number => a.reduce((sum, entry, k) => sum + entry * b[k], 0);

/** Standard normal numbers, by the method of Box and Muller. */
function normalRandom(seed: number): () => number {
  const random = uniformRandom(seed);
  return () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

function diagonal(entries: number[]): Triplets {
  const P = new Triplets(entries.length, entries.length);
  entries.forEach((entry, j) => entry !== 0 && P.add(j, j, entry));
  return P;
}

const gram = (vectors: number[][]): number[][] => vectors.map((a) => vectors.map((b) => dot(a, b)));

/** A long-only portfolio of at most 10% in each asset, from the sample covariance of a year of daily returns. */
export function samplePortfolio(assets: number): Problem {
  const [normal, days] = [normalRandom(1), 252];
  const market = listOf(days, () => 0.01 * normal());
  const returns = listOf(assets, () => {
    const beta = 1 + 0.3 * normal();
    return market.map((move) => beta * move + 0.015 * normal());
  });
  const q = listOf(assets, () => -0.25 * (0.06 + 0.02 * normal()));
  return { P: gram(returns), q, A: [listOf(assets, () => 1)], l: 1, u: 1, lb: 0, ub: 0.1 };
}

/** Points with the labels ±1. The label is the sign of `score`, after some noise. */
function labelled(count: number, features: number, score: (point: number[]) => number): [number[][], number[]] {
  const normal = normalRandom(2);
  const points = listOf(count, () => listOf(features, normal));
  return [points, points.map((point) => (score(point) + 0.5 * normal() > 0 ? 1 : -1))];
}

/** The dual of a support vector machine with a Gaussian kernel, which tells a ball from its outside. */
export function kernelMachine(count: number): Problem {
  const [points, labels] = labelled(count, 4, (point) => dot(point, point) - 3.4);
  const inner = gram(points);
  const P = inner.map((row, i) =>
    row.map((entry, j) => labels[i] * labels[j] * Math.exp((2 * entry - (inner[i][i] + inner[j][j])) / 4)),
  );
  return { P, q: labels.map(() => -1), A: [labels], l: 0, u: 0, lb: 0, ub: 2 };
}

/** A linear support vector machine: 30 weights, then each point's hinge loss. */
export function linearMachine(count: number): Problem {
  const features = 30;
  const [points, labels] = labelled(count, features, (point) => point[0] + point[1] - point[2]);
  const n = features + count;
  const A = new Triplets(count, n);
  points.forEach((point, i) => {
    point.forEach((entry, j) => A.add(i, j, labels[i] * entry));
    A.add(i, features + i, 1);
  });
  const isLoss = listOf(n, (j) => j >= features);
  const [P, q] = [diagonal(isLoss.map((loss) => Number(!loss))), isLoss.map(Number)];
  return { P, q, A, l: 1, lb: isLoss.map((loss) => (loss ? 0 : -Infinity)) };
}

/** Nonnegative least squares on twice as many samples as weights, of which a tenth are truly positive. */
export function nonnegativeFit(n: number): Problem {
  const normal = normalRandom(3);
  const columns = listOf(n, () => listOf(2 * n, () => 1 + normal()));
  const data = listOf(2 * n, (i) => columns.reduce((sum, column, j) => (j % 10 ? sum : sum + column[i]), normal()));
  return { P: gram(columns), q: columns.map((column) => -dot(column, data)), lb: 0 };
}

/** The rising sequence nearest to a noisy one. */
export function monotoneFit(n: number): Problem {
  const normal = normalRandom(4);
  const A = new Triplets(n - 1, n);
  for (let i = 0; i < n - 1; i++) {
    A.add(i, i, -1);
    A.add(i, i + 1, 1);
  }
  return { P: diagonal(listOf(n, () => 1)), q: listOf(n, (j) => -Math.sqrt(j / n) - 0.2 * normal()), A, l: 0 };
}

/** The cheapest way to ship from so many depots to as many shops, in a square. It is a linear program. */
export function shipping(places: number): Problem {
  const random = uniformRandom(5);
  const [depots, shops] = listOf(2, () => listOf(places, () => [random(), random()]));
  const A = new Triplets(2 * places, places * places);
  const q = depots.flatMap(([x, y], i) =>
    shops.map((shop, j) => {
      A.add(i, i * places + j, 1);
      A.add(places + j, i * places + j, 1);
      return Math.hypot(x - shop[0], y - shop[1]);
    }),
  );
  const l = listOf(2 * places, (i) => (i < places ? -Infinity : 5 + 10 * random()));
  return { q, A, l, u: listOf(2 * places, (i) => (i < places ? 13 : Infinity)), lb: 0 };
}

/** Predictive control of ten rooms in a row, each with a heater. Each step has their powers, then their temperatures. */
export function heating(steps: number): Problem {
  const [rooms, keeps, shares] = [10, 0.8, 0.08];
  const n = 2 * rooms * steps;
  const A = new Triplets(rooms * steps, n);
  const sides = listOf(rooms * steps, (i) => {
    const [step, room] = [Math.floor(i / rooms), i % rooms];
    const power = 2 * rooms * step + room;
    A.add(i, power + rooms, 1);
    A.add(i, power, -1);
    for (let other = Math.max(room - 1, 0); step > 0 && other <= Math.min(room + 1, rooms - 1); other++)
      A.add(i, power - room - rooms + other, other === room ? -keeps : -shares);
    return step === 0 ? 2 * Math.sin(room) : -0.2 - 0.2 * Math.cos(step / 8); // The start, and then the weather.
  });
  const isPower = listOf(n, (j) => j % (2 * rooms) < rooms);
  const P = diagonal(isPower.map((power) => (power ? 0.2 : 1)));
  const [lb, ub] = [isPower.map((power) => (power ? 0 : -Infinity)), isPower.map((power) => (power ? 0.45 : 2.5))];
  return { P, q: isPower.map((power) => (power ? 0.1 : -2)), A, l: sides, u: sides, lb, ub };
}
