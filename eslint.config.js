import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const NOTEBOOK_ONLY = ["tslab*", "danfojs-node", "plotly.js*"];
const LAYERS = ["market", "solvers", "backtest", "article", "export"];

/** Data flows down LAYERS, so a layer imports only from those before it. */
const layerRules = LAYERS.map((layer, position) => ({
  files: [`src/${layer}/**`],
  ignores: ["**/*.test.ts"],
  rules: {
    "no-restricted-imports": [
      "error",
      { patterns: [...NOTEBOOK_ONLY, ...LAYERS.slice(position + 1).map((later) => `**/${later}/*`)] },
    ],
  },
}));

export default defineConfig(
  globalIgnores(["**/dist/", "site/", "output/", ".venv/", ".jupyter/"]),
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.ts"],
    ignores: ["**/*.test.ts", "src/testing/**"],
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  {
    files: ["src/**"],
    rules: { "no-restricted-properties": ["error", { object: "Math", property: "random", message: "Use a seed." }] },
  },
  layerRules,
);
