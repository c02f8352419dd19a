import fc from "fast-check";
import { createMarket, type Market } from "../market/market.js";
import { simulateMarket } from "../market/simulate.js";

/** Options for fc.assert: the same cases in every run. */
export const SEEDED = { seed: 2018, numRuns: 100 };

/** A market from one series for each asset. */
export function marketOfColumns(columns: ArrayLike<number>[], index: ArrayLike<number>) {
  return createMarket({ index, returns: Array.from(index, (_, t) => columns.map((column) => column[t])) });
}

export function columnsOf(market: Market) {
  return market.returns.transpose().to2DArray();
}

/** The market with more assets after its own. */
export function withAssets(market: Market, ...extra: ArrayLike<number>[]) {
  return marketOfColumns([...columnsOf(market), ...extra], market.index);
}

function simulated(assets: [number, number], periods: [number, number]) {
  const between = ([min, max]: [number, number]) => fc.integer({ min, max });
  return fc.record({ assets: between(assets), periods: between(periods), seed: fc.nat() }).map(simulateMarket);
}

/** More periods than assets, and no ties: every problem has one answer. */
export const regularMarkets = simulated([2, 12], [20, 40]);

/** More assets than periods. */
export const wideMarkets = simulated([10, 30], [2, 8]);

/** Returns in whole percent from −2 to 2, so that exact ties and dependent assets abound. */
export const tiedMarkets = fc.tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 7 })).chain(([n, m]) => {
  const percent = fc.noBias(fc.integer({ min: -2, max: 2 })).map((value) => value / 100);
  const series = fc.array(percent, { minLength: m, maxLength: m });
  return fc.tuple(fc.array(series, { minLength: n, maxLength: n }), series).map((both) => marketOfColumns(...both));
});

/** Series that make a naive solver singular, each built from the market that it joins. */
export const ODD_ASSETS = {
  "a duplicate": (market: Market) => market.returns.getColumn(0),
  "a constant asset": (market: Market) => Array.from(market.index, () => 0.001),
  "an asset that never moves": (market: Market) => Array.from(market.index, () => 0),
  "an asset equal to the index": (market: Market) => Array.from(market.index),
  "a mix of two assets": (market: Market) => market.returns.to2DArray().map(([a, b]) => (a + b) / 2),
  "a long-short mix of two assets": (market: Market) => market.returns.to2DArray().map(([a, b]) => 2 * a - b),
};

/** A regular or wide market with some of ODD_ASSETS added. */
export const oddMarkets = fc
  .tuple(
    fc.oneof(regularMarkets, wideMarkets),
    fc.array(fc.constantFrom(...Object.values(ODD_ASSETS)), { minLength: 1, maxLength: 4 }),
  )
  .map(([market, makers]) => withAssets(market, ...makers.map((make) => make(market))));

export const MARKET_KINDS = [
  ["regular markets", regularMarkets],
  ["markets with more assets than periods", wideMarkets],
  ["markets full of ties", tiedMarkets],
  ["markets with duplicate, constant and index-equal assets", oddMarkets],
] as const;
