import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { launchChromium, ROOT, run, scratchFolder, userEnv } from "./shell.js";

const PATIENCE = { timeout: 180_000 };
const COPY = join(ROOT, "notebooks", "lab-check.ipynb");
const scratch = scratchFolder();
let browser, page;

beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

/** Runs `npm run lab` on a copy of 03-greedy for the length of a suite, and opens the address that it prints. */
function useLab(name, env = {}) {
  const lab = { log: "", address: undefined };
  let server, closed;
  beforeAll(async () => {
    copyFileSync(join(ROOT, "notebooks", "03-greedy.ipynb"), COPY);
    const home = { JUPYTER_CONFIG_DIR: join(scratch, name), JUPYTER_DATA_DIR: join(scratch, name) };
    const args = ["run", "lab", "--", "lab-check", "--no-browser", "--allow-root"];
    server = spawn("npm", args, { cwd: ROOT, env: userEnv({ ...home, ...env }), detached: true });
    closed = once(server, "close");
    lab.address = await new Promise((resolve, reject) => {
      for (const stream of [server.stdout, server.stderr]) {
        stream.on("data", (text) => {
          const [address] = /http:\S+\?token=\w+(?=\s)/.exec((lab.log += text)) ?? [];
          if (address) resolve(new URL(address));
        });
      }
      closed.then(() => reject(new Error(lab.log)));
    });
    page = await browser.newPage({ viewport: { width: 1300, height: 1000 } });
    page.setDefaultTimeout(PATIENCE.timeout);
    await page.goto(lab.address.href);
    await page.getByText("TypeScript (index-tracking) | Idle").waitFor();
  });
  afterAll(async () => {
    await page?.close();
    if (server.exitCode === null) process.kill(-server.pid);
    await closed;
    rmSync(COPY);
  });
  return lab;
}

const cellWith = (code) => page.locator(".jp-CodeCell", { has: page.locator(".cm-content", { hasText: code }) });

/** JupyterLab draws only the cells near the view, so this scrolls down from the top until the target is there. */
async function scrollTo(target) {
  const view = page.locator(".jp-NotebookPanel .jp-WindowedPanel-outer");
  await view.evaluate((element) => element.scrollTo(0, 0));
  await expect
    .poll(async () => (await target.isVisible()) || view.evaluate((element) => element.scrollBy(0, 500)), {
      ...PATIENCE,
      interval: 200,
    })
    .toBe(true);
  await target.scrollIntoViewIfNeeded();
}

async function menu(name, item) {
  await page.getByRole("menuitem", { name, exact: true }).click();
  await page.locator(".lm-Menu-itemLabel").getByText(item, { exact: true }).click();
}

async function runAllAfresh() {
  await menu("Edit", "Clear Outputs of All Cells");
  await menu("Run", "Run All Cells");
}

async function holdingsShown() {
  const table = page.locator(".jp-OutputArea-output", { has: page.getByText("Holdings", { exact: true }) });
  await scrollTo(table);
  return table.locator("tbody tr").count();
}

/** plotly's extension shows our picture until the pointer enters it. */
async function liveFigure() {
  const figure = page.locator(".jp-RenderedPlotly").first();
  await scrollTo(figure);
  await figure.hover();
  await figure.locator(".main-svg .trace").first().waitFor();
  return figure;
}

async function typeInNewCell(code) {
  await scrollTo(cellWith("const K = "));
  await cellWith("const K = ").locator(".jp-InputPrompt").click();
  await page.keyboard.press("b");
  await page.locator(".jp-Cell.jp-mod-active .cm-placeholder, .jp-Cell.jp-mod-active .cm-line:has(> br)").click();
  await page.keyboard.insertText(code);
}

describe("npm run lab", () => {
  const lab = useLab("own");

  test("listens on localhost, and refuses a request without the token", async () => {
    expect(lab.address.hostname).toBe("127.0.0.1");
    expect((await fetch(new URL("/api/contents", lab.address))).status).toBe(403);
  });

  test("starts without an error", () => expect(lab.log).not.toContain("Error"));

  test("runs a notebook", async () => {
    await runAllAfresh();
    expect(await holdingsShown()).toBe(5);
  });

  test("shows another table and a live figure once K is changed", async () => {
    const knobs = cellWith("const K = 5;");
    await scrollTo(knobs);
    const source = (await knobs.locator(".cm-line").allTextContents()).join("\n");
    await knobs.locator(".cm-content").fill(source.replace("const K = 5;", "const K = 8;"));
    await runAllAfresh();
    expect(await holdingsShown()).toBe(8);
    expect(await (await liveFigure()).locator(".main-svg .barlayer .trace").count()).toBe(8);
  });

  test("steps through the figure with its slider", async () => {
    const figure = await liveFigure();
    await figure.locator(".slider-rail-touch-rect").click({ position: { x: 5, y: 5 } });
    await expect.poll(() => figure.locator(".gtitle").textContent(), PATIENCE).toMatch(/^Step 1/);
  });

  test("completes the fields of the package's types", async () => {
    await typeInNewCell("portfolio.");
    await page.keyboard.press("Tab");
    await page.locator(".jp-Completer-item", { hasText: "meanSquaredError" }).click();
    expect(await page.locator(".jp-Cell.jp-mod-active .cm-content").textContent()).toBe("portfolio.meanSquaredError");
  });

  test("shows progress, and an interrupt stops the cell but keeps the variables", async () => {
    await typeInNewCell(`withProgress("Waiting", Array(1e6), () => greedy(market, { k: 20 })).length`);
    await page.keyboard.press("Control+Enter");
    const cell = cellWith("Waiting");
    await cell.locator("progress").waitFor();
    await menu("Kernel", "Interrupt Kernel");
    await cell.getByText("The cell was stopped.").waitFor();
    expect(await cell.locator("progress").count()).toBe(0);

    await typeInNewCell("1000 + K");
    await page.keyboard.press("Control+Enter");
    await expect.poll(() => cellWith("1000 + K").locator(".jp-OutputArea").textContent(), PATIENCE).toContain("1008");
  });
});

describe("npm run lab, for a user who has JupyterLab but not plotly's extension", () => {
  const bin = join(scratch, "their python", "bin");
  beforeAll(async () => {
    await run(["python3", "-m", "venv", dirname(bin)], {});
    await run([join(bin, "python"), "-m", "pip", "install", "--quiet", "--no-compile", "jupyterlab>=4,<5"], {});
  });
  const lab = useLab("theirs", { PATH: `${bin}:${userEnv().PATH}` });

  test("uses that JupyterLab, and still draws live figures", async () => {
    expect(lab.log).toContain(dirname(bin));
    expect(await (await liveFigure()).locator(".main-svg .barlayer .trace").count()).toBe(5);
  });
});
