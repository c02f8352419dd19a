import { windowCount, type OnProgress } from "../backtest/rolling-window.js";
import { requireOptions, requirePositive } from "../checks.js";
import type { Market } from "../market/market.js";
import { createRandom, type Seed } from "../random.js";
import { contestTables } from "./contest-tables.js";
import { evolutionContest, lassoContest } from "./contest.js";
import {
  evolutionVersusGreedy,
  lassoVersusGreedy,
  type EvolutionExperiment,
  type LassoExperiment,
} from "./experiments.js";
import { marketTable } from "./market-table.js";
import { ARTICLE, FITTED_DELTA_FACTOR } from "./printed.js";
import { scorecardOf, type Scorecard } from "./scorecard.js";
import type { Table } from "../tables/table.js";

/** Every default is the article's. */
export interface ReplicationOptions {
  /** δ on the article's scale, for Tables 2–4. An empty list skips those tables. */
  readonly deltas?: readonly number[];
  /** What δ is multiplied by. Default: the fitted 0.64. Pass 1 for δ as printed. */
  readonly deltaFactor?: number;
  /** K for Tables 5–7. An empty list skips those tables. */
  readonly ks?: readonly number[];
  /** Differential evolution runs once for each, and the tables show the mean. Default: [1]. */
  readonly seeds?: readonly Seed[];
  readonly weights?: "refit" | "rescale";
  readonly train?: number;
  readonly hold?: number;
  readonly onProgress?: OnProgress;
}

export interface Replication {
  readonly markets: readonly Market[];
  readonly lasso: readonly LassoExperiment[];
  readonly evolution: readonly EvolutionExperiment[];
  /** Tables 1–7 in order, less any that were skipped. */
  readonly tables: readonly Table[];
  readonly scorecard: Scorecard;
}

/**
 * The article's experiments on any markets. It is synchronous, so a notebook can interrupt it.
 * @example replicate([market], { ks: [10], deltas: [] }).tables
 */
export function replicate(markets: readonly Market[], options: ReplicationOptions = {}): Replication {
  requireOptions("replicate", options, [
    "deltas",
    "deltaFactor",
    "ks",
    "seeds",
    "weights",
    "train",
    "hold",
    "onProgress",
  ]);
  const { deltas = ARTICLE.deltas, deltaFactor = FITTED_DELTA_FACTOR, ks = ARTICLE.ks, seeds = [1] } = options;
  const { weights = "refit", train = ARTICLE.train, hold = ARTICLE.hold, onProgress } = options;
  for (const [name, list] of Object.entries({ markets, deltas, ks, seeds })) {
    if (!Array.isArray(list)) throw new TypeError(`${name} must be an array, even of one.`);
    if (new Set<unknown>(list).size < list.length) throw new RangeError(`${name} has an entry twice. Remove one.`);
  }
  if (seeds.length === 0) throw new RangeError("seeds is empty. Give at least one, such as [1].");
  seeds.forEach(createRandom);
  deltas.forEach((delta, at) => requirePositive(`deltas[${at}]`, delta));
  requirePositive("deltaFactor", deltaFactor);

  const runs = 2 * deltas.length + (1 + seeds.length) * ks.length;
  const total = markets.reduce((count, market) => count + runs * windowCount(market, train, hold), 0);
  let done = 0;
  const windows = { train, hold, onProgress: () => onProgress?.(++done, total) };
  const lasso = markets.flatMap((market) =>
    deltas.map((delta) => lassoVersusGreedy(market, delta, deltaFactor, windows)),
  );
  const evolution = markets.flatMap((market) =>
    ks.map((k) => evolutionVersusGreedy(market, k, seeds, weights, windows)),
  );
  const tables = [
    marketTable(markets),
    ...contestTables(lasso.map(lassoContest), 2, "LASSO"),
    ...contestTables(evolution.map(evolutionContest), 5, "Differential evolution"),
  ];
  return { markets, lasso, evolution, tables, scorecard: scorecardOf(tables) };
}
