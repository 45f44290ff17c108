import { describe, expect, test } from "vitest";
import { InputError, solve } from "../../src/index.js";
import { distance, range, solveLinear, table } from "../support/dense.js";
import { seededRandom } from "../support/random.js";

/** Every form of M, the sparse ones shuffled and with each entry split in two. */
function forms(M, random) {
  const shape = { rows: M.length, cols: M[0].length };
  const entries = M.flatMap((row, i) =>
    row.flatMap((v, j) => (v === 0 ? [] : [0.25, 0.75].map((share) => ({ i, j, v: share * v, key: random.next() })))),
  );
  const sorted = (major) => entries.toSorted((a, b) => (major ? a[major] - b[major] : 0) || a.key - b.key);
  const starts = (major, count) => range(count + 1).map((k) => entries.filter((e) => e[major] < k).length);
  const pick = (list, name, Type) => Type.from(list.map((e) => e[name]));
  return [
    M.map((row) => Float64Array.from(row)),
    { ...shape, values: M.flat() },
    {
      ...shape,
      colPtr: starts("j", shape.cols),
      rowIdx: pick(sorted("j"), "i", Int32Array),
      values: pick(sorted("j"), "v", Float64Array),
    },
    {
      ...shape,
      rowPtr: starts("i", shape.rows),
      colIdx: pick(sorted("i"), "j", Array),
      values: pick(sorted("i"), "v", Float32Array),
    },
    {
      ...shape,
      rowIdx: pick(sorted(), "i", Uint16Array),
      colIdx: pick(sorted(), "j", Array),
      values: pick(sorted(), "v", Array),
    },
  ];
}

describe.each([4, 50])("a band matrix of order %i", (n) => {
  const random = seededRandom(n);
  const P = table(
    n,
    n,
    (i, j) => (i === j ? 8 + (i % 3) : Math.abs(i - j) < 3 ? 1 - ((i + j) % 3) * 2 : 0) + (i === j ? 4 : 0),
  );
  const q = random.vector(n);
  const { x } = solve({ P, q });

  test("gives the same bits in every form, and is not changed", () => {
    expect(
      distance(
        x,
        solveLinear(
          P,
          q.map((v) => -v),
        ),
      ),
    ).toBeLessThan(1e-14);
    for (const form of forms(P, random)) {
      const before = structuredClone(form);
      expect(solve({ P: form, q }).x).toEqual(x);
      expect(form).toEqual(before);
    }
  });

  test.each(["upper", "lower"])("is read from its %s triangle alone, and is refused without the option", (triangle) => {
    const withOtherHalf = (junk) =>
      table(n, n, (i, j) => ((triangle === "upper" ? i <= j : i >= j) ? P[i][j] : junk * P[i][j]));
    for (const form of forms(withOtherHalf(7), random)) expect(solve({ P: form, q, triangle }).x).toEqual(x);
    for (const form of forms(withOtherHalf(0), random))
      expect(() => solve({ P: form, q })).toThrow(`triangle: "${triangle}"`);
  });
});

test("asymmetry of rounding size is averaged", () => {
  expect(
    solve({
      P: [
        [2, 1 + 2 ** -40],
        [1 - 2 ** -40, 2],
      ],
      q: [-3, -3],
    }).x,
  ).toEqual(
    solve({
      P: [
        [2, 1],
        [1, 2],
      ],
      q: [-3, -3],
    }).x,
  );
});

test("null, 1e20 and Infinity all mean no bound, and one number serves every entry", () => {
  for (const none of [null, -1e20, -1e30, -Infinity]) {
    expect(solve({ q: [1], lb: [none], ub: 0 }).status).toBe("unbounded");
    expect(solve({ q: [1], lb: none }).status).toBe("unbounded");
  }
  expect([...solve({ q: [1, -1], lb: -2, ub: 3 }).x]).toEqual([-2, 3]);
});

test("maximize reports the caller's objective and the negated problem's multipliers", () => {
  const result = solve({ P: [[-2]], q: [4], ub: 1, offset: 10, maximize: true });
  expect(result).toMatchObject({ status: "optimal", objective: 13, x: Float64Array.of(1), z: Float64Array.of(2) });
});

test("a problem with no variables is its offset", () => {
  expect(solve({ q: [], offset: 3 })).toMatchObject({ status: "optimal", objective: 3 });
});

const csc = { rows: 2, cols: 2, colPtr: [0, 1, 2], rowIdx: [0, 1], values: [1, 1] };

test.each([
  [{ q: undefined }, /no q, and neither P nor A/],
  [{ q: [1, NaN] }, /q\[1\] is NaN/],
  [{ q: [1, "2"] }, /q\[1\] is "2"/],
  [{ P: [[1, 0], [0]] }, /P\[1\] has 1 entries, but must have 2/],
  [{ P: [[1, 0]] }, /P has 1 rows/],
  [{ P: [1, 0, 0, 1] }, /P\[0\] is a number/],
  [
    {
      P: [
        [1, 0],
        [0, Infinity],
      ],
    },
    /P\[1\]\[1\] is Infinity/,
  ],
  [
    {
      P: [
        [1, 2],
        [3, 1],
      ],
    },
    /P\[1\]\[0\] is 3 but P\[0\]\[1\] is 2.*P \+ P'/,
  ],
  [{ P: { ...csc, rowIdx: [0, 2] } }, /P\.rowIdx\[1\] is 2.*start at 0/],
  [{ P: { ...csc, rowIdx: [0, 0.5] } }, /P\.rowIdx\[1\] is 0.5/],
  [{ P: { ...csc, colPtr: [0, 2, 1] } }, /P\.colPtr\[2\] is 1/],
  [{ P: { ...csc, colPtr: [0, 1, 3] } }, /P\.colPtr\[2\] is 3/],
  [{ P: { rows: 2, cols: 2, rowIdx: [0, 0], colIdx: [0, 0], values: [1e308, 1e308] } }, /overflows/],
  [{ P: { rows: 2, cols: 2, values: [1] } }, /P\.values has 1 entries/],
  [{ A: [[1], [1]] }, /looks transposed/],
  [{ A: [[1, 1]], l: [0, 0] }, /l has 2 entries, but must have 1/],
  [{ A: [[1, 1]], l: [2], u: [1] }, /l\[0\] = 2 is above u\[0\] = 1/],
  [{ A: [[1, 1]], penalty: -1 }, /penalty\[0\] is -1/],
  [{ l: 0 }, /there is no A/],
  [{ lb: [0, 2], ub: 1 }, /lb\[1\] = 2 is above ub\[1\] = 1/],
  [{ lb: [0, Infinity] }, /lb\[1\] is Infinity/],
  [{ ub: NaN }, /ub is NaN/],
  [{ offset: NaN }, /offset is NaN/],
  [{ triangle: "both" }, /triangle is "both"/],
  [{ variableNames: ["a"] }, /variableNames has 1 entries/],
  [{ maximise: true }, /Did you mean maximize/],
  [{ G: [[1, 1]] }, /Stack all rows in A/],
])("bad problem %# names its cause", (changes, message) => {
  const run = () => solve({ q: [1, 1], ...changes });
  expect(run).toThrow(InputError);
  expect(run).toThrow(message);
});

test.each([
  [{ timelimit: 1 }, /Did you mean timeLimit/],
  [{ constructor: 1 }, /no option "constructor"/],
  [{ method: "simplex" }, /method is "simplex"/],
  [{ absoluteTolerance: -1 }, /absoluteTolerance is -1/],
  [{ iterationLimit: 1.5 }, /iterationLimit is 1.5/],
  [{ x0: [1] }, /x0 has 1 entries/],
  [{ x0: [1, NaN] }, /x0\[1\] is NaN/],
  [{ reflectiveNewton: { breakpoint: 1 } }, /Did you mean reflectiveNewton\.breakpoints/],
])("bad option %# names its cause", (options, message) => {
  const run = () => solve({ q: [1, 1], lb: 0 }, options);
  expect(run).toThrow(InputError);
  expect(run).toThrow(message);
});
