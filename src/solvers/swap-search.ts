import { requireOptions, requireWhole } from "../checks.js";
import type { Market } from "../market/market.js";
import { createRandom, type Seed } from "../random.js";
import { CONSTRAINT_NAMES, limitsOf, unmetLimits, type Constraints } from "./constraints.js";
import { sampleGram } from "./algebra/gram.js";
import { sparsePortfolio, type Portfolio } from "./portfolio.js";
import { tabuSearch } from "./search/tabu-search.js";

export interface SwapOptions extends Constraints {
  /** The most assets that may be held. */
  readonly k: number;
  /** Default: 1. */
  readonly seed?: Seed;
  /** How many swaps the tabu search makes. With 0, it only goes downhill from greedy. */
  readonly moves?: number;
}

export const SWAP_OPTION_NAMES = ["k", "seed", "moves", ...CONSTRAINT_NAMES];

/**
 * Greedy, improved by a tabu search over swaps. The same seed gives the same portfolio.
 * @example swapSearch(market, { k: 10, longOnly: true, maxWeight: 0.2 }).holdings
 */
export function swapSearch(market: Market, options: SwapOptions): Portfolio {
  requireOptions("swapSearch", options, SWAP_OPTION_NAMES);
  const limits = limitsOf(market, options.k, options);
  const { seed = 1, moves } = options;
  if (moves !== undefined) requireWhole("moves", moves, 0);
  const found = tabuSearch(sampleGram(market), limits, { moves, random: createRandom(seed) });
  if (found.violation > 0) throw unmetLimits(limits, false);
  return sparsePortfolio(market, found.assets, found.weights);
}
