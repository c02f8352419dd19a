import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect } from "vitest";
import type { Summary } from "../backtest/summarize.js";
import { cacheFolder } from "../platform/node/cache-folder.js";
import { OR_LIBRARY, parseVerified, type OrLibraryName } from "../market/or-library.js";

/** Answers from an independent NumPy implementation. Volatility and excess return are in percent. */
export const EXPECTED = createRequire(import.meta.url)("./expected.json");

/** The markets that EXPECTED covers, which are the article's. */
export const REFERENCE_MARKETS = Object.keys(EXPECTED) as OrLibraryName[];

function pathOf(name: OrLibraryName) {
  const folders = [process.env.OR_LIBRARY_DIR, cacheFolder()].filter((folder): folder is string => !!folder);
  return folders.map((folder) => join(folder, OR_LIBRARY[name].file)).find((path) => existsSync(path));
}

/** Whether these OR-Library files are on disk. Tests never download, so they skip without them. */
export function hasData(...names: OrLibraryName[]) {
  return names.every(pathOf);
}

/** An OR-Library market from disk, for a test that `hasData` guards. */
export async function realMarket(name: OrLibraryName) {
  return parseVerified(await readFile(pathOf(name)!, "utf8"), OR_LIBRARY[name]);
}

/** A summary's 13 figures by name, with volatility and excess return multiplied by `scale`. */
export function figuresOf({ inSample, outOfSample, skewness, kurtosis, var95 }: Summary, scale = 1) {
  const figures: Record<string, number> = { skewness, kurtosis, var95 };
  for (const [sample, measures] of Object.entries({ inSample, outOfSample })) {
    for (const [key, value] of Object.entries(measures)) {
      figures[`${sample}.${key}`] = key === "correlation" ? value : scale * value;
    }
  }
  return figures;
}

/** Our summary, in fractions, is within 1e-6 of one from EXPECTED, in percent. */
export function expectReferenceSummary(ours: Summary, reference: Summary) {
  const figures = figuresOf(ours, 100);
  for (const [key, value] of Object.entries(figuresOf(reference))) {
    expect(Math.abs(figures[key] - value), key).toBeLessThan(1e-6);
  }
}
