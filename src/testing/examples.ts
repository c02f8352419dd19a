import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect } from "vitest";

/** The TypeScript blocks of a Markdown page, as one program. */
export function examplesIn(markdown: string) {
  return [...markdown.matchAll(/```ts\r?\n(.*?)```/gs)].map(([, code]) => code).join("\n");
}

/** Runs against the built package, with each `value; // → expected` as an assertion. */
export function runExamples(code: string) {
  const checked = code.replace(/^(.*); \/\/ → (.*)$/gm, "assert.deepStrictEqual($1, $2);");
  expect(checked).toContain("assert.");
  const { outputText } = ts.transpileModule(`import assert from "node:assert";\n${checked}`, {
    compilerOptions: { module: ts.ModuleKind.ES2022, target: ts.ScriptTarget.ES2022 },
  });
  const options = {
    input: outputText,
    cwd: fileURLToPath(new URL("../..", import.meta.url)),
    encoding: "utf8",
  } as const;
  expect(spawnSync(process.execPath, ["--input-type=module"], options)).toMatchObject({ status: 0, stderr: "" });
}
