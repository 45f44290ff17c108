// Makes small dense solves with the bundle named in its argument, and prints V8's record of the code that ran.
// It is plain JavaScript because a loader for TypeScript would rewrite the bundle.
import { Session } from "node:inspector/promises";
import { pathToFileURL } from "node:url";

const url = pathToFileURL(process.argv[2]).href;
const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });

// Whatever these solves run, every program compiles at its start.
const { solve } = await import(url);
const P = [
  [4, 1],
  [1, 2],
];
solve({ P, q: [1, 1], A: [[1, 1]], l: [1], u: [1], lb: 0, ub: 0.7 });
solve({ P, q: [1, 1], A: [[1, -1]], l: 1 }); // A second of one shape reuses the set-up of the first.
solve({ P, q: [1, -9], lb: [0, 0], ub: [1, Infinity] });

const { result } = await session.post("Profiler.takePreciseCoverage");
console.log(JSON.stringify(result.find((script) => script.url === url).functions.flatMap(({ ranges }) => ranges)));
