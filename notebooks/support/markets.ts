import { kernel } from "#kernel";
import {
  DataUnavailableError,
  loadOrLibrary,
  OR_LIBRARY,
  simulateMarket,
  type Market,
  type OrLibraryName,
} from "index-tracking";
import { escapeHtml, showHtml } from "./display/html.js";

/**
 * OR-Library markets. Any that cannot be had is replaced by a seeded simulated market of its size, under a banner.
 * @example const [hangSeng, sp100] = await loadMarkets(["hang-seng", "sp100"]);
 */
export async function loadMarkets(names: readonly OrLibraryName[]): Promise<Market[]> {
  const reasons: string[] = [];
  const markets = await Promise.all(
    names.map(async (name, position) => {
      try {
        const reason = kernel.whyUnavailable(name);
        if (reason) throw new DataUnavailableError(reason);
        return await loadOrLibrary(name);
      } catch (error) {
        if (!(error instanceof DataUnavailableError)) throw error;
        reasons[position] = error.message;
        const { title, assets, periods } = OR_LIBRARY[name];
        return simulateMarket({ assets, periods, seed: name, name: `${title} (simulated)` });
      }
    }),
  );
  const simulated = markets.filter((market) => market.simulated);
  if (simulated.length > 0) showBanner(simulated, reasons.filter(Boolean).join("\n\n"));
  return markets;
}

/** `loadMarkets`, for one market. */
export async function loadMarket(name: OrLibraryName): Promise<Market> {
  return (await loadMarkets([name]))[0];
}

function showBanner(markets: readonly Market[], reasons: string): void {
  const message =
    `The real data could not be had, so this runs on made-up markets of the same size: ` +
    `${markets.map(({ name }) => name).join(", ")}. Their results do not replicate the article.`;
  showHtml(
    `<div data-simulated-market style="border:2px solid #b45309;background:#fef3c7;color:#451a03;padding:0.6em 1em">` +
      `<strong>Simulated data.</strong> ${escapeHtml(message)}` +
      `<details><summary>Why, and how to get the real data</summary>` +
      `<pre style="white-space:pre-wrap;background:none;color:inherit">${escapeHtml(reasons)}</pre></details></div>`,
    `SIMULATED DATA. ${message}\n${reasons}`,
  );
}
