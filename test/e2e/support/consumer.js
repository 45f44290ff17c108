// A user's program that goes through every entry point, for either module system and as TypeScript.
const ENTRIES = {
  qpwasm: "InputError, solve, Solver",
  "qpwasm/js": "solve as solveInJavaScript",
  "qpwasm/io": "readProblem",
  "qpwasm/pool": "createPool",
  "qpwasm/model": "Model",
  "qpwasm/quadprog": "solveQP",
};

/** The least of x + y² with x + y ≥ 2, at (1.5, 0.5). */
export const OPTIMUM = 1.75;
export const MODEL = "Minimize\n obj: x + [ 2 y^2 ] / 2\nSubject To\n c: x + y >= 2\nEnd\n";

const BODY = `
async function main() {
  const problem = await readProblem("model.lp");
  const pool = createPool({ workers: 1 });
  const results = [solve(problem), new Solver(problem).solve(), solveInJavaScript(problem), await pool.solve(problem)];
  const refusals = await Promise.all(
    [readProblem("absent.lp"), pool.solve({ q: [NaN] })].map((call) => call.catch((error) => error instanceof InputError)),
  );
  const batch = await pool.solveBatch({ P: [[1]] }, { q: [-1, -2, -3] });
  if (batch.x.join() !== "1,2,3") throw new Error("The batch is wrong");
  await pool.close();
  const model = new Model();
  model.minimize(model.variable("x", { lb: 1.5, type: "integer" }));
  if (model.solve().value("x") !== 2) throw new Error("The model is wrong");
  // The least of x²/2 − x with x ≥ 3.
  const { solution } = solveQP([[], [0, 1]], [0, 1], [[], [0, 1]], [0, 3]);
  console.log(JSON.stringify({ objectives: results.map(({ objective }) => objective), refusals, x: solution[1] }));
}
main();
`;

const program = (load) => Object.entries(ENTRIES).map(load).join("\n") + BODY;

export const IMPORTING = program(([entry, names]) => `import { ${names} } from "${entry}";`);
export const REQUIRING = program(([entry, names]) => `const { ${names.replace(" as", ":")} } = require("${entry}");`);

/** The mistakes would pass if an entry point's types were `any`. */
export const TYPED = `${IMPORTING}
import type { Problem, Result } from "qpwasm";
export const typed = (problem: Problem): Result => solve(problem);
export const explain = (error: unknown): InputError | undefined => (error instanceof InputError ? error : undefined);
${[
  "solve({})",
  "solveInJavaScript({})",
  "readProblem(1)",
  "createPool({ workers: '1' })",
  "solveQP()",
  "new Model().variable(1)",
]
  .map((mistake) => `// @ts-expect-error\n${mistake};`)
  .join("\n")}
`;
