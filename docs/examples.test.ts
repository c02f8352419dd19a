import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, it } from "vitest";
import * as api from "../src/index.js";

const ROOT = new URL("..", import.meta.url);
const read = (path) => readFileSync(new URL(path, ROOT), "utf8");
const examplesIn = (path) => [...read(path).matchAll(/```ts\r?\n(.*?)```/gs)].map(([, code]) => code).join("\n");

/** Runs against the built package, with each `value; // → expected` as an assertion. */
function run(code) {
  const checked = code.replace(/^(.*); \/\/ → (.*)$/gm, "assert.deepStrictEqual($1, $2);");
  expect(checked).toContain("assert.");
  const { outputText } = ts.transpileModule(`import assert from "node:assert";\n${checked}`, {
    compilerOptions: { module: ts.ModuleKind.ES2022, target: ts.ScriptTarget.ES2022 },
  });
  const options = { input: outputText, cwd: fileURLToPath(ROOT), encoding: "utf8" } as const;
  expect(spawnSync(process.execPath, ["--input-type=module"], options)).toMatchObject({ status: 0, stderr: "" });
}

it.each(["docs/api.md", "README.md"])("the examples in %s run and give what they say", (path) => {
  run(examplesIn(path));
});

it("docs/api.md names every export", () => {
  const words = new Set(read("docs/api.md").match(/\w+/g));
  expect(Object.keys(api).filter((name) => !words.has(name))).toEqual([]);
});

it("the solver in docs/architecture.md works", () => {
  const inDist = (_, path) => `"${new URL(path, new URL("dist/solvers/", ROOT))}"`;
  run(`${examplesIn("docs/architecture.md").replace(/"(\..*\.js)"/g, inDist)}
import { createMarket } from "index-tracking";
const market = createMarket({ returns: [[0.5, 0.02], [0.5, 0]], index: [0.01, 0.01] });
closest(market, { k: 1 }).holdings; // → [{ asset: "S2", weight: 1 }]`);
});
