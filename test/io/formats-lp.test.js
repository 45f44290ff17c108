import { expect, test } from "vitest";
import { InputError } from "../../src/index.js";
import { formatProblem, parseProblem } from "../../src/io.js";
import { table } from "../support/dense.js";

const rowsOf = (M) =>
  M &&
  table(M.rows, M.cols, (i, j) =>
    [...M.values].reduce((sum, v, p) => sum + (M.rowIdx[p] === i && M.colIdx[p] === j ? v : 0), 0),
  );

function read(text) {
  const { P, A, q, l, u, lb, ub, ...rest } = parseProblem(text);
  return { ...rest, P: rowsOf(P), A: rowsOf(A), q: [...q], l: [...l], u: [...u], lb: [...lb], ub: [...ub] };
}

const MODEL = `\\ A comment
Maximize
 profit: 3 x - 2.5e-1 y[1,2] + 7 - [ 2 x ^ 2 - 6 x * y[1,2] + z * z ] / 2 \\ and another
Subject To
 cap: x + 2 y[1,2] + 1 <= 5
 band: -1 <= x - z <= 4
 2 x = 3
 flipped: 6 >= - - z
Bounds
 x free
 -inf <= y[1,2] <= 8
 z >= -2
End
`;

const EXPECTED = {
  maximize: true,
  offset: 7,
  q: [3, -0.25, 0],
  P: [
    [-2, 3, 0],
    [3, 0, 0],
    [0, 0, -1],
  ],
  A: [
    [1, 2, 0],
    [1, 0, -1],
    [2, 0, 0],
    [0, 0, 1],
  ],
  l: [-Infinity, -1, 3, -Infinity],
  u: [4, 4, 3, 6],
  lb: [-Infinity, -Infinity, -2],
  ub: [Infinity, 8, Infinity],
  variableNames: ["x", "y[1,2]", "z"],
  rowNames: ["cap", "band", "c3", "flipped"],
};

test.each([
  ["as written", MODEL],
  [
    "with short keywords in any case",
    MODEL.replace("Maximize", "MAX")
      .replace("Subject To", "s.t.")
      .replace("Bounds", "bound")
      .replace("-inf", "-Infinity"),
  ],
  ["with a line break at every blank", MODEL.replace(/\\.*/g, "").replaceAll(" ", "\n")],
  [
    "with no blanks around operators",
    MODEL.replace(/ ?([*^+/]|[<>]?=) ?/g, "$1")
      .replace("3 x", "3x")
      .replace("<=5", "=<5"),
  ],
])("a model %s", (_, text) => {
  expect(read(text)).toMatchObject(EXPECTED);
});

test("a line may be longer than any limit, and so may a comment", () => {
  const text = `min\n${" + 2 xy".repeat(3e5)} \\${" + xy".repeat(3e5)}\nend`;
  expect(read(text)).toMatchObject({ q: [6e5], variableNames: ["xy"] });
});

test("the constant that GLPK writes in a comment counts", () => {
  expect(read("Maximize\n o: + 3 x\n\\* constant term = -5.5 *\\\n\nSubject To\n c: x <= 4\nEnd").offset).toBe(-5.5);
});

test("a range is written as two rows, which are read as one unless they were edited apart", () => {
  const text = formatProblem({ q: [1, 1], A: [[1, 2]], l: 1, u: 3, rowNames: ["band"] }, "lp");
  expect(text).toMatch(/^ band: [^<]*>= 1\n.*\n band_upper: [^>]*<= 3$/m);
  expect(read(text)).toMatchObject({ A: [[1, 2]], l: [1], u: [3], rowNames: ["band"] });
  expect(read(text.replace("2 x2 <=", "5 x2 <="))).toMatchObject({ l: [1, -Infinity], u: [Infinity, 3] });
});

test("keywords can be names, and sections for integers may be empty", () => {
  const text =
    "min\n obj: bin + 2 end\nst\n bounds: bin + __proto__ >= 1\n bin - end <= 3\nbounds\n end <= 4\n bin free\ngenerals\nbinaries\nend";
  expect(read(text)).toMatchObject({
    variableNames: ["bin", "end", "__proto__"],
    A: [
      [1, 0, 1],
      [1, -1, 0],
    ],
    lb: [-Infinity, 0, 0],
    ub: [Infinity, 4, Infinity],
  });
});

test.each([
  ["End", "SOS\n s1: S2:: x:1\nEnd", /Line 14: SOS2/],
  ["2 x = 3", "[ x ^ 2 ] <= 3", /Line 7: Quadratic constraints/],
  ["2 x = 3", "2,5 x = 3", /^Line 7: "2,5" has a decimal comma/],
  ["2 x = 3", "2 x = 3 z", /Line 7: .*right side is one number/],
  ["2 x = 3", "2 x 3 z = 1", /Line 7: Expected a sign/],
  ["] / 2", "]", /"\/ 2" after the brackets/],
  ["Maximize", "Maximize multi-objectives", /Several objectives/],
  ["x ^ 2", "x ^ 3", /Line 3: Expected the exponent 2/],
  ["End\n", "", /Line 12: The file is cut off/],
  ["-2\nEnd\n", "", /Line 12: The file is cut off/],
])("%j changed to %j is refused with its line", (before, after, message) => {
  const run = () => parseProblem(MODEL.replace(before, after));
  expect(run).toThrow(InputError);
  expect(run).toThrow(message);
});

test("a name with its accent encoded in two ways is two variables, with a warning", () => {
  const model = (first, second) => parseProblem(`Minimize\n ${first}\nBounds\n ${second} >= 2\nEnd`);
  const [joined, apart] = ["caf\u00e9", "cafe\u0301"];
  expect(model(apart, joined).warnings).toEqual([expect.stringContaining(`Two variables look like "${joined}"`)]);
  expect(model(apart, apart)).toMatchObject({ variableNames: [apart], lb: Float64Array.of(2) });
  expect(model(apart, apart).warnings).toBeUndefined();
});
