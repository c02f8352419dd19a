import { host } from "#host";
import { holdingsFrom, type Holdings } from "../files/holdings/holdings.js";
import { Names } from "../files/holdings/names.js";
import { requireHoldingsOptions, type HoldingsOptions } from "../files/holdings/options.js";
import { ownFormatRows } from "../files/holdings/own-formats.js";
import { headingOf } from "../files/holdings/words.js";
import { requireWithin } from "../files/limits.js";
import { listed, Notes } from "../files/notes.js";
import { openFile } from "../files/sheets/open-file.js";
import { requireMarket, type Market } from "../market/market.js";
import { listFiles, type FileInput } from "./list-files.js";

export type { Holdings, HoldingsOptions };

/**
 * Reads a fund's published holdings, a broker's positions or an exported portfolio, by the market's names.
 * @example const { weights, sectors, notes } = await readHoldings("holdings.csv", market)
 */
export async function readHoldings(
  pathOrFile: FileInput,
  market: Market,
  options: HoldingsOptions = {},
): Promise<Holdings> {
  requireMarket(market);
  requireHoldingsOptions(options, market);
  const notes = new Notes();
  const files = await listFiles("readHoldings", pathOrFile, notes);
  if (files.length > 1) {
    throw new Error(`readHoldings reads one file, but got ${listed(files.map(({ path }) => path))}. Give one of them.`);
  }
  requireWithin("bytes of holdings", files[0].size, files[0].path);
  const names = new Names(market.assets, options.rename);
  const settings = {
    ...options,
    moreCodePages: host.moreCodePages,
    isExpected: (text: string) => headingOf(text) !== undefined || names.find([text], 0).assets.length > 0,
    rowsOfText: ownFormatRows,
  };
  return holdingsFrom(await openFile(files[0], settings, notes), names, options, notes);
}
