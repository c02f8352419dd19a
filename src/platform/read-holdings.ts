import { host } from "#host";
import { holdingsFrom, type Holdings } from "../files/holdings/holdings.js";
import { Names } from "../files/holdings/names.js";
import { requireHoldingsOptions, type HoldingsOptions } from "../files/holdings/options.js";
import { ownFormatRows } from "../files/holdings/own-formats.js";
import { headingOf } from "../files/holdings/words.js";
import { requireWithin } from "../files/limits.js";
import { listed } from "../files/notes.js";
import { openFile } from "../files/sheets/open-file.js";
import { requireMarket, type Market } from "../market/market.js";
import { readFiles, type FileInput } from "./list-files.js";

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
  const names = new Names(market.assets, options.rename);
  const settings = {
    ...options,
    moreCodePages: host.moreCodePages,
    isExpected: (text: string) => headingOf(text) !== undefined || names.find([text], 0).assets.length > 0,
    rowsOfText: ownFormatRows,
  };
  return readFiles("readHoldings", pathOrFile, async ([file, ...others], notes) => {
    if (others.length > 0) {
      const paths = listed([file, ...others].map(({ path }) => path));
      throw new Error(`readHoldings reads one file, but got ${paths}. Give one of them, unpacked if it is in a zip.`);
    }
    requireWithin("bytes of holdings", file.size, file.path);
    return holdingsFrom(await openFile(file, settings, notes), names, options, notes);
  });
}
