import { createMarket, type Market } from "index-tracking";
import { Matrix } from "ml-matrix";

/**
 * A market small enough to type in, from returns in percent.
 * @example toyMarket({ A: [4, -2, 1], B: [0, -4, 5] }, [2.4, -2.8, 2.6])
 */
export function toyMarket(stocks: Record<string, number[]>, index: number[]): Market {
  return createMarket({
    name: "the toy market",
    assets: Object.keys(stocks),
    returns: new Matrix(Object.values(stocks)).transpose().div(100),
    index: index.map((value) => value / 100),
  });
}

/** The market with only these stocks, given by position. They keep their names. */
export function onlyStocks(market: Market, stocks: readonly number[]): Market {
  return { ...market, assets: namesOf(market, stocks), returns: market.returns.subMatrixColumn([...stocks]) };
}

export function namesOf({ assets }: Market, stocks: readonly number[]): string[] {
  return stocks.map((stock) => assets[stock]);
}
