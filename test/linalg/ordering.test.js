import { describe, expect, test } from "vitest";
import { order, orderByDissection, orderByMinimumDegree } from "../../src/linalg/ordering/index.js";
import { Deadline, Interrupt } from "../../src/runtime/deadline.js";
import {
  clique,
  disjoint,
  graphOf,
  grid,
  path,
  patternOf,
  randomGraph,
  randomTree,
  star,
  withRows,
} from "../support/ordering-graphs.js";
import { engines } from "../support/engines.js";
import { seededRandom } from "../support/random.js";

const methods = Object.entries({ order, orderByDissection, orderByMinimumDegree });

const graphs = Object.entries({
  "no vertex": graphOf(0),
  "one vertex": graphOf(1),
  "no edge": graphOf(700),
  "a path": path(900),
  "a star": star(900),
  "a clique": clique(300),
  "a tree": randomTree(2000, 1),
  "a 5-point grid": grid(41, 37, 1),
  "a 7-point grid": grid(11, 10, 9),
  "a 27-point grid": grid(9, 9, 8, 3),
  "a sparse random graph": randomGraph(1500, 1800, 2),
  "a denser random graph": randomGraph(600, 6000, 3),
  "unequal components": disjoint(path(5), grid(25, 25, 1), graphOf(400), clique(20), star(300), grid(8, 8, 8)),
  "dense rows": withRows(grid(30, 30, 1), 3, 2000, 4),
  "long rows": withRows(graphOf(2000), 40, 350, 5),
  "long rows on a grid": withRows(grid(40, 40, 1), 12, 300, 6),
}).map(([name, graph]) => ({ name, graph }));

function run(engine, method, graph, ...rest) {
  return engine.run((arena) => {
    const { nonzeros, flops, ...arrays } = method(arena, patternOf(arena, graph), Deadline.NEVER, ...rest);
    const copies = Object.entries(arrays).map(([name, array]) => [name, [...arena.indexView(array, graph.length)]]);
    return { nonzeros, flops, ...Object.fromEntries(copies) };
  });
}

/** Symbolic elimination: each column passes its rows on to the first of them. */
function eliminate(graph, { permutation, position }) {
  const columns = permutation.map((v, k) => new Set([...graph[v]].map((u) => position[u]).filter((i) => i > k)));
  const parent = columns.map((rows) => {
    const above = rows.size ? Math.min(...rows) : -1;
    for (const i of rows) if (i !== above) columns[above].add(i);
    return above;
  });
  return { parent, counts: columns.map((rows) => rows.size + 1) };
}

/** The nodes that break a postorder with the child of largest count last. */
function misplaced({ parent, counts }) {
  const size = parent.map(() => 1);
  parent.forEach((above, j) => above >= 0 && (size[above] += size[j]));
  const fits = (above, j) => j - size[j] >= above - size[above] && counts[j] <= counts[above - 1];
  return parent.flatMap((above, j) => (above < 0 || (parent[above - 1] === above && fits(above, j)) ? [] : [j]));
}

function expectValid(graph, ordering) {
  expect(ordering.permutation.map((v) => ordering.position[v])).toEqual(graph.map((_, k) => k));
  const { parent, counts } = eliminate(graph, ordering);
  expect(ordering.parent).toEqual(parent);
  expect(ordering.counts).toEqual(counts);
  expect(ordering.nonzeros).toBe(counts.reduce((sum, count) => sum + count, 0));
  expect(ordering.flops).toBe(counts.reduce((sum, count) => sum + count * count, 0));
  expect(misplaced(ordering)).toEqual([]);
}

/** The nonzeros of L when each pivot has the least true degree. */
function exactMinimumDegreeFill(graph) {
  const left = new Map(graph.map((neighbors, v) => [v, new Set([...neighbors].filter((u) => u !== v))]));
  let nonzeros = 0;
  while (left.size) {
    const [pivot, neighbors] = [...left].reduce((best, entry) => (entry[1].size < best[1].size ? entry : best));
    left.delete(pivot);
    nonzeros += neighbors.size + 1;
    for (const u of neighbors) {
      left.get(u).delete(pivot);
      for (const v of neighbors) if (v !== u) left.get(u).add(v);
    }
  }
  return nonzeros;
}

describe.each(engines)("%s", (_, engine) => {
  describe.each(methods)("%s", (_, method) => {
    test.each(graphs)("agrees with symbolic elimination on $name", ({ graph }) => {
      expectValid(graph, run(engine, method, graph));
    });

    test("agrees with symbolic elimination on small random graphs", () => {
      const { integer } = seededRandom(7);
      for (let seed = 0; seed < 100; seed++) {
        const n = integer(1, 40);
        const graph = randomGraph(n, integer(0, 4 * n), seed);
        expectValid(graph, run(engine, method, graph));
      }
    });

    test("stops at a deadline and leaves no scratch memory behind", () => {
      const heap = engine.run((arena) => {
        expect(() =>
          method(arena, patternOf(arena, grid(30, 30, 1)), Object.assign(new Deadline(), { at: 0 })),
        ).toThrow(Interrupt);
        return arena.heap;
      });
      expect(heap.usedBytes).toBe(0);
    });
  });

  test("minimum degree leaves a star without fill, and any tree with at most one entry for two vertices", () => {
    expect(run(engine, orderByMinimumDegree, star(500)).nonzeros).toBe(2 * 500 - 1);
    for (const graph of [path(500), randomTree(500, 8)])
      expect(run(engine, orderByMinimumDegree, graph).nonzeros).toBeLessThan(2.5 * 500);
  });

  test("dissection needs far fewer flops than minimum degree on a solid mesh", () => {
    for (const graph of [grid(20, 20, 20), grid(16, 16, 16, 3), withRows(grid(20, 20, 20), 2, 4000, 11)]) {
      const { flops } = run(engine, orderByMinimumDegree, graph);
      expect(run(engine, orderByDissection, graph).flops).toBeLessThan(0.7 * flops);
    }
  });

  test("dissection finds a small separator that shortcuts hide from level sets", () => {
    // Two expanders joined only through the three rows: every level set cuts through an expander.
    const graph = withRows(disjoint(randomGraph(500, 5000, 12), randomGraph(500, 5000, 13)), 3, 100, 14);
    const last = run(engine, orderByDissection, graph).permutation.slice(-3);
    expect(last.sort()).toEqual([1000, 1001, 1002]);
  });

  test("dissection is chosen only when enough factorizations repay it, and only if it is better", () => {
    const mesh = grid(16, 16, 16);
    expect(run(engine, order, mesh, 1)).toEqual(run(engine, orderByMinimumDegree, mesh));
    expect(run(engine, order, mesh, 1000)).toEqual(run(engine, orderByDissection, mesh));
    expect(run(engine, order, path(2000), 1e9)).toEqual(run(engine, orderByMinimumDegree, path(2000)));
  });

  test("approximate degrees fill about as little as true ones", () => {
    for (const graph of [grid(25, 25, 1), randomGraph(400, 900, 9), withRows(path(900), 8, 290, 10)]) {
      // Ties alone move the fill by several per cent.
      expect(run(engine, orderByMinimumDegree, graph).nonzeros).toBeLessThan(1.1 * exactMinimumDegreeFill(graph));
    }
  });
});

test.each(methods)("%s gives the same ordering on both engines", (_, method) => {
  const graph = withRows(grid(14, 14, 14), 5, 300, 15);
  const [first, second] = engines.map(([, engine]) => run(engine, method, graph));
  expect(first).toEqual(second);
});
