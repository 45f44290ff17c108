import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { formatProblem, InputError, parseProblem } from "../../src/io.js";
import { fixture, plain } from "../support/formats.js";
import { seededRandom } from "../support/random.js";

const FORMATS = ["mps", "lp", "json"];
const FIXTURES = ["bakery.mps", "blanks.mps", "pair.qplib"];
const NAMES = [
  "__proto__",
  "constructor",
  "obj",
  "RHS",
  "BND",
  "RNG",
  "ENDATA",
  "MARKER",
  "free",
  "inf",
  "e1",
  "7",
  "a b",
  "",
  "$a",
  "é",
];
const TOKENS = [
  "\n",
  " ",
  "-",
  ",",
  "*",
  "\0",
  "1e999",
  "1e30",
  "NaN",
  "null",
  "999999999",
  "__proto__",
  "ENDATA",
  "[",
  "}",
  ":",
];

const pick = (random, list) => list[random.integer(0, list.length - 1)];

function randomProblem(random) {
  const [n, m] = [random.integer(1, 6), random.integer(0, 5)];
  const list = (length, make) => Array.from({ length }, make);
  const number = () => pick(random, [0, 1, -1, random.signed(), random.signed() * 10 ** random.integer(-20, 19)]);
  const coefficient = () => pick(random, [0, number(), number(), random.signed() * 10 ** random.integer(-300, 300)]);
  const interval = () => {
    const [low, high] = [number(), number()].sort((a, b) => a - b);
    return pick(random, [
      [low, high],
      [low, high],
      [low, low],
      [low, Infinity],
      [-Infinity, high],
      [-Infinity, Infinity],
    ]);
  };
  const names = (length) => list(length, (_, i) => pick(random, [`v${i}`, pick(random, NAMES)]));
  const [sides, bounds] = [list(m, interval), list(n, interval)];
  return {
    P: list(n, () => list(n, coefficient)),
    triangle: pick(random, ["upper", "lower"]),
    q: list(n, coefficient),
    A: list(m, () => list(n, coefficient)),
    l: sides.map(([low]) => low),
    u: sides.map(([, high]) => high),
    lb: bounds.map(([low]) => low),
    ub: bounds.map(([, high]) => high),
    offset: coefficient(),
    maximize: random.next() < 0.5,
    variableNames: names(n),
    rowNames: names(m),
  };
}

function mutate(random, text) {
  const at = random.integer(0, text.length);
  const lines = text.split("\n");
  const line = random.integer(0, lines.length - 1);
  return pick(random, [
    () => text.slice(0, at),
    () => text.slice(0, at) + text.slice(at + random.integer(1, 8)),
    () => text.slice(0, at) + pick(random, TOKENS) + text.slice(at + random.integer(0, 3)),
    () => lines.toSpliced(line, 1).join("\n"),
    () => lines.toSpliced(line, 0, pick(random, lines)).join("\n"),
  ])();
}

function expectProblemOrInputError(input) {
  let problem;
  try {
    problem = parseProblem(input);
  } catch (error) {
    if (error instanceof InputError) return;
    throw new Error(`Reading failed on:\n${input}`, { cause: error });
  }
  expect(() => plain(problem), String(input)).not.toThrow();
}

test.each(FORMATS)("%s reads back to the same doubles", (format) => {
  const random = seededRandom(1);
  for (let trial = 0; trial < 500; trial++) {
    const problem = randomProblem(random);
    let isRenamed = false;
    const text = formatProblem(problem, format, { onWarning: () => (isRenamed = true) });
    const back = parseProblem(text);
    const names = isRenamed && { variableNames: back.variableNames, rowNames: back.rowNames };
    expect(plain(back), text).toEqual(plain({ ...problem, ...names }));
    expect(back.warnings).toBeUndefined();
  }
});

test.each(FORMATS)("mutated %s gives a problem or an InputError", (format) => {
  const random = seededRandom(2);
  for (let trial = 0; trial < 1500; trial++) {
    const text = formatProblem(randomProblem(random), format, { onWarning() {} });
    expectProblemOrInputError(mutate(random, text));
  }
});

test.each(FIXTURES)("mutated %s gives a problem or an InputError, gzipped too", (name) => {
  const random = seededRandom(3);
  const text = fixture(name);
  for (let trial = 0; trial < 1000; trial++) {
    expectProblemOrInputError(mutate(random, trial % 2 ? text : mutate(random, text)));
    const packed = gzipSync(text);
    packed[random.integer(0, packed.length - 1)] = random.integer(0, 255);
    expectProblemOrInputError(packed);
  }
});
