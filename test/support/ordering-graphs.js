// Graphs for the ordering tests, each an array of sets of neighbours.
import { Matrix } from "../../src/generated/kernels.js";
import { ABSENT } from "../../src/runtime/handles.js";
import { seededRandom } from "./random.js";

/** The graph on n vertices whose edges `build` names through its argument. A loop is a diagonal entry. */
export function graphOf(n, build = () => {}) {
  const graph = Array.from({ length: n }, () => new Set());
  build((i, j) => {
    graph[i].add(j);
    graph[j].add(i);
  });
  return graph;
}

const each = (n, visit) => Array.from({ length: n }, (_, i) => visit(i));

export const path = (n) => graphOf(n, (join) => each(n - 1, (i) => join(i, i + 1)));
export const star = (n) => graphOf(n, (join) => each(n, (i) => join(0, i)));
export const clique = (n) => graphOf(n, (join) => each(n, (i) => each(i, (j) => join(i, j))));

/** Joins the points of a box that differ by one in at most `axes` coordinates: 1 for 7 points, 3 for 27. */
export function grid(nx, ny, nz, axes = 1) {
  const steps = each(27, (s) => [(s % 3) - 1, (Math.floor(s / 3) % 3) - 1, Math.floor(s / 9) - 1]);
  const stencil = steps.filter((step) => step.filter(Boolean).length <= axes);
  return graphOf(nx * ny * nz, (join) =>
    each(nx * ny * nz, (i) => {
      for (const [dx, dy, dz] of stencil) {
        const [x, y, z] = [(i % nx) + dx, (Math.floor(i / nx) % ny) + dy, Math.floor(i / nx / ny) + dz];
        if (x >= 0 && x < nx && y >= 0 && y < ny && z >= 0 && z < nz) join(i, x + nx * (y + ny * z));
      }
    }),
  );
}

export function randomGraph(n, edges, seed) {
  const { integer } = seededRandom(seed);
  return graphOf(n, (join) => each(edges, () => join(integer(0, n - 1), integer(0, n - 1))));
}

export function randomTree(n, seed) {
  const { integer } = seededRandom(seed);
  return graphOf(n, (join) => each(n - 1, (i) => join(i + 1, integer(0, i))));
}

/** The pattern [P A'; A 0], for the graph P and `rows` rows of about `length` random entries. */
export function withRows(P, rows, length, seed) {
  const { integer } = seededRandom(seed);
  const n = P.length;
  return graphOf(n + rows, (join) => {
    P.forEach((neighbors, i) => neighbors.forEach((j) => join(i, j)));
    each(rows, (row) => each(length, () => join(n + row, integer(0, n - 1))));
  });
}

export function disjoint(...graphs) {
  const union = [];
  for (const graph of graphs) {
    const offset = union.length;
    for (const neighbors of graph) union.push(new Set([...neighbors].map((j) => j + offset)));
  }
  return union;
}

export function patternOf(arena, graph) {
  const colPtr = [0];
  for (const neighbors of graph) colPtr.push(colPtr.at(-1) + neighbors.size);
  return new Matrix(arena, {
    rows: graph.length,
    cols: graph.length,
    dense: false,
    colPtr: arena.indicesOf(colPtr),
    rowIdx: arena.indicesOf(graph.flatMap((neighbors) => [...neighbors].sort((a, b) => a - b))),
    values: ABSENT,
  });
}
