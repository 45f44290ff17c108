import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";
import imports from "./scripts/import-rules.js";

/** Top to bottom. A part imports only from itself and from lower layers, so the parts of one layer are strangers. */
const HOST_LAYERS = [
  ["cli.ts"],
  ["cli/"],
  ["io.ts", "pool.ts", "quadprog.ts", "modelling.ts"],
  ["quadprog/", "pool/", "modelling/"],
  ["index.ts", "js.ts", "io/"],
  ["pipeline/"],
  ["methods/*", "derivatives/"],
  ["methods/"],
  ["check/"],
  ["input/"],
  ["model/"],
  ["linalg/"],
  ["runtime/"],
  ["result.ts"],
  ["generated/", "disposable.ts", "errors.ts", "types.ts"],
];
const KERNEL_LAYERS = [
  ["index.ts", "unpack.ts"],
  ["batch/"],
  ["active/", "dual/", "interior/", "lagrangian/", "reflective/", "tree/", "check/"],
  ["condensed/"],
  ["model/"],
  ["cholesky/", "nullspace/"],
  ["ordering/", "dense/", "strips.ts"],
  ["matrix.ts", "heap.ts", "random.ts"],
  ["vector.ts"],
  ["pointer.ts", "scalar/", "simd/"],
];
const NODE_ONLY = ["src/cli.ts", "src/cli/**", "src/pool.ts", "src/io/file.ts"];

const layered = (folder, layers) => ({
  files: [`${folder}/**/*.ts`],
  rules: {
    "imports/layers": ["error", layers.map((parts) => parts.map((part) => `${folder}/${part}`))],
    "imports/no-cycle": "error",
  },
});

export default tseslint.config(
  { ignores: ["dist", "build", "src/generated", "**/node_modules"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, plugins: { imports } },
  {
    files: ["src/**/*.ts", "scripts/**/*.ts", "assembly/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  layered("src", HOST_LAYERS),
  layered("assembly", KERNEL_LAYERS),
  { files: ["src/**/*.ts"], ignores: NODE_ONLY, rules: { "imports/no-node": "error" } },
);
