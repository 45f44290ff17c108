import { extname } from "node:path";
import { InputError } from "../errors.js";
import type { Options } from "../types.js";
import { type FlagRules, type Flags, splitArguments, suggest } from "./flags.js";
import { OPTION_FLAGS, solverOptions } from "./solver-options.js";

const READ_FORMATS = ["mps", "lp", "qplib", "json"] as const;
const WRITE_FORMATS = ["mps", "lp", "json"] as const;
const RESULT_FORMATS = ["json", "csv"] as const;
/** By default, so that a report fits on one screen. */
const SHOWN_LINES = 10;

export type ResultFormat = (typeof RESULT_FORMATS)[number];

export interface Input {
  /** "-" is standard input. */
  path: string;
  format?: (typeof READ_FORMATS)[number];
}

export interface SolveCommand {
  kind: "solve";
  input: Input;
  options: Options;
  output?: { path: string; format: ResultFormat };
  plot?: string;
  /** What goes to standard output. */
  printed: ResultFormat | "report";
  progress: boolean;
  show: number;
}

export interface ConvertCommand {
  kind: "convert";
  input: Input;
  output: string;
  to: (typeof WRITE_FORMATS)[number];
}

type Command = SolveCommand | ConvertCommand | { kind: "help" | "version" };

const VALUE = { type: "string" } as const;
const SWITCH = { type: "boolean" } as const;
const RULES: FlagRules = {
  ...Object.fromEntries(OPTION_FLAGS.map((flag) => [flag, VALUE])),
  "no-presolve": SWITCH,
  convexify: SWITCH,
  set: VALUE,
  format: VALUE,
  to: VALUE,
  output: { ...VALUE, short: "o" },
  plot: VALUE,
  show: VALUE,
  json: SWITCH,
  progress: SWITCH,
  help: { ...SWITCH, short: "h" },
  version: { ...SWITCH, short: "v" },
};

export const extension = (path: string): string => extname(path).slice(1).toLowerCase();
const last = (flags: Flags, flag: string): string | undefined => flags.get(flag)?.at(-1);

function formatNamed<T extends string>(name: string, known: readonly T[]): T | undefined {
  return known.find((format) => format === name.toLowerCase().replace(/^qps$/, "mps"));
}

function formatFlag<T extends string>(flags: Flags, flag: string, known: readonly T[]): T | undefined {
  const name = last(flags, flag);
  if (name === undefined) return undefined;
  const format = formatNamed(name, known);
  if (!format) throw new InputError(`--${flag} is "${name}", but must be one of ${known.join(", ")}.`);
  return format;
}

function readPlot(path: string | undefined): string | undefined {
  if (path === undefined || extension(path) === "svg") return path;
  throw new InputError(`--plot is "${path}", but must end in .svg.`);
}

function readOutputs(flags: Flags): Pick<SolveCommand, "output" | "printed"> {
  const [path, to] = [last(flags, "output"), formatFlag(flags, "to", RESULT_FORMATS)];
  const printed = flags.has("json") ? "json" : "report";
  if (path === undefined) return { printed };
  if (path === "-") {
    if (to === "csv" && printed === "json") throw new InputError("--json and --to csv both ask for standard output.");
    return { printed: to ?? "json" };
  }
  const format = to ?? formatNamed(extension(path), RESULT_FORMATS);
  if (!format) throw new InputError(`--output is "${path}", but must end in .json or .csv, or come with --to.`);
  return { output: { path, format }, printed };
}

function shownLines(text: string | undefined): number {
  if (text === undefined) return SHOWN_LINES;
  if (text === "all") return Infinity;
  if (/^\d+$/.test(text)) return Number(text);
  throw new InputError(`--show is "${text}", but must be a whole number or "all".`);
}

function readConvert(flags: Flags, files: string[]): ConvertCommand {
  const stray = [...flags.keys()].find((flag) => flag !== "to" && flag !== "format");
  if (stray) throw new InputError(`convert takes no --${stray}. Write qpwasm convert IN OUT.`);
  if (files.length !== 2) throw new InputError("convert takes two files: qpwasm convert IN OUT.");
  const [path, output] = files;
  const to =
    formatFlag(flags, "to", WRITE_FORMATS) ?? formatNamed(extension(output.replace(/\.gz$/i, "")), WRITE_FORMATS);
  if (!to) throw new InputError(`Cannot tell which format to write to "${output}". Add --to mps, lp or json.`);
  return { kind: "convert", input: { path, format: formatFlag(flags, "format", READ_FORMATS) }, output, to };
}

function readSolve(flags: Flags, files: string[]): SolveCommand {
  if (flags.has("to") && !flags.has("output"))
    throw new InputError("--to belongs to --output, or to qpwasm convert IN OUT.");
  if (files.length === 0) throw new InputError("Name a problem file, or - for standard input. See qpwasm --help.");
  if (files.length > 1) {
    const cure = suggest(files[0], ["convert"]) ? "Did you mean qpwasm convert?" : "See qpwasm --help.";
    throw new InputError(`Name one problem file, not ${files.length}. ${cure}`);
  }
  return {
    kind: "solve",
    input: { path: files[0], format: formatFlag(flags, "format", READ_FORMATS) },
    options: solverOptions(flags),
    ...readOutputs(flags),
    plot: readPlot(last(flags, "plot")),
    progress: flags.has("progress"),
    show: shownLines(last(flags, "show")),
  };
}

export function readCommand(args: string[]): Command {
  const { flags, words } = splitArguments(args, RULES);
  if (flags.has("help")) return { kind: "help" };
  if (flags.has("version")) return { kind: "version" };
  return words[0] === "convert" ? readConvert(flags, words.slice(1)) : readSolve(flags, words);
}
