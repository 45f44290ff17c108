import { gzipSync } from "node:zlib";
import { formatProblem } from "../io.js";
import { type ConvertCommand, extension } from "./arguments.js";
import { checkDestination, writeWhole } from "./destination.js";
import { loadProblem, openSource } from "./source.js";
import { print, warn } from "./terminal.js";
import { printableLines } from "./text.js";

export async function convert({ input, output, to }: ConvertCommand): Promise<void> {
  if (output !== "-") checkDestination(output, input.path);
  const problem = await loadProblem(await openSource(input), warn);
  const text = formatProblem(problem, to, { onWarning: warn });
  if (output === "-") await print(process.stdout.isTTY ? printableLines(text) : text);
  else writeWhole(output, extension(output) === "gz" ? gzipSync(text) : text);
}
