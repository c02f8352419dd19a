import { requireOptions, requirePositive, requireWhole, shown } from "../checks.js";
import type { Market } from "../market/market.js";
import { heldAssets, portfolioReturns, requireWeights, type Portfolio } from "../solvers/portfolio.js";
import { dot } from "../solvers/vectors.js";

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
 * A portfolio as whole shares. Each position is rounded down, then up where that is nearer and the cash allows.
 * @example wholeShares(market, portfolio, { budget: 100_000, prices: lastPrices }).positions
 */
export function wholeShares(market: Market, portfolio: Portfolio, options: ShareOptions): ShareOrder {
  requireOptions("wholeShares", options, ["budget", "prices", "lot"]);
  const { budget, prices, lot = 1 } = options;
  const targets = portfolio.weights;
  requireWeights("portfolio.weights", market, targets);
  requirePositive("budget", budget);
  requireWhole("lot", lot, 1);
  if (prices?.length !== targets.length) {
    throw new RangeError(
      `prices has length ${prices?.length ?? 0}, but the market has ${targets.length} assets. Give one price for each.`,
    );
  }
  const held = heldAssets(targets).sort((a, b) => targets[b] - targets[a]);
  for (const asset of held) requirePositive(`The price of ${shown(market.assets[asset])}`, prices[asset]);

  // Weights sum to 1 only up to rounding, which must not overdraw a large budget.
  const spendable =
    budget /
    Math.max(
      1,
      held.reduce((total, asset) => total + targets[asset], 0),
    );
  const lines = held.map((asset) => {
    const lotPrice = lot * prices[asset];
    const wanted = (targets[asset] * spendable) / lotPrice;
    const lots = Math.floor(wanted);
    return { asset, lotPrice, lots, gain: lotPrice ** 2 * (2 * (wanted - lots) - 1) };
  });
  let cash = lines.reduce((left, { lots, lotPrice }) => left - lots * lotPrice, budget);
  for (const line of [...lines].sort((a, b) => b.gain - a.gain)) {
    if (line.gain <= 0 || line.lotPrice > cash + 1e-14 * budget) continue;
    line.lots++;
    cash -= line.lotPrice;
  }
  if (lines.every(({ lots }) => lots === 0)) {
    throw new RangeError(`A budget of ${budget} rounds every holding to no shares at all. Raise budget.`);
  }

  const weights = new Float64Array(targets.length);
  const positions = lines.map(({ asset, lots, lotPrice }) => {
    const value = lots * lotPrice;
    const weight = (weights[asset] = value / budget);
    return {
      asset: market.assets[asset],
      shares: lots * lot,
      price: prices[asset],
      value,
      weight,
      target: targets[asset],
    };
  });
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
