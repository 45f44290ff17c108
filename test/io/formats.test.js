import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { formatProblem, formatResult, parseProblem, parseResult, readProblem } from "../../src/io.js";
import { fixture, fixtureUrl, plain } from "../support/formats.js";

const [bakery, pair] = [fixture("bakery.mps"), fixture("pair.qplib")];
const unsigned = bakery.replace(/OBJSENSE\n.*\n/, "");
const read = (input) => plain(parseProblem(input));

describe("MPS", () => {
  test("free layout", async () => {
    expect(plain(await readProblem(fixtureUrl("bakery.mps")))).toMatchObject({
      maximize: true,
      offset: -7,
      q: [3, 0.5, 0, 0, 0],
      P: [[-2, 0.5, 0, 0, 0], ...Array(4).fill([0, 0, 0, 0, 0])],
      A: [
        [1, 0, 0, 0, 0.25],
        [2, 0, 0, -1, 0],
        [0, 1, 0, 0, 0],
        [0, 0, 1.5, 0, 0],
      ],
      l: [1, 7, 4, 1],
      u: [3, 10, 5, 2],
      lb: [0, -Infinity, 1, -Infinity, -1],
      ub: [8, Infinity, 1, Infinity, Infinity],
      rowNames: ["flour", "oven", "sugar", "salt"],
    });
  });

  test("fixed layout, with blanks in names and blank names", () => {
    expect(read(fixture("blanks.mps"))).toMatchObject({
      q: [1, 0],
      A: [
        [2, 0],
        [3, 4],
      ],
      l: [-Infinity, 0],
      u: [5, Infinity],
      lb: [0, 7],
      ub: [6, Infinity],
      variableNames: ["VAR A", "VAR B"],
    });
  });

  test.each([
    ["QSECTION", bakery.replace("QUADOBJ", "QSECTION profit")],
    ["QMATRIX", bakery.replace("QUADOBJ", "QMATRIX\n bread cake 0.5")],
    ["a quadratic part after ENDATA", bakery.replace("QUADOBJ", "ENDATA\nNAME bakery\nQUADOBJ")],
    ["OBJSENSE on one line", bakery.replace("OBJSENSE\n", "OBJSENSE")],
    ["no indentation", bakery.replace(/^ /gm, "")],
    ["$ comments", bakery.replace(/^(?!\*).+$/gm, "$& $ a note, 2 or 3\n$ a line of its own")],
    ["short $ comments", bakery.replace(/^ .+$/gm, "$& $note")],
    ["LAZYCONS", bakery.replace(/^ . +salt$/m, "LAZYCONS\n$&")],
    ["USERCUTS", bakery.replace(/^ . +salt$/m, "USERCUTS\n$&")],
    ["the sense as PuLP writes it", `*SENSE:Maximize\n${unsigned}`],
    ["OBJSENSE against a comment", `*SENSE:Minimize\n${bakery}`],
    ["a second set", bakery.replace("RANGES", " other oven 99\nRANGES")],
  ])("%s reads the same", (_, text) => expect(read(text)).toEqual(read(bakery)));

  test.each([
    ["*<meta origsense='MAX'>", /^Line 1: The writer negated a maximisation/],
    ["* Max problem is converted into Min one", /^Line 1: The writer negated a maximisation/],
    ["* Class:      LP", /^Line 1: GLPK writes no sense/],
    ["* Maximize the profit", /^Line 1: A comment speaks of maximising/],
  ])("the comment %j without OBJSENSE gets a warning", (comment, message) => {
    const { maximize, warnings } = parseProblem(`${comment}\n${unsigned}`);
    expect([maximize, warnings[0]]).toEqual([false, expect.stringMatching(message)]);
    expect(parseProblem(`${comment}\n${bakery.replace("profit 7", "profit 0")}`).warnings).toBeUndefined();
  });

  test("a name may start with $", () => {
    const text = bakery.replace(/cake|oven/g, "$$$&").replace(/^ rhs/gm, "RHS");
    expect(read(text)).toEqual({
      ...read(bakery),
      variableNames: expect.arrayContaining(["$cake"]),
      rowNames: expect.arrayContaining(["$oven"]),
    });
  });

  test("a negative UP frees the lower bound, unless there is one", () => {
    const text = bakery.replace("bread 8", "bread -8");
    const { lb, warnings } = parseProblem(text);
    expect([lb[0], warnings]).toEqual([-Infinity, [expect.stringMatching(/^Line 28: "bread" has a negative upper/)]]);
    const heard = [];
    expect(parseProblem(text, { onWarning: (message) => heard.push(message) }).warnings).toBeUndefined();
    expect(heard).toEqual(warnings);
    const bounded = parseProblem(text.replace("QUADOBJ", " LO bnd bread -9\nQUADOBJ"));
    expect([bounded.lb[0], bounded.warnings]).toEqual([-9, undefined]);
  });

  test.each([
    [/N +profit/, "N profit 2 1 0 0", /Several objectives/],
    ["QUADOBJ", "SOS\n S2 SOS pair", /^Line 35: SOS2/],
    ["QUADOBJ", "QCMATRIX oven", /^Line 34: Quadratic constraints/],
    ["QUADOBJ", "QSECTION oven", /^Line 34: Quadratic constraints/],
    ["QUADOBJ", "QUADOBJ\n bread cake 0.5", /^Line 37: .*both triangles/],
    ["QUADOBJ", "QMATRIX", /^Line 36: .*must be symmetric/],
    ["1.5", "1,5", /^Line 17: "1,5" has a decimal comma/],
    ["bun salt", "bun pepper", /^Line 17: The row "pepper" is not declared/],
    ["bread 8", "bread", /^Line 28: The bound on "bread" has no value/],
    ["PL bnd tart", "UP bnd tart -2", /"tart" has lower bound -1 and upper bound -2/],
    [/ 1\.5[^]*/, "", /^Line 17: .*cut off/],
    ["ENDATA\n", "", /^Line 36: .*cut off/],
  ])("refuses %j as %j", (from, to, message) => expect(() => parseProblem(bakery.replace(from, to))).toThrow(message));

  test("a third entry on a line is skipped, with a warning", () => {
    const problem = parseProblem(bakery.replace("oven 2", "oven 2 salt 5"));
    expect(plain(problem)).toEqual(read(bakery));
    expect(problem.warnings).toEqual([expect.stringMatching(/^Line 15: .*"salt"/)]);
  });

  test("sides that no range reaches come back, and an edited range overrides them", () => {
    const text = formatProblem({ q: [1], A: [[1]], l: [-1], u: [2 ** 53] }, "mps");
    expect(read(text)).toMatchObject({ l: [-1], u: [2 ** 53] });
    expect(read(text.replace(/(RNG +c1 +)\d+/, "$15")).u).toEqual([4]);
  });

  test("names that it cannot hold are mapped, with a warning", () => {
    const warnings = [];
    const problem = { q: [1, 2, 3, 4], variableNames: ["a b", "x1", "__proto__", "x1"] };
    const text = formatProblem(problem, "mps", { onWarning: (message) => warnings.push(message) });
    expect(read(text).variableNames).toEqual(["x1_1", "x1", "__proto__", "x4"]);
    expect(warnings).toEqual([expect.stringContaining('"a b"')]);
  });
});

describe("QPLIB", () => {
  test("halves the entries off the diagonal", () => {
    expect(read(pair)).toMatchObject({
      P: [
        [4, 1.5],
        [0, 0],
      ],
      q: [1, -2],
      offset: 0.5,
      A: [[1, 2]],
      l: [1],
      u: [Infinity],
      lb: [0, -Infinity],
      ub: [5, 5],
      variableNames: ["x1", "second"],
    });
  });

  test.each([
    ["QCL", "QCQ", /^Line 3: Quadratic constraints/],
    ["2 # variables", "1000000000", /^Line 5: .*limit is 5000000 variables/],
    ["2 1 3", "3 1 3", /^Line 9: The index "3"/],
    [/5 # ub[^]*/, "", /^Line 24: .*cut off/],
  ])("refuses %j as %j", (from, to, message) => expect(() => parseProblem(pair.replace(from, to))).toThrow(message));
});

describe("bytes", () => {
  const text = bakery.replaceAll("cake", "gâteau");
  const utf16 = () => Buffer.from(`\ufeff${text}`, "utf16le");
  test.each([
    ["a byte-order mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", utf16()],
    ["UTF-16BE", utf16().swap16()],
    ["UTF-16 without a mark", utf16().subarray(2)],
    ["Latin-1", Buffer.from(text, "latin1")],
    ["CRLF and blank lines", text.replaceAll("\n", "\r\n\r\n")],
    ["tabs", text.replaceAll(" ", "\t")],
    ["lower case and no last newline", text.toLowerCase().trimEnd()],
    ["gzip", gzipSync(text)],
    ["gzip in two members", Buffer.concat([gzipSync(text.slice(0, 99)), gzipSync(text.slice(99))])],
    ...[1, 3, 4, 512].map((zeros) => [`gzip and ${zeros} zeros`, Buffer.concat([gzipSync(text), Buffer.alloc(zeros)])]),
    ["gzip with an empty last member and zeros", Buffer.concat([gzipSync(text), gzipSync(""), Buffer.alloc(99)])],
    ["NUL after a name and at the end", `${text.replace("bread", "bread\0")}\0\0`],
    ["CR alone", text.replaceAll("\n", "\r")],
    ["gzip that packs very well", gzipSync(text + "\n".repeat(1e5))],
  ])("%s", (_, input) => expect(read(input)).toEqual(read(text)));

  test("a cut or damaged gzip is refused", () => {
    const packed = gzipSync(text, { level: 0 });
    for (let end = 2; end < packed.length; end++) expect(() => parseProblem(packed.subarray(0, end))).toThrow(/gzip/);
    packed[30] ^= 1;
    expect(() => parseProblem(packed)).toThrow(/gzip data is damaged/);
  });

  test("a gzip that unpacks past the limit is refused", { timeout: 30000 }, () => {
    const member = gzipSync(Buffer.alloc(2 ** 24, " "));
    expect(() => parseProblem(Buffer.concat(Array(200).fill(member)))).toThrow(/limit is 268435456 bytes/);
  });

  test("characters, line ends and line numbers hold wherever the pieces of a long file meet", () => {
    const windows = text.replaceAll("\n", "\r\n");
    for (let shift = 0; shift < windows.length; shift += 3) {
      const padded = `*${"-".repeat(2 ** 16 - 3 - shift)}\r\n${windows}`;
      expect(read(Buffer.from(padded))).toEqual(read(text));
      expect(() => parseProblem(Buffer.from(padded.replace("ENDATA", "END")))).toThrow(/^Line 38:/);
    }
  });

  test("what is no model gets a message", async () => {
    expect(() => parseProblem(" \n")).toThrow(/empty/);
    expect(() => parseProblem("\nDear reader")).toThrow(/^Line 2: "Dear" is not the start/);
    expect(() => parseProblem("/* Objective */\nmax: 3x;")).toThrow(/format of lp_solve/);
    await expect(readProblem(fixtureUrl("absent.mps"))).rejects.toThrow(/Cannot read/);
  });
});

describe("JSON", () => {
  const soft = { q: [1], A: [[1], [2]], l: [1, 0], penalty: [Infinity, 3] };
  const schema = (name) => JSON.parse(readFileSync(new URL(`../../schema/${name}.json`, import.meta.url), "utf8"));

  test("alone holds soft rows", () => {
    expect(read(formatProblem(soft)).penalty).toEqual([Infinity, 3]);
    for (const format of ["mps", "lp"]) expect(() => formatProblem(soft, { format })).toThrow(/Row 1 .* Write JSON/);
  });

  test.each([
    ['{"version": 3, "q": [1]}', /version 3/],
    ['{"q":\n[1,', /^Line 2: .*cut off/],
    ['{"q": [1, NaN]}', /q\[1\] is "NaN"/],
    ['{"q": [-Infinity]}', /q\[0\] is -Infinity/],
    ['{"q": ["1"]}', /q\[0\]/],
    ['{"q": [1], "A": {"rows": 1e9, "cols": 1, "rowIdx": [], "colIdx": [], "values": []}}', /limit is 5000000 rows/],
  ])("refuses %j", (text, message) => expect(() => parseProblem(text)).toThrow(message));

  test("takes Python's bare Infinity, and leaves strings alone", () => {
    const text = String.raw`{"q": [1, 1], "lb": [-Infinity, 0], "ub": Infinity, "variableNames": ["\"Infinity", "NaN\\"]}`;
    expect(parseProblem(text)).toEqual({
      q: [1, 1],
      lb: [-Infinity, 0],
      ub: Infinity,
      variableNames: ['"Infinity', "NaN\\"],
    });
  });

  test("a result comes back, with numbers that are not finite", () => {
    const result = { ...solve({ q: [1] }), objective: -Infinity, residuals: { primal: 0, dual: Infinity, gap: NaN } };
    expect(parseResult(formatResult(result))).toEqual(result);
    expect(() => parseResult('{"status": "optimal"}')).toThrow(/message/);
  });

  test("a result comes back with its warnings, and one stored without the rows' values opens", () => {
    const result = solve({ ...soft, lb: 0, integer: [0] }, { convexify: true });
    expect(parseResult(formatResult(result))).toStrictEqual(result);
    const older = { ...result, rowValues: undefined };
    expect(parseResult(formatResult(older))).toEqual(older);
  });

  test("the schemas name the fields that are written", () => {
    const fields = (text) => Object.keys(JSON.parse(text)).sort();
    const problem = formatProblem({
      ...parseProblem(bakery),
      variableTypes: "integer",
      cardinality: [{ variables: [0], atMost: 1 }],
      penalty: 1,
    });
    expect(fields(problem)).toEqual(Object.keys(schema("problem").properties).sort());
    expect(fields(formatResult(solve(soft)))).toEqual([...schema("result").required, "attempts", "rowValues"].sort());
  });
});
