import { readFileSync } from "node:fs";
import { InputError } from "../errors.js";
import { readCommand } from "./arguments.js";
import { convert } from "./convert.js";
import { EXIT_BAD_INPUT, EXIT_FAULT } from "./exit-codes.js";
import { HELP } from "./help.js";
import { solveFile } from "./solve.js";
import { complain, print, watchStreams } from "./terminal.js";

function version(script: URL): string {
  return (JSON.parse(readFileSync(new URL("../package.json", script), "utf8")) as { version: string }).version;
}

/** Runs the command and returns its exit code. `script` is the built entry file. */
export async function main(args: string[], script: URL): Promise<number> {
  watchStreams();
  try {
    const command = readCommand(args);
    if (command.kind === "solve") return await solveFile(command, script);
    if (command.kind === "convert") await convert(command);
    else await print(`${command.kind === "help" ? HELP : version(script)}\n`);
    return 0;
  } catch (error) {
    const expected = error instanceof InputError;
    complain(expected ? error.message : `Internal error: ${String(error)}`);
    return expected ? EXIT_BAD_INPUT : EXIT_FAULT;
  }
}
