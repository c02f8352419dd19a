import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import globals from "globals";
import tseslint from "typescript-eslint";

const NOTEBOOK_ONLY = ["tslab*", "danfojs-node", "plotly.js*"];
const LAYERS = ["market", "files", "solvers", "backtest", "fund", "tables", "article", "platform", "cli"];
const TESTS = ["**/*.test.ts", "src/testing/**"];

/** Data flows down LAYERS, so a layer imports only from those before it. */
const layerRules = LAYERS.map((layer, position) => {
  const later = LAYERS.slice(position + 1).map((later) => `**/${later}/*`);
  const host = position < LAYERS.indexOf("platform") ? ["\\#*"] : [];
  return {
    files: [`src/${layer}/**`],
    ignores: TESTS,
    rules: { "no-restricted-imports": ["error", { patterns: [...NOTEBOOK_ONLY, ...later, ...host] }] },
  };
});

const browserRules = {
  files: ["src/**"],
  ignores: [...TESTS, "src/platform/node/**", "src/cli/**"],
  rules: {
    "import-x/no-nodejs-modules": "error",
    "no-restricted-globals": ["error", "Buffer", "process"],
  },
};

const circleRules = {
  files: ["src/**"],
  plugins: { "import-x": importX },
  settings: {
    "import-x/extensions": [".ts"],
    "import-x/resolver-next": [createNodeResolver({ extensionAlias: { ".js": [".ts", ".js"] } })],
  },
  rules: { "import-x/no-cycle": ["error", { ignoreExternal: true }] },
};

export default defineConfig(
  globalIgnores(["**/dist/", "site/", "output/", ".venv/", ".jupyter/"]),
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.ts"],
    ignores: TESTS,
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  {
    files: ["src/**"],
    rules: { "no-restricted-properties": ["error", { object: "Math", property: "random", message: "Use a seed." }] },
  },
  layerRules,
  circleRules,
  browserRules,
);
