import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

/** The layers of src/, top to bottom. Each may import only from those after it. */
const LAYERS = ["pipeline", "methods", "check", "input", "model", "linalg", "runtime"];
const forbid = (files, regex, message) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
});

export default tseslint.config(
  { ignores: ["dist", "build", "src/generated", "**/node_modules"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts", "scripts/**/*.ts", "assembly/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  ...LAYERS.map((layer, k) =>
    forbid(
      [`src/${layer}/**`],
      ["^node:", ...LAYERS.slice(0, k).map((above) => `\\./${above}/`)].join("|"),
      "Imports point down the layers, and the solver uses no Node built-in.",
    ),
  ),
  forbid(
    ["src/methods/*/**"],
    "^node:|/pipeline/|^\\.\\./[^./]+/",
    "A method knows neither the pipeline nor another method.",
  ),
);
