// ESLint rules for the direction of imports. They resolve each path, so no spelling of it gets past them.
import { existsSync, readFileSync, statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const nameOf = (path) => relative(ROOT, path).replaceAll(sep, "/");

/** The source file that `specifier` means in the file `from`, both named from the project's root. */
function resolveImport(from, specifier) {
  const stem = resolve(ROOT, dirname(from), specifier).replace(/\.[jt]s$/, "");
  return nameOf(
    existsSync(join(stem, "index.ts")) && !existsSync(`${stem}.ts`) ? join(stem, "index.ts") : `${stem}.ts`,
  );
}

/** Listeners that call `visit` with the path of every kind of import. */
function onImports(visit) {
  const listener = ({ source }) => typeof source?.value === "string" && visit(source, source.value);
  return {
    "ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType": listener,
  };
}

/** The first part that holds the file, and its layer. A part that ends in "*" stands for each folder there. */
function locate(layers, file) {
  for (const [depth, parts] of layers.entries()) {
    for (const pattern of parts) {
      const part = file.match(`^${pattern.replaceAll(".", "\\.").replace("*", "[^/]+/")}`)?.[0];
      if (part) return { part, depth };
    }
  }
  return undefined;
}

const layers = {
  meta: { schema: [{ type: "array" }] },
  create(context) {
    const file = nameOf(context.filename);
    const own = locate(context.options[0], file);
    if (!own)
      return { Program: (node) => context.report({ node, message: "Give this file a layer in eslint.config.js." }) };
    return onImports((node, specifier) => {
      if (!specifier.startsWith(".")) return;
      const target = resolveImport(file, specifier);
      const other = locate(context.options[0], target);
      if (other?.part === own.part || other?.depth > own.depth) return;
      context.report({ node, message: `Imports point down the layers, and ${target} is not below ${own.part}.` });
    });
  },
};

const noNode = {
  create: (context) =>
    onImports((node, specifier) => {
      if (isBuiltin(specifier) && node.parent.type !== "TSImportType")
        context.report({ node, message: `This file runs in browsers too, which lack ${specifier}.` });
    }),
};

const known = new Map();

/** The generated bindings are left out: they name the runtime's types, and the runtime names theirs. */
function importsOf(file) {
  const path = join(ROOT, file);
  const changed = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  if (changed === undefined || file.startsWith("src/generated/")) return [];
  if (known.get(file)?.changed !== changed) {
    const specifiers = ts.preProcessFile(readFileSync(path, "utf8")).importedFiles.map(({ fileName }) => fileName);
    known.set(file, { changed, files: specifiers.filter((s) => s.startsWith(".")).map((s) => resolveImport(file, s)) });
  }
  return known.get(file).files;
}

function findChain(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = findChain(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

const noCycle = {
  create(context) {
    const file = nameOf(context.filename);
    return onImports((node, specifier) => {
      const chain = specifier.startsWith(".") && findChain(resolveImport(file, specifier), file);
      if (chain) context.report({ node, message: `An import cycle: ${[file, ...chain].join(" → ")}.` });
    });
  },
};

export default { rules: { layers, "no-node": noNode, "no-cycle": noCycle } };
