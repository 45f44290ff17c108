// Whole solves are timed on the built package. Run from source, every closure would carry the cost of its debug name.
const load = (file: string): Promise<unknown> => import(new URL(`../dist/${file}`, import.meta.url).href);

export const wasm = (await load("node/index.js")) as typeof import("../src/index.js");
export const js = (await load("js.js")) as typeof import("../src/js.js");
export const { solve, solveLeastSquares, Solver } = wasm;
export const { createPool } = (await load("pool.js")) as typeof import("../src/pool.js");
export const { readProblem } = (await load("io.js")) as typeof import("../src/io.js");
export const modelling = (await load("node/modelling.js")) as typeof import("../src/modelling.js");
export const { solveQP: dropIn } = (await load("node/quadprog.js")) as { solveQP: import("./quadprog.js").SolveQP };
