import { rollingWindow, type WindowOptions } from "../backtest/rolling-window.js";
import type { Market } from "../market/market.js";
import { portfolioOf } from "../solvers/portfolio.js";

/** A backtest that holds these weights, one list for each window, in turn. */
export function backtestOf(market: Market, schedule: number[][], options: WindowOptions) {
  return rollingWindow(market, (train, window) => portfolioOf(train, schedule[window % schedule.length]), options);
}
