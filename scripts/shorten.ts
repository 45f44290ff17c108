// Shortens the names in the main entry that nothing outside it can see.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { minify } from "terser";
import ts from "typescript";
import { descendants } from "./syntax.js";

/** The source that names what callers, other bundles and other threads can see. */
const OUTWARD = /(^|[\\/])types\.ts$|^(errors|result|index|quadprog)\.ts$|^(input|modelling)[\\/]|threads\.ts$/;

function textsIn(bundle: string): string[] {
  const nodes = descendants(ts.createSourceFile("bundle.js", bundle, ts.ScriptTarget.Latest));
  return nodes.flatMap((node) => (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node) ? node.text : []));
}

/** The private fields and the records' fields, but for any name that is seen outside, is a kernel's or is in a string. */
function innerFields(bundle: string): string[] {
  const files = readdirSync("src", { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".ts"));
  const read = (file: string): string => readFileSync(`src/${file}`, "utf8");
  const [records, kernels] = read("generated/kernels.ts").split("export interface Kernels");
  const outward = files.filter((file) => OUTWARD.test(file)).map(read);
  const seen = new Set([...outward, ...textsIn(bundle), ...kernels.match(/\w+\(/g)!].join(" ").match(/\w+/g));
  const fields = [
    ...files
      .map(read)
      .join("\n")
      .matchAll(/private (?:readonly )?(\w+)[:;!? ]/g),
    ...records.matchAll(/(?:declare readonly|get) (\w+)/g),
  ];
  return [...new Set(fields.map(([, name]) => name))].filter((name) => !seen.has(name));
}

/**
 * Every page loads the main entry, and short names take a tenth off its gzipped size. Methods keep their names, and so
 * do the public calls and the functions that read input, which are the ones on an `InputError`'s stack.
 */
export async function shortenNames(file: string, lineLimit: number): Promise<void> {
  const text = readFileSync(file, "utf8");
  const reserved = [...new Set(text.match(/\b(?:solve|read|require|Solver|st(?:art|op)Threads)\w*/g))];
  // A function that is inlined as a closure would be made anew on each call.
  const compress = { inline: false, reduce_funcs: false, sequences: false };
  const properties = { regex: new RegExp(`^(?:${innerFields(text).join("|")})$`) };
  // One character beyond Latin-1 would double the source in memory, and slow its parsing.
  const format = { max_line_len: lineLimit, ascii_only: true };
  const { code } = await minify(text, { module: true, compress, mangle: { reserved, properties }, format });
  writeFileSync(file, code!);
}
