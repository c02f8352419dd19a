import { requireFinite, requireWhole, shown } from "../checks.js";
import { requireMarket, requireRows, rowOf, type Market } from "../market/market.js";
import { sum } from "./algebra/vectors.js";

export interface Holding {
  readonly asset: string;
  readonly weight: number;
}

export interface Portfolio {
  /** One for each asset. They sum to 1, and are exactly 0 where the asset is not held. */
  readonly weights: Float64Array;
  /** Largest weight first, so short positions come last. */
  readonly holdings: readonly Holding[];
  /** ‖I − Rx‖² / m on the market that the portfolio was fitted to. */
  readonly meanSquaredError: number;
}

/**
 * Turns weights of your own into a portfolio.
 * @example portfolioOf(market, market.assets.map((_, asset) => (asset < 2 ? 0.5 : 0)))
 */
export function portfolioOf(market: Market, weights: ArrayLike<number>): Portfolio {
  requireWeights("weights", market, weights);
  const copy = Float64Array.from(weights);
  let squares = 0;
  portfolioReturns(market, copy).forEach((value, t) => (squares += (value - market.index[t]) ** 2));
  if (!Number.isFinite(squares)) throw notFinite(market);
  const holdings = heldAssets(copy).map((asset) => ({ asset: market.assets[asset], weight: copy[asset] }));
  holdings.sort((a, b) => b.weight - a.weight);
  return { weights: copy, holdings, meanSquaredError: squares / market.returns.rows };
}

/** A solver's weight below this is the rounding of a zero. */
const ZERO_WEIGHT = 1e-12;

/** A solver's answer: the portfolio that holds `weights[i]` of `assets[i]` and nothing else. */
export function sparsePortfolio(market: Market, assets: ArrayLike<number>, weights: ArrayLike<number>): Portfolio {
  const all = new Float64Array(market.assets.length);
  for (let i = 0; i < assets.length; i++) all[assets[i]] = Math.abs(weights[i]) < ZERO_WEIGHT ? 0 : weights[i];
  return portfolioOf(market, all);
}

/** R·x for the rows from ≤ t < to: the return in each period, if the weights are restored every period. */
export function portfolioReturns(market: Market, weights: ArrayLike<number>, from = 0, to?: number): Float64Array {
  requireWeightForEach("weights", market, weights);
  to ??= market.returns.rows;
  requireRows(market, from, to);
  const held = heldAssets(weights);
  const returns = new Float64Array(to - from);
  for (let t = from; t < to; t++) {
    let total = 0;
    const row = rowOf(market, t);
    for (let i = 0; i < held.length; i++) total += row[held[i]] * weights[held[i]];
    returns[t - from] = total;
  }
  return returns;
}

export function heldAssets(weights: ArrayLike<number>): number[] {
  const held: number[] = [];
  for (let asset = 0; asset < weights.length; asset++) if (weights[asset] !== 0) held.push(asset);
  return held;
}

export function requireK(k: number, market: Market): void {
  requireMarket(market);
  requireWhole("k", k, 1, market.assets.length, "the number of assets");
}

export function requireWeights(name: string, market: Market, weights: ArrayLike<number>): void {
  requireWeightForEach(name, market, weights);
  const total = sum(weights);
  if (!(Math.abs(total - 1) <= 1e-6)) {
    throw new RangeError(`${name} must sum to 1, but the sum is ${total}. Divide each weight by the sum.`);
  }
}

function requireWeightForEach(name: string, market: Market, weights: ArrayLike<number>): void {
  requireMarket(market);
  const remedy = "Give one weight for each asset, with 0 where it is not held.";
  if (weights?.length === undefined)
    throw new TypeError(`${name} must be an array, but is ${shown(weights)}. ${remedy}`);
  if (weights.length !== market.assets.length) {
    throw new RangeError(
      `${name} has length ${weights.length}, but the market has ${market.assets.length} assets. ${remedy}`,
    );
  }
  requireFinite(name, weights);
}

/** For a market that was built by hand, or changed after createMarket checked it. */
export function notFinite(market: Market): RangeError {
  return new RangeError(
    `The market "${market.name}" has a return that is NaN, infinite or missing. Pass it to createMarket to see where.`,
  );
}
