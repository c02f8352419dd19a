import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect } from "vitest";
import type { ReadOptions, ReadResult } from "../files/read-market.js";
import { readMarket } from "../platform/read.js";

export type Contents = string | Uint8Array;

export function sample(name: string): string {
  return fileURLToPath(new URL(`samples/${name}`, import.meta.url));
}

/** The cells of clean.csv, read without the code under test. */
export const CLEAN = readFileSync(sample("clean.csv"), "utf8")
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split(","));
/** The index, then the assets. */
export const NAMES = CLEAN[0].slice(1);
export const ROWS = CLEAN.slice(1).map(([date, ...prices]) => {
  const [y, m, d] = date.split("-");
  return { date, y, m, d, time: Date.parse(date), serial: Date.parse(date) / 86_400_000 + 25_569, prices };
});

export function lines(rows: readonly (string | readonly unknown[])[], separator = ","): string {
  return rows.map((row) => `${typeof row === "string" ? row : row.join(separator)}\n`).join("");
}

/** clean.csv with one cell changed. Lines and columns count from 1, as in messages. */
export function cleanWith(line: number, column: number, text: string): string {
  return lines(CLEAN.map((row, at) => row.map((cell, c) => (at + 1 === line && c + 1 === column ? text : cell))));
}

const scratch = mkdtempSync(join(tmpdir(), "prices-"));
afterAll(() => rmSync(scratch, { recursive: true }));

/** Writes one file, or a folder of named files, and gives its path. */
export function written(files: Contents | Record<string, Contents>): string {
  const folder = mkdtempSync(join(scratch, "case-"));
  const isOne = typeof files === "string" || files instanceof Uint8Array;
  for (const [name, contents] of Object.entries(isOne ? { "prices.csv": files } : files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return isOne ? join(folder, "prices.csv") : folder;
}

export function read(files: Contents | Record<string, Contents>, options?: Partial<ReadOptions>): Promise<ReadResult> {
  return readMarket(written(files), { index: "IDX", ...options });
}

/** Asserts the returns of clean.csv. `assets` are its assets' names in order, and `dates` its dates, unless given. */
export function expectClean(
  { market }: ReadResult,
  { assets = NAMES.slice(1), dates = ROWS.map(({ date }) => date) } = {},
): void {
  expect([...market.assets].sort()).toEqual([...assets].sort());
  expect(market.dates).toEqual(dates.slice(1));
  [market.index, ...assets.map((name) => market.returns.getColumn(market.assets.indexOf(name)))].forEach(
    (returns, column) => {
      const expected = ROWS.slice(1).map(({ prices }, t) => +prices[column] / +ROWS[t].prices[column] - 1);
      expect(Math.max(...expected.map((value, t) => Math.abs(value - returns[t])))).toBeLessThan(1e-9);
    },
  );
}
