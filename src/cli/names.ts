import type { Answer } from "./protocol.js";

export const variableName = ({ variableNames }: Answer, j: number): string => variableNames?.[j] ?? `x[${j}]`;
export const rowName = ({ rowNames }: Answer, i: number): string => rowNames?.[i] ?? `row[${i}]`;
