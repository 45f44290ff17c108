import { basename } from "node:path";
import { formatResult } from "../io.js";
import { type ResultFormat, type SolveCommand } from "./arguments.js";
import { formatCsv } from "./csv.js";
import { checkDestination, writeWhole } from "./destination.js";
import { EXIT_CODES } from "./exit-codes.js";
import { plotConvergence } from "./plot.js";
import type { Answer } from "./protocol.js";
import { report } from "./report.js";
import { openSource } from "./source.js";
import { supervise } from "./supervisor.js";
import { print } from "./terminal.js";
import { printableLines } from "./text.js";

const formatAs = (format: ResultFormat, answer: Answer): string =>
  format === "csv" ? formatCsv(answer) : printableLines(formatResult(answer.result, answer));

export async function solveFile(command: SolveCommand, script: URL): Promise<number> {
  const { input, options, output, plot, printed, progress, show } = command;
  for (const path of [output?.path, plot]) if (path) checkDestination(path, input.path);
  const answer = await supervise({ source: await openSource(input), options, everyIteration: progress }, script);
  // Neither a pager that waits nor a full disk keeps the answer from its other destination.
  const save = async (): Promise<void> => {
    if (output) writeWhole(output.path, formatAs(output.format, answer));
    if (plot) writeWhole(plot, plotConvergence(answer, input.path === "-" ? "standard input" : basename(input.path)));
  };
  await Promise.all([print(printed === "report" ? report(answer, show) : formatAs(printed, answer)), save()]);
  return EXIT_CODES[answer.result.status];
}
