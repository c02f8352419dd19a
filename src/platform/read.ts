import { host } from "#host";
import { Notes } from "../files/notes.js";
import { settingsOf, type ReadOptions } from "../files/options.js";
import { marketFrom, type ReadResult } from "../files/read-market.js";
import { readSeries } from "../files/read-series.js";
import { listFiles, type FileInput } from "./list-files.js";

export type { FileInput };

/**
 * Reads a market from CSV, TSV or xlsx files, or from a folder of them. docs/data.md lists the layouts.
 * @example const { market, notes } = await readMarket("data/made-up-prices.csv", { index: "MADE-UP 40" })
 */
export async function readMarket(
  pathsOrFiles: FileInput | ArrayLike<FileInput>,
  options: ReadOptions,
): Promise<ReadResult> {
  const settings = { ...settingsOf(options), moreCodePages: host.moreCodePages };
  const notes = new Notes();
  return marketFrom(listFiles("readMarket", pathsOrFiles, notes), settings, notes);
}

/**
 * The names of all series in the files, one of which is to be `readMarket`'s `index`.
 * @example await listSeries("data/made-up-prices.csv") // ["MADE-UP 40", …]
 */
export async function listSeries(
  pathsOrFiles: FileInput | ArrayLike<FileInput>,
  options: Partial<ReadOptions> = {},
): Promise<string[]> {
  const { index = "index", periodsPerYear = 1 } = options;
  const settings = { ...settingsOf({ ...options, index, periodsPerYear }), moreCodePages: host.moreCodePages };
  const notes = new Notes();
  const all = await readSeries(listFiles("listSeries", pathsOrFiles, notes), settings, notes);
  return all.map(({ name }) => name);
}
