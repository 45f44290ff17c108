// Plays some scenes with the bundle named in its argument, and prints for each V8's record of the code that ran.
// It is plain JavaScript because a loader for TypeScript would rewrite the bundle.
import { Session } from "node:inspector/promises";
import { pathToFileURL } from "node:url";

const P = [
  [4, 1],
  [1, 2],
];
const SMALL = { P, q: [1, 1], A: [[1, 1]], l: [1], u: [1], lb: 0, ub: 0.7 };

const SCENES = {
  // Whatever this first scene runs, every program compiles at its start.
  rows({ solve }) {
    solve(SMALL);
    solve({ P, q: [1, 1], A: [[1, -1]], l: 1 }); // A second of one shape reuses the set-up of the first.
    solve({ P, q: [1, -9], lb: [0, 0], ub: [1, Infinity] });
  },
  forms({ solve }) {
    for (const values of [P.flat(), Float64Array.from(P.flat())]) solve({ ...SMALL, P: { rows: 2, cols: 2, values } });
    for (const [Indices, Values] of [
      [Array, Array],
      [Int32Array, Float64Array],
    ]) {
      const entries = { rows: 2, cols: 2, rowIdx: Indices.of(0, 1, 0, 1), values: Values.from(P.flat()) };
      solve({ ...SMALL, P: { ...entries, colIdx: Indices.of(0, 0, 1, 1) } });
      const upper = { rowIdx: Indices.of(0, 0, 1), colPtr: Indices.of(0, 1, 3), values: Values.of(4, 1, 2) };
      solve({ ...SMALL, P: { ...entries, ...upper }, triangle: "upper" });
    }
  },
  options: ({ solve }) => solve(SMALL, { timeLimit: 60, absoluteTolerance: 1e-9 }),
  again({ Solver }) {
    const solver = new Solver(SMALL);
    solver.solve();
    solver.update({ q: [2, 1] });
    solver.solve();
  },
  start: ({ solve }) => solve(SMALL, { x0: [0.5, 0.5] }),
  singular: ({ solve }) => solve({ ...SMALL, P: [P[0], [1, 0.25]] }),
  linear: ({ solve }) => solve({ ...SMALL, P: undefined, A: [[1, 2]] }),
  nonconvex: ({ solve }) => solve({ ...SMALL, P: [P[0], [1, -2]] }),
  boundsAlone({ solve }) {
    for (const other of [undefined, [P[0], [1, 0.25]], [P[0], [1, -2]]]) solve({ P: other, q: [1, -9], lb: -1, ub: 5 });
  },
  // Small integers give singular and indefinite matrices, ties and dependent rows.
  assorted({ solve }) {
    const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));
    for (let k = 1; k <= 40; k++) {
      const table = (rows) => list(rows, (i) => list(4, (j) => Math.round(1.6 * Math.sin(k * (i + 1) * (j + 1)))));
      const rows = k % 3 > 0 && { A: table(k % 3), l: 0, u: 1 };
      solve({ P: k % 4 > 0 ? table(4) : undefined, q: table(5)[4], ...rows, lb: -1, ub: 2 });
    }
  },
};

const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });

const records = {};
for (const [name, play] of Object.entries(SCENES)) {
  const url = `${pathToFileURL(process.argv[2])}?${name}`; // Each scene starts with a module of its own.
  play(await import(url));
  const { result } = await session.post("Profiler.takePreciseCoverage");
  records[name] = result.find((script) => script.url === url).functions.flatMap(({ ranges }) => ranges);
}
console.log(JSON.stringify(records));
