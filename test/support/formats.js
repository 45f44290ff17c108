import { readFileSync } from "node:fs";
import { toModel } from "../../src/io/model.js";

export const fixtureUrl = (name) => new URL(`../fixtures/${name}`, import.meta.url);
export const fixture = (name) => readFileSync(fixtureUrl(name), "utf8");

/** A problem in plain arrays, with A and the upper triangle of P dense. */
export function plain(problem) {
  const model = toModel(problem);
  const dense = ({ rowPtr, colIdx, values }) =>
    Array.from({ length: rowPtr.length - 1 }, (_, i) => {
      const row = Array(model.n).fill(0);
      for (let p = rowPtr[i]; p < rowPtr[i + 1]; p++) row[colIdx[p]] = values[p];
      return row;
    });
  const vectors = ["q", "l", "u", "lb", "ub", "penalty"].map((key) => [key, Array.from(model[key])]);
  return {
    ...model,
    ...Object.fromEntries(vectors),
    P: dense(model.P),
    A: dense(model.A),
    rowNames: model.rowNames ?? [],
  };
}
