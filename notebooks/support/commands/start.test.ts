import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { NOTEBOOKS, SUPPORT } from "../paths.js";

const NAME = `scratch-${process.pid}`;
const FILE = join(NOTEBOOKS, `${NAME}.ipynb`);

async function start(...args) {
  const child = spawn(process.execPath, [join(SUPPORT, "dist", "commands", "start.js"), ...args]);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { stdout, stderr, status };
}

test("a failed cell is named with its notebook and error, stops the notebook, and makes the status 1", async () => {
  const json = JSON.stringify({
    cells: [
      { cell_type: "markdown", source: "# Doomed" },
      { cell_type: "code", source: "const K = 5;", metadata: { tags: ["parameters"] } },
      { cell_type: "code", source: "throw new RangeError(`${K} is too many`);" },
      { cell_type: "code", source: 'console.log("carried on");' },
    ],
  });
  writeFileSync(FILE, json);
  const site = mkdtempSync(join(tmpdir(), "site-"));
  onTestFinished(() => [FILE, site].forEach((path) => rmSync(path, { recursive: true })));

  const { stdout, stderr, status } = await start(NAME, "--set", "K=12", "--print", "--site", site);
  expect(stderr).toContain(`${NAME}, cell 3 (code cell [2]) failed:\nRangeError: 12 is too many`);
  expect(stdout).not.toContain("carried on");
  expect(status).toBe(1);
  expect(readFileSync(FILE, "utf8")).toBe(json);
});

test("an unknown notebook is refused with the choices", async () => {
  const { stderr, status } = await start("simplex");
  expect(stderr).toMatch(/No notebook matches "simplex". Choose from: .*03-greedy/);
  expect(status).toBe(1);
});
