import { requireOptions, requireWhole } from "../checks.js";
import type { Market } from "../market/market.js";
import { createRandom, type Seed } from "../random.js";
import { CONSTRAINT_NAMES, limitsOf, type Constraints, type Limits } from "./constraints.js";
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
  const { seed = 1, moves = defaultMoves(limits) } = options;
  requireWhole("moves", moves, 0);
  const random = createRandom(seed);
  const gram = sampleGram(market);
  const { assets, weights } = tabuSearch(gram, limits, { moves, random });
  return sparsePortfolio(market, assets, weights);
}

/** As many as there are possible swaps, and 100 more, but capped so that a large market still answers in a second or so. */
export function defaultMoves({ allowed, most, lower, upper }: Limits): number {
  const swaps = most * (allowed.length - most);
  const pricing = allowed.length * (most + 20);
  // A floor or a cap on weights usually binds, and then each move solves several sets afresh.
  const solving = lower > 0 || upper < Infinity ? 100 * most ** 2 : 0;
  return Math.ceil(Math.min(swaps + 100, 6e7 / (pricing + solving)));
}
