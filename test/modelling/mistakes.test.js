// Each mistake is refused at the call that makes it: by the types where they can tell, and always when it runs.
import { resolve } from "node:path";
import { InputError } from "qpwasm";
import { abs, dot, max, min, Model, quadraticForm, square, sum } from "qpwasm/model";
import ts from "typescript";
import { expect, test } from "vitest";

function scene() {
  const model = new Model();
  const [x, y, p] = [model.variable("x"), model.variable("y"), model.parameter("p", 1)];
  model.constrain("taken", x.atLeast(0));
  return { model, x, y, p, foreign: new Model().variable("foreign") };
}

const MISTAKES = [
  [({ x }) => square(x).times(x), /cubic/],
  [({ x }) => square(square(x)), /cubic/],
  [({ x, y }) => x + y, /operators do not work on "x"/],
  [({ x }) => x <= 3, /x\.atMost\(y\)/],
  [({ x, foreign }) => x.plus(foreign), /"foreign" belongs to another model/],
  [({ x, foreign }) => sum([x, 1, foreign]), /"foreign" belongs to another model/],
  [({ model, foreign }) => model.minimize(foreign), /another model/],
  [({ model, foreign }) => model.constrain("c", foreign.atMost(1)), /another model/],
  [({ model, foreign }) => model.limitNonzeros([foreign], 1), /another model/],
  [({ model, foreign }) => model.solve().value(foreign), /another model/],
  [({ p }) => new Model().variable("z", { ub: p }), /"p" belongs to another model/],
  [({ model }) => model.variable("x"), /already has a variable named "x"/],
  [({ model }) => [model.variables("z", 3), model.variable("z(2)")], /already has a variable named "z\(2\)"/],
  [({ model }) => [model.variables("z", 3), model.variables("z", ["2"])], /already has a variable named "z\(2\)"/],
  [({ model }) => [model.variables("z", 3), model.variables("z", 1)], /already has a variable named "z\(0\)"/],
  [({ model }) => [model.variable("z(2)"), model.variables("z", 3)], /already has a variable named "z\(2\)"/],
  [({ model }) => [model.parameter("z(1)", 1), model.variables("z", 3)], /already has a parameter named "z\(1\)"/],
  [({ model, foreign }) => sum([...model.variables("z", 40), foreign]), /"foreign" belongs to another model/],
  [({ model }) => dot([...Array(39).fill(1), NaN], model.variables("z", 40)), /dot got NaN at \[39\]/],
  [({ model }) => sum([...model.variables("z", 40), null]), /sum got null at \[40\]/],
  [({ model }) => model.solve().value(sum(model.variables("z", 40))), /"z\(39\)" was added to the model after/],
  [({ model }) => model.variable("p"), /already has a parameter named "p"/],
  [({ model, x }) => model.constrain("taken", x.atMost(1)), /already has a constraint named "taken"/],
  [({ model, x }) => model.constrain(x.atMost(1)), /name comes first/],
  [({ model, x, y }) => model.constrain("c", x === y), /is false, but must come from equals/],
  [({ model }) => model.variables("z", ["a", "a"]), /"a" twice/],
  [({ model }) => model.variables("z", 2.5), /takes a count or an array of keys/],
  [({ model }) => model.variables("z", 2, { lb: [0] }), /lb of "z" has 1 entries, but must have 2/],
  [({ model }) => model.variables("z", ["a", "b"], { ub: { a: 1 } }), /ub of "z" has no entry for the key "b"/],
  [({ model }) => model.variables("z", 2, { lb: [0, NaN] }), /lb of "z\(1\)" is NaN/],
  [({ model }) => model.variable("z", { lb: 2, ub: 1 }), /swapped/],
  [({ model }) => model.variable("z", { min: 0 }), /no option "min"/],
  [({ model }) => model.variable("z", { type: "int" }), /must be one of "continuous", "integer"/],
  [({ model, x }) => model.variable("z", { ub: x }), /ub of "z" is "x"/],
  [({ model, x }) => model.constrain("c", x.atMost(1), { penalty: -1 }), /must not be negative/],
  [({ model, x }) => model.limitNonzeros([x], 0.5), /whole number/],
  [({ x }) => x.times(NaN), /times got NaN/],
  [({ x }) => x.plus("1"), /plus got "1"/],
  [({ x }) => x.dividedBy(0), /other than 0/],
  [({ x }) => x.atMost(undefined), /atMost got undefined/],
  [({ x }) => x.between(2, 1), /swapped/],
  [({ p }) => p.set(NaN), /"p" got NaN/],
  [({ x, y }) => sum(x, y), /one array/],
  [({ x, y }) => dot([1, NaN], [x, y]), /dot got NaN at \[1\]/],
  [({ x, y }) => dot([1], [x, y]), /1 and 2 entries/],
  [({ x, y }) => dot({ x: 1 }, { x, y }), /the key "y" in only one/],
  [({ x }) => quadraticForm([[NaN]], [x]), /\[0\]\[0\] is NaN/],
  [({ x }) => quadraticForm({ rows: 1, cols: 1, rowPtr: [0, 2], colIdx: [0], values: [1] }, [x]), /rowPtr\[1\] is 2/],
  [({ x }) => square(x).atMost(1), /only the objective may be quadratic/],
  [({ x }) => abs(x).atLeast(1), /not convex/],
  [({ x, y }) => y.atMost(max(x, 0)), /not convex/],
  [({ x, y }) => abs(x).equals(y), /not convex/],
  [({ x, y }) => max(min(x, y), 0), /curves the other way/],
  [({ x }) => square(abs(x).minus(1)), /may not be convex/],
  [({ x }) => abs(abs(x).minus(1)), /not convex/],
  [({ model, x }) => model.maximize(abs(x)), /maximize can only add a min/],
  [({ model }) => model.solve().price("taked"), /Did you mean "taken"\?/],
  [({ model }) => model.solve().value(model.variable("late")), /added to the model after/],
  [({ model }) => model.solutionOf({ x: [1] }), /2 variables and 1 rows/],
];

test.each(MISTAKES)("%s", (mistake, message) => {
  expect(() => mistake(scene())).toThrow(InputError);
  expect(() => mistake(scene())).toThrow(message);
});

test.each([
  [({ model, x, p }) => model.minimize(abs(x).times(p)), /in the objective has a sign that is not convex/],
  [({ model, x, p }) => model.constrain("c", abs(x).times(p).atMost(1)), /in the constraint "c" has a sign/],
  [({ model, x, p }) => model.constrain("c", x.atMost(1), { penalty: p }), /"c" has the negative penalty -1/],
  [({ model, x, p }) => model.constrain("c", x.between(0, p)), /"c" has its lower side above/],
  [({ model, p }) => model.variable("z", { lb: 0, ub: p }), /"z" has lb = 0 above ub = -1/],
])("a parameter's bad value is refused at the solve, and the next solve works: %s", (build, message) => {
  const parts = scene();
  const { model, p } = parts;
  build(parts);
  expect(model.solve().status).toBe("optimal");
  p.set(-1);
  expect(() => model.solve()).toThrow(message);
  p.set(2);
  expect(model.solve().status).toBe("optimal");
});

test("a group that is refused adds no variable", () => {
  const { model } = scene();
  expect(() => model.variables("z", 2, { lb: [0, NaN] })).toThrow(InputError);
  expect(model.toProblem().variableNames).toEqual(["x", "y"]);
});

const ACCEPTED = `
import { abs, dot, type Expression, type Linear, max, min, Model, square, sum, sumOfSquares } from "qpwasm/model";
const model = new Model();
const [x, y] = model.variables("x", 2, { lb: (j) => j });
const make = model.variables("make", ["chairs", "desks"], { ub: { chairs: 1, desks: null } });
const p = model.parameter("p", 1);
let total: Linear = sum([]);
total = total.plus(x.times(p)).minus(p.times(y)).plus(dot([1, p], [x, y])).plus(dot(make, { chairs: 1, desks: 2 }));
model.constrain("a", sum([total, x, p, 1]).plus(sum(make)).equals(p.times(p).plus(max(p, 0))), { penalty: p });
model.constrain("b", sum([abs(x), max([x, y]), y]).atMost(min(x, 3)));
const cost: Expression = sum([square(x), x.times(y).times(p), p.times(square(max(x, 0))), abs(y), sumOfSquares(make)]);
model.minimize(cost);
const solution = model.solve({ timeLimit: 1 });
export const numbers: number[] = [solution.value(cost), solution.value(make).desks, ...solution.value([x, y])];
`;
const REFUSED = [
  "square(x).times(x)",
  "x.times(y).times(y)",
  "x.times(square(y))",
  "square(square(x))",
  "abs(square(x))",
  "abs(x).times(y)",
  "x + y",
  "sum([x, square(y)]).atMost(1)",
  "dot([x], [y]).atMost(1)",
  "x.plus(abs(y)).equals(1)",
  "make.tables",
  'model.variable("z", { ub: x })',
  'model.constrain("c", x)',
];

test("the types accept a model, and refuse each mistake that they can see", () => {
  const file = resolve("test/model-types.ts").replaceAll("\\", "/");
  const text = ACCEPTED + REFUSED.map((mistake) => `// @ts-expect-error ${mistake}\n${mistake};`).join("\n");
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ["lib.es2022.d.ts"], types: [], noEmit: true };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name === file ? text : readFile(name));
  const faults = ts.getPreEmitDiagnostics(ts.createProgram([file], options, host));
  expect(ts.formatDiagnosticsWithColorAndContext(faults, host)).toBe("");
}, 60_000);
