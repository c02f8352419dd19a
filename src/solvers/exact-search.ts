import { requireOptions, shown } from "../checks.js";
import type { Market } from "../market/market.js";
import { createRandom } from "../random.js";
import { branchAndBound, relaxedError } from "./search/branch-and-bound.js";
import { CONSTRAINT_NAMES, limitsOf, unmetLimits, type Constraints } from "./constraints.js";
import { sampleGram } from "./algebra/gram.js";
import { sparsePortfolio, type Portfolio } from "./portfolio.js";
import { tabuSearch } from "./search/tabu-search.js";

export interface ExactOptions extends Constraints {
  /** The most assets that may be held. */
  readonly k: number;
  /** Default: 10,000. Infinity runs to the proof. */
  readonly timeLimitMs?: number;
}

export interface ExactPortfolio extends Portfolio {
  /** True only if the search finished, so that no portfolio within the constraints has a lower error. */
  readonly proven: boolean;
  /** No such portfolio has a mean squared error below this. When proven, it is the portfolio's own. */
  readonly lowerBound: number;
}

/**
 * The best portfolio of at most k assets, by branch and bound. At its time limit it returns the best found so far.
 * @example exactSearch(market, { k: 5, timeLimitMs: 2000 }).proven
 */
export function exactSearch(market: Market, options: ExactOptions): ExactPortfolio {
  requireOptions("exactSearch", options, ["k", "timeLimitMs", ...CONSTRAINT_NAMES]);
  const limits = limitsOf(market, options.k, options);
  const { timeLimitMs = 10_000 } = options;
  if (typeof timeLimitMs !== "number" || !(timeLimitMs >= 0)) {
    throw new RangeError(`timeLimitMs must be a number of 0 or more, but is ${shown(timeLimitMs)}.`);
  }
  const deadline = performance.now() + timeLimitMs;
  const mustStop = (): boolean => performance.now() >= deadline;

  const gram = sampleGram(market);
  // The better the first portfolio, the more the bounds cut.
  const effort = { random: createRandom(1), mustStop };
  const incumbent = tabuSearch(gram, limits, effort);
  const { best, complete } =
    limits.maxTrades < Infinity
      ? { best: incumbent, complete: false }
      : branchAndBound(gram, limits, incumbent, mustStop);
  if (best.violation > 0) throw unmetLimits(limits, complete);
  const portfolio = sparsePortfolio(market, best.assets, best.weights);
  if (complete) return { ...portfolio, proven: true, lowerBound: portfolio.meanSquaredError };

  const bound = (relaxedError(gram, limits, limits.included, limits.optional) - gram.resolution) / market.returns.rows;
  return { ...portfolio, proven: false, lowerBound: Math.max(0, Math.min(bound, portfolio.meanSquaredError)) };
}
