import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { Triplets } from "../../bench/problems.js";
import { OutOfMemoryError, solve } from "../../src/index.js";
import { Arena } from "../../src/runtime/arena.js";
import { engines } from "../support/engines.js";
import { seededRandom } from "../support/random.js";

describe.each(engines)("%s", (_, engine) => {
  test("arenas released in any order never overlap, start as zeros, survive growth and leave the heap idle", () => {
    const random = seededRandom(1);
    const heap = engine.run(({ heap }) => heap);
    const live = [];
    const retire = (at) => {
      const [{ arena, vector, length, mark }] = live.splice(at, 1);
      expect(arena.read(vector, length).every((v) => v === mark)).toBe(true);
      arena.release();
    };
    for (let mark = 1; mark <= 400; mark++) {
      const arena = new Arena(heap);
      const length = Math.floor(10 ** (5 * random.next()));
      const vector = arena.vector(length);
      expect(arena.kernels.maxAbs(length, vector)).toBe(0);
      arena.kernels.fill(length, mark, vector);
      live.push({ arena, vector, length, mark });
      if (random.next() < 0.45) retire(random.integer(0, live.length - 1));
    }
    while (live.length > 0) retire(0);
    expect(heap.usedBytes).toBe(0);
    expect(heap.gaps).toEqual([]);
  });

  test("a request past the limit says how much was needed", () => {
    expect(() => engine.run((arena) => arena.vector(5 * 2 ** 27))).toThrow(/needs at least 5\.00 GiB/);
  });
});

test("addresses above 2 GiB work in Wasm", () => {
  engines[0][1].run((arena) => {
    arena.vector(2 ** 28);
    const x = arena.vectorOf([3, 4]);
    expect(arena.kernels.dot(2, x, x)).toBe(25);
    expect(
      solve({
        P: [
          [2, 1],
          [1, 2],
        ],
        q: [-3, -3],
      }).objective,
    ).toBeCloseTo(-3, 12);
  });
});

test("a factor that cannot fit is a clear error, and the next solve works", () => {
  // A random graph has no small separator, so its factor is dense in a large part.
  const n = 120_000;
  const { integer } = seededRandom(2);
  const P = new Triplets(n, n);
  for (let j = 0; j < n; j++) {
    P.add(j, j, 100);
    for (let k = 0; k < 4; k++) P.addPair(j, integer(0, n - 1), 1);
  }
  expect(() => solve({ P, q: new Float64Array(n).fill(1), lb: -1 }, { method: "reflective-newton" })).toThrow(
    OutOfMemoryError,
  );
  expect(solve({ P: [[2]], q: [-2] }).x[0]).toBeCloseTo(1, 14);
});

test("an arena's addresses stay small integers, or V8 would stop optimizing the code that reads arenas", () => {
  // A count that a kernel gives as a double is a boxed number, although it is whole.
  const script = `
    import { wasmEngine } from "./src/runtime/wasm.js";
    const isSmall = new Function("value", "return %IsSmi(value)");
    wasmEngine.run((arena) => {
      arena.vector(new Float64Array([3])[0]);
      arena.vector(new Float64Array([5000])[0]);
      console.log([arena.vector(1), arena.next, arena.end, arena.blockBytes].every(isSmall));
    });`;
  const flags = ["--allow-natives-syntax", "--import", "tsx", "--input-type=module"];
  expect(execFileSync(process.execPath, [...flags, "--eval", script], { encoding: "utf8" }).trim()).toBe("true");
});
