// Generated problems, for the benchmark, the tests and `npm start`. The families are those of section 4 of Coleman and
// Li (1992); the obstacle and torsion parameters go back to Moré and Toraldo (1991).
import type { Problem, TripletMatrix } from "../src/types.js";

/** A seeded generator of numbers in [0, 1): a Weyl sequence, mixed. */
export function uniformRandom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x2c1b3c6d);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let h = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    h = Math.imul(h ^ (h >>> 15), 0x735a2d97);
    return ((h ^ (h >>> 15)) >>> 0) / 2 ** 32;
  };
}

export class Triplets implements TripletMatrix {
  readonly rowIdx: number[] = [];
  readonly colIdx: number[] = [];
  readonly values: number[] = [];

  constructor(
    readonly rows: number,
    readonly cols: number,
  ) {}

  add(i: number, j: number, value: number): void {
    this.rowIdx.push(i);
    this.colIdx.push(j);
    this.values.push(value);
  }

  addPair(i: number, j: number, value: number): void {
    this.add(i, j, value);
    if (i !== j) this.add(j, i, value);
  }
}

/** The finite-difference Laplacian on a grid with these sides, zero on the boundary. */
export function laplacian(...sides: number[]): Triplets {
  const n = sides.reduce((a, b) => a * b);
  const P = new Triplets(n, n);
  for (let node = 0; node < n; node++) {
    P.add(node, node, 2 * sides.length);
    let stride = 1;
    for (const side of sides) {
      if (node % (stride * side) < stride * (side - 1)) P.addPair(node, node + stride, -1);
      stride *= side;
    }
  }
  return P;
}

type Height = (s: number, t: number) => number;

function membrane(side: number, load: number, floor: Height, ceiling: Height): Problem {
  const h = 1 / (side + 1);
  const sample = (height: Height): number[] =>
    Array.from({ length: side * side }, (_, node) =>
      height(h * (1 + (node % side)), h * (1 + Math.floor(node / side))),
    );
  return { P: laplacian(side, side), q: sample(() => -load * h * h), lb: sample(floor), ub: sample(ceiling) };
}

/** A membrane pushed up by an obstacle. */
export const obstacleBelow = (side: number): Problem =>
  membrane(
    side,
    1,
    (s, t) => Math.sin(3.2 * s) * Math.sin(3.3 * t),
    () => Infinity,
  );

const ripple: Height = (s, t) => Math.sin(9.2 * s) * Math.sin(9.3 * t);

/** A membrane between two obstacles. */
export const obstacleBetween = (side: number): Problem =>
  membrane(
    side,
    1,
    (s, t) => ripple(s, t) ** 3,
    (s, t) => ripple(s, t) ** 2 + 0.02,
  );

const toEdge: Height = (s, t) => 0.5 - Math.max(Math.abs(s - 0.5), Math.abs(t - 0.5));

/** The elastic-plastic torsion of a square bar. */
export const torsion = (side: number): Problem => membrane(side, 5, (s, t) => -toEdge(s, t), toEdge);

/** The nonnegative trilinear spline on side³ nodes that best fits ten samples in each cell. */
export function spline(side: number, seed = 1): Problem {
  const random = uniformRandom(seed);
  const n = side ** 3;
  const cells = side - 1;
  const P = new Triplets(n, n);
  const q = new Array<number>(n).fill(0);
  for (let cell = 0; cell < cells ** 3; cell++) {
    const [i, j, k] = [cell % cells, Math.floor(cell / cells) % cells, Math.floor(cell / cells ** 2)];
    const nodes = [k, k + 1].flatMap((c) =>
      [j, j + 1].flatMap((b) => [i, i + 1].map((a) => a + side * (b + side * c))),
    );
    const gram = new Float64Array(64);
    for (let sample = 0; sample < 10; sample++) {
      const [r, s, t] = [random(), random(), random()];
      const value = 0.3 * ripple((i + r) / cells, (j + s) / cells) * Math.sin((9.4 * (k + t)) / cells);
      const weights = [1 - t, t].flatMap((c) => [1 - s, s].flatMap((b) => [1 - r, r].map((a) => a * b * c)));
      for (let a = 0; a < 8; a++) q[nodes[a]] -= weights[a] * value;
      for (let pair = 0; pair < 64; pair++) gram[pair] += weights[pair >> 3] * weights[pair & 7];
    }
    gram.forEach((entry, pair) => P.add(nodes[pair >> 3], nodes[pair & 7], entry));
  }
  return { P, q, lb: 0 };
}

/** A least-cost flow on a side × side grid, with capacities and a quadratic cost on each arc. */
export function gridFlow(side: number, seed = 1): Problem {
  const random = uniformRandom(seed);
  const nodes = side * side;
  const arcs = Array.from({ length: nodes }, (_, node) => [
    ...(node % side < side - 1 ? [[node, node + 1]] : []),
    ...(node + side < nodes ? [[node, node + side]] : []),
  ]).flat();
  const [P, A] = [new Triplets(arcs.length, arcs.length), new Triplets(nodes, arcs.length)];
  const supply = new Array<number>(nodes).fill(0);
  arcs.forEach(([tail, head], arc) => {
    const flow = random();
    P.add(arc, arc, 0.1 + random());
    A.add(tail, arc, 1);
    A.add(head, arc, -1);
    supply[tail] += flow;
    supply[head] -= flow;
  });
  return { P, q: arcs.map(() => 10 * random()), A, l: supply, u: supply, lb: 0, ub: 1 };
}

/** A long-only portfolio under a factor model: the variables are the assets, then the exposures. */
export function portfolio(assets: number, factors: number, seed = 1): Problem {
  const random = uniformRandom(seed);
  const n = assets + factors;
  const [P, A] = [new Triplets(n, n), new Triplets(factors + 1, n)];
  for (let j = 0; j < n; j++) P.add(j, j, j < assets ? 1 + random() : 1);
  for (let k = 0; k < factors; k++) {
    for (let j = 0; j < assets; j++) if (random() < 0.3) A.add(k, j, 4 * random() - 1);
    A.add(k, assets + k, -1);
  }
  for (let j = 0; j < assets; j++) A.add(factors, j, 1);
  const sides = [...new Array<number>(factors).fill(0), 1];
  const perAsset = <T>(value: () => T, otherwise: T): T[] =>
    Array.from({ length: n }, (_, j) => (j < assets ? value() : otherwise));
  return { P, q: perAsset(() => -random(), 0), A, l: sides, u: sides, lb: perAsset(() => 0, -Infinity) };
}

/**
 * Dense, with n rows bounded below, a third of them tight at a planted stationary point. P is a random Gram matrix
 * plus `shift`·I; with a negative shift it is indefinite, and a box is added.
 */
export function plantedDense(
  n: number,
  seed = 1,
  shift = 0.1,
): Problem & { P: number[][]; A: number[][]; q: number[]; l: number[] } {
  const random = uniformRandom(seed);
  const vector = (): number[] => Array.from({ length: n }, () => 2 * random() - 1);
  const dot = (a: number[], b: number[]): number => a.reduce((sum, entry, k) => sum + entry * b[k], 0);
  const [F, A, x] = [vector().map(vector), vector().map(vector), vector()];
  const P = F.map((a, i) => F.map((b, j) => dot(a, b) / n + (i === j ? shift : 0)));
  const pushes = A.map((_, i) => (i % 3 === 0 ? 0.1 + random() : 0));
  const q = P.map((row, j) => A.reduce((sum, a, i) => sum + pushes[i] * a[j], -dot(row, x)));
  const l = A.map((row, i) => dot(row, x) - (pushes[i] > 0 ? 0 : 0.1 + random()));
  return shift < 0 ? { P, q, A, l, lb: -2, ub: 2 } : { P, q, A, l };
}

/** Nonconvex and sparse: a chain of variables in a box, a third of them concave, with a budget row for every five. */
export function nonconvexChain(n: number, seed = 1): Problem {
  const random = uniformRandom(seed);
  const m = Math.floor(n / 5);
  const [P, A] = [new Triplets(n, n), new Triplets(m, n)];
  for (let j = 0; j < n; j++) {
    P.add(j, j, 3 * random() - 1);
    if (j > 0) P.addPair(j, j - 1, 2 * random() - 1);
  }
  for (let i = 0; i < m; i++) for (let j = 5 * i; j < Math.min(5 * i + 8, n); j++) A.add(i, j, 0.5 + random());
  const l = Array.from({ length: m }, (_, i) => (i % 2 === 0 ? 1 : -Infinity));
  return { P, q: Array.from({ length: n }, () => random() - 0.5), A, l, u: 1, lb: -1, ub: 1 };
}

export interface Control {
  /** What stays the same from step to step. */
  problem: Omit<Problem, "q">;
  start: number[];
  /** What changes with the state, at time step k. */
  at(state: number[], k: number): { q: number[]; l: number[]; u: number[] };
  /** The state after the first inputs of a plan. */
  next(state: number[], plan: ArrayLike<number>): number[];
}

/**
 * A point mass in the plane follows a target round an ellipse, with limits on its acceleration and its speed. The state
 * is two positions and two speeds; it is eliminated, so the variables are the accelerations over the horizon.
 */
export function predictiveControl(horizon: number): Control {
  const [dt, effort, topSpeed] = [0.1, 0.01, 1];
  const indices = Array.from({ length: 2 * horizon }, (_, i) => i);
  // How input j moves entry i, where i and j are 2·step + axis.
  const response = (gain: (lag: number) => number): number[][] =>
    indices.map((i) => indices.map((j) => (j <= i && (i - j) % 2 === 0 ? gain((i - j) / 2) : 0)));
  const [position, speed] = [response((lag) => dt * dt * (lag + 0.5)), response(() => dt)];
  const P = indices.map((a) =>
    indices.map((b) => position.reduce((sum, row) => sum + row[a] * row[b], a === b ? effort : 0)),
  );
  const target = (axis: number, time: number): number => (axis === 0 ? 2 * Math.cos(0.6 * time) : Math.sin(0.6 * time));
  return {
    problem: { P, A: speed, lb: -0.8, ub: 0.8 },
    start: [0, 0, 0, 0],
    at(state, k) {
      const errors = indices.map(
        (i) => state[i % 2] + dt * ((i >> 1) + 1) * state[2 + (i % 2)] - target(i % 2, dt * (k + (i >> 1) + 1)),
      );
      const q = indices.map((j) => position.reduce((sum, row, i) => sum + row[j] * errors[i], 0));
      return {
        q,
        l: indices.map((i) => -topSpeed - state[2 + (i % 2)]),
        u: indices.map((i) => topSpeed - state[2 + (i % 2)]),
      };
    },
    next: (state, plan) =>
      state.map((entry, i) => (i < 2 ? entry + dt * state[i + 2] + 0.5 * dt * dt * plan[i] : entry + dt * plan[i - 2])),
  };
}
