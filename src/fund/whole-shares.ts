import { requireOptions, requirePositive, requireWhole, shown } from "../checks.js";
import type { Market } from "../market/market.js";
import { heldAssets, portfolioReturns, requireWeights, type Portfolio } from "../solvers/portfolio.js";
import { dot, sum } from "../solvers/algebra/vectors.js";
import { roundLots } from "./round-lots.js";

export interface ShareOptions {
  readonly budget: number;
  /** One for each asset of the market, in the budget's currency. `readMarket` gives them as `lastPrices`. */
  readonly prices: ArrayLike<number>;
  /** Shares are bought in multiples of this. Default: 1. */
  readonly lot?: number;
}

export interface Position {
  readonly asset: string;
  /** Below 0 for a short sale; 0 if the budget does not stretch to one lot. */
  readonly shares: number;
  readonly price: number;
  readonly value: number;
  readonly weight: number;
  readonly target: number;
}

export interface ShareOrder {
  readonly budget: number;
  readonly positions: readonly Position[];
  /** Never below 0. It earns nothing. */
  readonly cash: number;
  /**
   * Root mean squared differences on this market, per year: the target weights from the index, the shares from the
   * index, and the shares from the target weights. The last is the error that rounding adds.
   */
  readonly error: { readonly target: number; readonly shares: number; readonly rounding: number };
}

/**
 * A portfolio as whole shares. Each position is rounded down or up, within the budget, to keep `error.rounding` low.
 * @example wholeShares(market, portfolio, { budget: 100_000, prices: lastPrices }).positions
 */
export function wholeShares(market: Market, portfolio: Portfolio, options: ShareOptions): ShareOrder {
  requireOptions("wholeShares", options, ["budget", "prices", "lot"]);
  const { budget, prices, lot = 1 } = options;
  const targets = portfolio?.weights;
  requireWeights("portfolio.weights", market, targets);
  requirePositive("budget", budget);
  requireWhole("lot", lot, 1);
  if (prices === undefined) {
    throw new TypeError("wholeShares needs prices, one for each asset. A file of returns gives no lastPrices.");
  }
  if (prices?.length !== targets.length) {
    throw new RangeError(
      `prices has length ${prices?.length ?? 0}, but the market has ${targets.length} assets. Give one price for each.`,
    );
  }
  const held = heldAssets(targets).sort((a, b) => targets[b] - targets[a]);
  for (const asset of held) requirePositive(`The price of ${shown(market.assets[asset])}`, prices[asset]);

  // Weights sum to 1 only up to rounding, which must not overdraw a large budget.
  const spendable = budget / Math.max(1, sum(targets));
  const lots = roundLots(
    held.map((asset) => {
      const lotPrice = lot * prices[asset];
      const gains = Float64Array.from(market.returns.getColumn(asset), (change) => lotPrice * change);
      return { wanted: (targets[asset] * spendable) / lotPrice, lotPrice, gains };
    }),
    budget,
  );
  if (lots.every((count) => count === 0)) {
    throw new RangeError(`A budget of ${budget} rounds every holding to no shares at all. Raise budget.`);
  }

  const weights = new Float64Array(targets.length);
  const positions = held.map((asset, at) => {
    const [shares, price] = [lots[at] * lot, prices[asset]];
    const value = shares * price;
    weights[asset] = value / budget;
    return { asset: market.assets[asset], shares, price, value, weight: weights[asset], target: targets[asset] };
  });
  const cash = positions.reduce((left, { value }) => left - value, budget);
  const [aimed, bought] = [portfolioReturns(market, targets), portfolioReturns(market, weights)];
  const distance = (a: Float64Array, b: Float64Array): number => {
    const gaps = a.map((value, t) => value - b[t]);
    return Math.sqrt((dot(gaps, gaps) / gaps.length) * market.periodsPerYear);
  };
  const error = {
    target: distance(aimed, market.index),
    shares: distance(bought, market.index),
    rounding: distance(bought, aimed),
  };
  return { budget, positions, cash: Math.max(0, cash), error };
}
