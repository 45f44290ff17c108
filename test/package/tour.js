// Calls every part of the package, and returns the results with their times left out.
export async function tour({ InputError, solve, solveBatch, solveLeastSquares, Solver, startThreads, stopThreads }) {
  const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));
  const dense = (n, diagonal) => ({
    P: list(n, (i) => list(n, (j) => (i === j ? diagonal : 1 / (1 + Math.abs(i - j))))),
    q: list(n, (i) => 3 * Math.sin(i)),
    lb: -2,
    ub: 2,
  });
  const rows = { A: list(3, (i) => list(6, (j) => Math.cos(i * j))), u: 0.1 };
  const convex = { ...dense(6, 2), ...rows };
  const band = list(600, (i) => [i, i, 3]).concat(list(599, (i) => [i, i + 1, -1]));
  const [rowIdx, colIdx, values] = list(3, (k) => band.map((entry) => entry[k]));
  const sparse = { P: { rows: 600, cols: 600, rowIdx, colIdx, values }, triangle: "upper", q: list(600, Math.sin) };
  const methods = ["active-set", "augmented-lagrangian", "interior-point", "dual-active-set", "branch-and-bound"];

  const results = [
    solve(convex),
    solve({ ...convex, q: undefined, rowNames: ["a", "b", "c"] }, { x0: convex.q }),
    solve(dense(40, 2)),
    ...methods.map((method) => solve(convex, { method })),
    solve({ ...sparse, lb: 0 }, { method: "reflective-newton" }),
    solve({ ...sparse, lb: 0, A: [list(600, () => 1)], l: 50, u: 50 }),
    solve(dense(6, -1), { starts: 3 }),
    solve({ ...convex, variableTypes: "integer" }),
    solve({ ...convex, l: 50, u: 60 }),
    solve({ q: [1, 1], ub: 0 }),
    solveBatch(convex, { q: list(18, Math.cos) }),
    solveLeastSquares({ C: rows.A, d: [1, 2, 3], lb: 0, ridge: 1 }),
  ];
  const solver = new Solver(convex);
  solver.update({ q: list(6, Math.cos) });
  results.push(solver.solve(), solver.derivative({ q: list(6, () => 1) }), solver.gradient({ x: list(6, () => 1) }));
  await startThreads(2);
  results.push(solve(sparse, { threads: 2 }));
  stopThreads();
  const faults = [
    { q: convex.q.with(1, "2") },
    { lb: "0" },
    { lb: 3 },
    { P: [] },
    { A: 1 },
    { triangle: 1 },
    { rowNames: [1, 2, 3] },
    { H: 1 },
  ];
  for (const fault of faults) {
    try {
      solve({ ...convex, ...fault });
    } catch (error) {
      results.push([error instanceof InputError, error.message]);
    }
  }
  return JSON.stringify(results, (key, value) => (key === "seconds" ? undefined : value));
}
