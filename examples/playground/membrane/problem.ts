import type { Problem } from "qpwasm";

const dome = (s: number, t: number, radius: number, height: number): number =>
  height * (1 - (s * s + t * t) / radius ** 2);

/** Heights over the unit square. */
const OBSTACLES = {
  domes: (s, t) =>
    Math.max(
      dome(s - 0.36, t - 0.66, 0.25, 0.34),
      dome(s - 0.73, t - 0.48, 0.19, 0.25),
      dome(s - 0.33, t - 0.26, 0.17, 0.19),
    ),
  ring: (s, t) => dome(Math.hypot(s - 0.5, t - 0.5) - 0.27, 0, 0.13, 0.2),
  ripples: (s, t) =>
    Math.sqrt(Math.sin(Math.PI * s) * Math.sin(Math.PI * t)) *
    (0.17 + 0.11 * Math.cos(19 * (s - 0.5)) * Math.cos(19 * (t - 0.5))),
} satisfies Record<string, (s: number, t: number) => number>;

export type ObstacleName = keyof typeof OBSTACLES;

/** The membrane's weight, by area. */
const LOAD = 2;

/** The obstacle at the side × side inner points of a grid, row by row. */
export function obstacleHeights(name: ObstacleName, side: number): Float64Array {
  const heights = new Float64Array(side * side);
  for (let k = 0; k < heights.length; k++) {
    heights[k] = Math.max(
      -0.2,
      OBSTACLES[name](((k % side) + 1) / (side + 1), (Math.floor(k / side) + 1) / (side + 1)),
    );
  }
  return heights;
}

/** Minimise ∫ ½|∇x|² + LOAD·x above the obstacle, with x = 0 on the edge. P is the five-point Laplacian. */
export function membraneProblem(name: ObstacleName, side: number): Problem {
  const n = side * side;
  const colPtr = new Int32Array(n + 1);
  const rowIdx = new Int32Array(3 * n - 2 * side);
  const values = new Float64Array(rowIdx.length).fill(-1);
  for (let k = 0, next = 0; k < n; k++) {
    if (k >= side) rowIdx[next++] = k - side;
    if (k % side > 0) rowIdx[next++] = k - 1;
    values[next] = 4;
    rowIdx[next++] = k;
    colPtr[k + 1] = next;
  }
  return {
    P: { rows: n, cols: n, colPtr, rowIdx, values },
    triangle: "upper",
    q: new Float64Array(n).fill(LOAD / (side + 1) ** 2),
    lb: obstacleHeights(name, side),
  };
}
