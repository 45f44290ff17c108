// Each example is run as a user runs it, and what it prints is computed again without qpwasm.
import { execFileSync } from "node:child_process";
import { solveQP } from "quadprog";
import { expect, test, vi } from "vitest";
import { diagonal, distance, dot, range, sum, table, transpose } from "../support/dense.js";
import { enumerateFaces } from "../support/small.js";

/** The example's lines, the numbers on each, and the data that it exports. */
async function run(name) {
  const lines = execFileSync(process.execPath, [`examples/${name}.js`], { encoding: "utf8" })
    .trimEnd()
    .split("\n");
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const data = await import(`../../examples/${name}.js`).finally(() => log.mockRestore());
  return { ...data, lines, numbers: lines.map((line) => (line.match(/-?\d+(\.\d+)?/g) ?? []).map(Number)) };
}

/** Half a unit of the last printed digit is rounding, and a tenth is left to the reference. */
function expectPrinted(printed, exact, decimals) {
  expect(printed).toHaveLength(exact.length);
  expect(distance(printed, exact)).toBeLessThan(0.6 * 10 ** -decimals);
}

test("the few holdings are the best of every three assets or fewer", async () => {
  const { numbers, mean, covariance, target, least, atMost } = await run("few-holdings");
  const sets = range(2 ** mean.length).map((bits) => range(mean.length).filter((j) => (bits >> j) & 1));
  const answers = sets
    .filter((set) => set.length > 0 && set.length <= atMost)
    .map((set) => {
      const [P, A] = [set.map((i) => set.map((j) => covariance[i][j])), [set.map(() => 1), set.map((j) => mean[j])]];
      return enumerateFaces({ P, q: set.map(() => 0), A, l: [1, target], u: [1, null], lb: least, ub: 1 });
    });
  const { x, objective } = answers.filter((answer) => answer?.x).sort((a, b) => a.objective - b.objective)[0];
  expectPrinted(
    numbers[1],
    [Math.sqrt(2 * objective), ...x].map((share) => 100 * share),
    1,
  );
  expect(numbers[0][0]).toBeLessThan(numbers[1][0]);
});

test("the frontier and its slope are those of an enumeration of faces", async () => {
  const { numbers, mean, covariance, largestWeight } = await run("efficient-frontier");
  const best = (target) => {
    const budget = { A: [mean.map(() => 1), mean], l: [1, target / 100], u: [1, null] };
    const { x, objective } = enumerateFaces({
      P: covariance,
      q: mean.map(() => 0),
      ...budget,
      lb: 0,
      ub: largestWeight,
    });
    return [Math.sqrt(2 * objective), ...x].map((share) => 100 * share);
  };
  expect(numbers).toHaveLength(6);
  for (const [target, ...printed] of numbers.slice(1)) {
    const [risk, ...weights] = best(target);
    expectPrinted(printed, [risk, (best(target + 1e-4)[0] - best(target - 1e-4)[0]) / 2e-4, ...weights], 2);
  }
});

test("the rebalanced portfolio is that of an enumeration of faces", async () => {
  const { lines, numbers, held, mean, covariance, aversion, fee } = await run("portfolio");
  const ones = held.map(() => 1);
  const { x } = enumerateFaces({
    P: covariance.map((row) => row.map((entry) => 2 * aversion * entry)),
    q: mean.map((entry) => -entry),
    A: [ones, ...diagonal(ones)],
    l: [1, ...held],
    u: [1, ...held],
    penalty: [Infinity, ...held.map(() => fee)],
    lb: 0,
  });
  const printed = numbers.filter((_, k) => lines[k].startsWith("weight")).map(([value]) => value);
  expectPrinted(printed, x, 5);
  expect(printed.filter((value, j) => value === held[j])).toHaveLength(1);
});

/** The plan's first force by quadprog, with the states eliminated and a slack variable for each excess of speed. */
function firstForce({ dt, maxSpeed, maxForce }, { horizon, weights, speedPenalty }, p, v) {
  const n = 2 * horizon;
  const unit = (k, sign = 1) => range(n).map((j) => (j === k ? sign : 0));
  // quadprog needs a definite matrix. Beside their price, this curvature of the slacks is nothing.
  const D = diagonal(range(n).map((j) => (j < horizon ? weights.force : 1e-6)));
  const d = range(n).map((j) => (j < horizon ? 0 : -speedPenalty));
  const addSquare = (weight, constant, a) =>
    a.forEach((ai, i) => {
      d[i] -= weight * constant * ai;
      a.forEach((aj, j) => (D[i][j] += weight * ai * aj));
    });
  const atLeast = range(horizon).flatMap((k) => {
    const speed = range(n).map((j) => (j <= k ? dt : 0));
    const position = speed.map((entry, j) => entry * dt * (k - j + 0.5));
    addSquare(weights.speed, v, speed);
    addSquare(weights.position, p + (k + 1) * dt * v, position);
    const slack = unit(horizon + k);
    const limits = (sign) => [
      [unit(k, sign), -maxForce],
      [speed.map((entry, j) => sign * entry + slack[j]), -maxSpeed - sign * v],
    ];
    return [[slack, 0], ...limits(1), ...limits(-1)];
  });
  const fromOne = (list) => [undefined, ...list.map((entry) => (Array.isArray(entry) ? fromOne(entry) : entry))];
  const [normals, sides] = transpose(atLeast);
  return solveQP(...[D, d, transpose(normals), sides].map(fromOne)).solution[1];
}

test("the cart follows the plans of quadprog on the condensed problem", async () => {
  const { numbers, cart, plan } = await run("predictive-control");
  let [p, v] = cart.start;
  expect(v).toBeGreaterThan(cart.maxSpeed + cart.dt * cart.maxForce);
  numbers.slice(1).forEach((printed, step) => {
    const force = firstForce(cart, plan, p, v);
    expectPrinted(printed, [step * cart.dt, p, v, force], 3);
    const next = v + cart.dt * force;
    [p, v] = [p + (cart.dt * (v + next)) / 2, next];
  });
  expect(Math.hypot(p, v)).toBeLessThan(0.2);
});

test("with the fitted weights, quadprog pushes the cart as recorded", async () => {
  const { numbers, cart, recorded } = await run("controller-fitting");
  const losses = numbers.slice(1).map(([, loss]) => loss);
  const [, , position, speed] = numbers.at(-1);
  const plan = { horizon: cart.horizon, weights: { position, speed, force: 1 }, speedPenalty: 1 };
  const forces = recorded.map(([p, v]) => firstForce({ ...cart, maxSpeed: 100 }, plan, p, v));
  expect(losses[0]).toBeGreaterThan(0.05);
  expect(losses).toEqual(losses.toSorted((a, b) => b - a));
  expectPrinted(transpose(recorded)[2], forces, 2);
});

/** Sequential minimal optimization on the pair that violates optimality most. The weights are labels × α. */
function trainByPairs({ points, labels, kernel, C }) {
  const K = table(points.length, points.length, (i, j) => kernel(points[i], points[j]));
  const weights = labels.map(() => 0);
  const errors = [...labels];
  const room = (i, sign) => (sign === labels[i] ? C : 0) - sign * weights[i];
  const worst = (sign) =>
    range(points.length)
      .filter((i) => room(i, sign) > 1e-12)
      .reduce((best, i) => (sign * errors[i] > sign * errors[best] ? i : best));
  for (;;) {
    const [i, j] = [worst(1), worst(-1)];
    if (errors[i] - errors[j] < 1e-9) return { weights, bias: errors[i] };
    const step = Math.min((errors[i] - errors[j]) / (K[i][i] + K[j][j] - 2 * K[i][j]), room(i, 1), room(j, -1));
    weights[i] += step;
    weights[j] -= step;
    errors.forEach((_, k) => (errors[k] -= step * (K[i][k] - K[j][k])));
  }
}

test("the support vector machine is that of sequential minimal optimization", async () => {
  const example = await run("support-vector-machine");
  const { points, labels, kernel } = example;
  const { weights, bias } = trainByPairs(example);
  const score = (point) => bias + sum(points.map((other, i) => weights[i] * kernel(other, point)));
  const [counts, ...probes] = example.numbers;
  const correct = points.filter((point, i) => score(point) * labels[i] > 0);
  expect(counts).toEqual([weights.filter((weight) => Math.abs(weight) > 1e-9).length, correct.length, points.length]);
  expect(probes).toHaveLength(4);
  for (const [x, y, printed] of probes) expectPrinted([printed], [score([x, y])], 4);
});

test("the conflict and both ways out are those of an enumeration of faces", async () => {
  const { lines, numbers, cost, resources, orders } = await run("infeasible");
  const [rowNames, rows] = transpose(Object.entries({ ...resources, ...orders }));
  const A = rows.map(({ use, items }) => Object.keys(cost).map((item) => use?.[item] ?? Number(items.includes(item))));
  const [l, u, penalty] = transpose(
    rows.map((row) => [row.wanted ?? null, row.stock ?? null, row.lateFee ?? Infinity]),
  );
  const q = Object.values(cost);
  const [n, m] = [q.length, A.length];
  const join = (forItems, forRows) => [...q.map(forItems), ...range(m).map(forRows)];
  const [zero, one] = [() => 0, () => 1];
  /** The model with a variable added to each row. */
  const withSlacks = (fields) =>
    enumerateFaces({ A: A.map((row, i) => [...row, ...range(m).map((k) => Number(k === i))]), l, u, ...fields }).x;

  const closest = withSlacks({ P: diagonal(join(zero, one)), q: join(zero, zero), lb: join(zero, () => null) });
  const shift = closest.slice(n);
  const advice = range(m)
    .filter((i) => Math.abs(shift[i]) > 1e-9)
    .sort((i, k) => Math.abs(shift[k]) - Math.abs(shift[i]))
    .map(
      (i) =>
        `  ${rowNames[i]}: ${u[i] ? "raise the limit" : "lower the demand"} by ${Math.ceil(100 * Math.abs(shift[i])) / 100}`,
    );
  expect(dot(shift, shift)).toBeGreaterThan(1);
  expect(lines.slice(0, -2)).toEqual(["The model is infeasible.", ...advice]);
  expectPrinted(numbers.at(-2), closest.slice(0, n), 2);

  const hard = (i) => penalty[i] === Infinity;
  const late = withSlacks({
    P: diagonal(join(zero, zero)),
    q: [...q, ...penalty.map((price, i) => (hard(i) ? 0 : price))],
    lb: 0,
    ub: [...q.map(() => null), ...range(m).map((i) => (hard(i) ? 0 : null))],
  });
  expectPrinted(numbers.at(-1), late.slice(0, n), 2);
});

test("the pixels' shares are those of an enumeration of faces", async () => {
  const { numbers, spectra, image, x, width, height } = await run("unmixing");
  const pixels = width * height;
  expect(numbers[0]).toEqual([pixels, pixels]);
  const P = table(3, 3, (i, j) => dot(spectra[i], spectra[j]));
  for (let k = 0; k < pixels; k += 397) {
    const q = spectra.map((spectrum) => -dot(spectrum, image.subarray(6 * k, 6 * k + 6)));
    const best = enumerateFaces({ P, q, A: [[1, 1, 1]], l: 1, u: 1, lb: 0 });
    expect(distance(best.x, x.subarray(3 * k, 3 * k + 3))).toBeLessThan(1e-8);
  }
  const means = range(3).map((j) => (100 * sum(range(pixels).map((k) => x[3 * k + j]))) / pixels);
  expectPrinted(numbers.slice(1, 4).flat(), means, 2);
});
