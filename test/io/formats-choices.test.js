import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { formatProblem, formatResult, parseProblem, parseResult } from "../../src/io.js";
import { minimumByEnumeration, smallDiscrete } from "../support/choices.js";
import { range } from "../support/dense.js";

const plain = ({ lb, ub, variableTypes, cardinality }) => ({ lb: [...lb], ub: [...ub], variableTypes, cardinality });
const TYPES = ["integer", "binary", "semicontinuous", "semiinteger", "continuous"];
const EXPECTED = {
  lb: [-2, 0, 1.5, 2, 0],
  ub: [7, 1, 4, 9, Infinity],
  variableTypes: TYPES,
  cardinality: [{ variables: [0, 4], atMost: 1 }],
};

const MPS = `NAME
ROWS
 N cost
COLUMNS
 m1 'MARKER' 'INTORG'
 a cost 1
 m2 'MARKER' 'INTEND'
 b cost 1
 c cost 1
 d cost 1
 e cost 1
BOUNDS
 LO bnd a -2
 UP bnd a 7
 BV bnd b
 LO bnd c 1.5
 SC bnd c 4
 LI bnd d 2
 SC bnd d 9
SOS
 S1 SOS pair 1
 a 1
 e 2
ENDATA`;

const LP = `Minimize
 a + b + c + d + e
Bounds
 -2 <= a <= 7
 1.5 <= c <= 4
 2 <= d <= 9
Generals
 a d
Binary
 b
Semi-Continuous
 c d
SOS
 pair: S1:: a:1 e:2
End`;

test.each([
  ["MPS", MPS],
  ["MPS with SI", MPS.replace("LI bnd d", "LO bnd d").replace("SC bnd d", "SI bnd d")],
  ["MPS with colons", MPS.replace(" a 1\n e 2", " a:1\n e:2")],
  ["MPS with SETS", MPS.replace(/SOS[^]*/, "SETS\n S1 pair\n pair a 1\n pair e 2\nENDATA")],
  ["LP", LP],
  ["LP with a set that has no name", LP.replace("pair: ", "")],
])("%s states every kind of variable", (_, text) => expect(plain(parseProblem(text))).toEqual(EXPECTED));

test("integers between markers that have no bounds are binary, with a warning", () => {
  const { ub, warnings } = parseProblem(MPS.replace(" LO bnd a -2\n UP bnd a 7\n", ""));
  expect([ub[0], warnings]).toEqual([1, [expect.stringMatching(/"a", are read as from 0 to 1/)]]);
  expect(parseProblem(MPS.replace(" UP bnd a 7\n", "")).ub[0]).toBe(Infinity);
});

test.each([
  MPS.replace("S1", "S2"),
  LP.replace("S1", "S2"),
  MPS.replace("m1 'MARKER' 'INTORG'", "S2 m1 'MARKER' 'SOSORG'"),
])("SOS2 is refused by name", (text) => expect(() => parseProblem(text)).toThrow(/SOS2 constraints are not supported/));

test.each([
  ["LBN", "", ["binary", "binary"], [1, 1]],
  ["LIB", "0\n0\n5\n0\n", ["integer", "integer"], [5, 5]],
  ["LGB", "0\n0\n5\n0\n0\n1\n2 1\n", ["continuous", "integer"], [5, 5]],
])("QPLIB's type %s", (type, middle, variableTypes, ub) => {
  const problem = parseProblem(`name\n${type}\nminimize\n2\n1\n0\n0\n1e20\n${middle}0\n0\n0\n0\n0\n0\n`);
  expect(plain(problem)).toMatchObject({ variableTypes, ub });
});

test.each(["mps", "lp", "json"])("what is written as %s has the same minimum", (format) => {
  for (const seed of range(80)) {
    const problem = smallDiscrete(seed);
    problem.penalty = problem.A.map(() => null);
    for (const limit of problem.cardinality) limit.atMost = 1;
    // A binary whose bounds leave it no value has no form in MPS or LP.
    problem.ub = problem.ub.map((high, j) => (problem.variableTypes[j] === "binary" ? Math.max(high, 0) : high));
    const minimum = minimumByEnumeration(problem);
    const { status, objective } = solve(parseProblem(formatProblem(problem, format)));
    expect(status === "optimal" ? objective : Infinity, `seed ${seed}`).toBeCloseTo(minimum, 5);
  }
});

test.each(["mps", "lp"])("%s keeps infinite bounds of these variables, and refuses a limit of two", (format) => {
  const problem = {
    q: [1, 1, 1],
    lb: [0, 2, -Infinity],
    ub: [Infinity, Infinity, -1],
    variableTypes: ["integer", "semicontinuous", "semiinteger"],
  };
  expect(plain(parseProblem(formatProblem(problem, format)))).toEqual(plain(problem));
  const cardinality = [{ variables: [0, 1, 2], atMost: 2 }];
  expect(() => formatProblem({ ...problem, cardinality }, format)).toThrow(/Write JSON instead/);
});

test("only a problem with choices is stored as version 2, and one typed without a version may have them", () => {
  const version = (fields) => JSON.parse(formatProblem({ q: [1], ...fields })).version;
  expect(
    [
      {},
      { variableTypes: "continuous" },
      { variableTypes: "binary" },
      { cardinality: [{ variables: [0], atMost: 0 }] },
    ].map(version),
  ).toEqual([1, 1, 2, 2]);
  const result = solve(parseProblem('{ "q": [-1], "ub": 2.5, "variableTypes": "integer" }'));
  expect(parseResult(formatResult(result))).toMatchObject({
    objective: -2,
    bound: -2,
    nodes: 1,
    method: "branch-and-bound",
  });
});
