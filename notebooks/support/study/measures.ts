import { excessReturns, mean, pooledReturns, type Backtest, type Portfolio, type Returns } from "index-tracking";
import { sum } from "./lists.js";

/** The root-mean-square error of a portfolio in the periods that it was fitted to. */
export function rmsOf({ meanSquaredError }: Pick<Portfolio, "meanSquaredError">): number {
  return Math.sqrt(meanSquaredError);
}

/** The root-mean-square error over the training periods of every window. */
export function trainingError({ windows }: Backtest): number {
  return Math.sqrt(mean(windows.map(({ portfolio }) => portfolio.meanSquaredError)));
}

/** The root-mean-square error over all the periods held. */
export function heldError(backtest: Backtest): number {
  return Math.sqrt(mean(excessReturns(pooledReturns(backtest)).map((miss) => miss ** 2)));
}

/** The number of assets held in each window. */
export function holdingCounts({ windows }: Backtest): number[] {
  return windows.map(({ portfolio }) => portfolio.holdings.length);
}

export function l1Norm(weights: ArrayLike<number>): number {
  return sum(Array.from(weights, Math.abs));
}

/** The share of the capital that is sold short, as a positive number. */
export function shortSales(weights: ArrayLike<number>): number {
  return sum(Array.from(weights, (weight) => Math.max(-weight, 0)));
}

/** What 100 is worth at the start and after each period, so there is one more value than there are returns. */
export function growth(returns: ArrayLike<number>): number[] {
  let value = 100;
  return [value, ...Array.from(returns, (change) => (value *= 1 + change))];
}

/** The portfolio's value over the index's, less 1, at the start and after each period. */
export function lead(returns: Returns): number[] {
  const index = growth(returns.index);
  return growth(returns.portfolio).map((value, t) => value / index[t] - 1);
}
