export { createMarket, sliceMarket, type Market, type MarketInput } from "./market/market.js";
export type { ByAsset } from "./market/by-asset.js";
export { listSeries, readMarket, type FileInput } from "./platform/read.js";
export type { ReadOptions, ReadResult } from "./files/read-market.js";
export { readHoldings, type Holdings, type HoldingsOptions } from "./platform/read-holdings.js";
export { simulateMarket, type SimulationOptions } from "./market/simulate.js";
export { portfolioOf, portfolioReturns, type Holding, type Portfolio } from "./solvers/portfolio.js";
export type { Seed } from "./random.js";
export { OR_LIBRARY, parseOrLibrary, type OrLibraryEntry, type OrLibraryName } from "./market/or-library.js";
export { DataUnavailableError, loadOrLibrary, type LoadOptions } from "./platform/load-or-library.js";

export { equalWeight } from "./solvers/equal-weight.js";
export { leastSquares } from "./solvers/least-squares.js";
export { ridge } from "./solvers/ridge.js";
export { l1Path, l1Penalty, minimumL1, type L1Portfolio, type MinimumL1Portfolio } from "./solvers/l1.js";
export { greedy, type GreedyPortfolio } from "./solvers/greedy.js";
export { lasso, type LassoOptions, type LassoPortfolio } from "./solvers/lasso.js";
export {
  differentialEvolution,
  type EvolutionOptions,
  type EvolutionPortfolio,
} from "./solvers/differential-evolution.js";
export type { Constraints, Group } from "./solvers/constraints.js";
export { exactSearch, type ExactOptions, type ExactPortfolio } from "./solvers/exact-search.js";
export { track, type TrackOptions, type TrackPortfolio } from "./solvers/track.js";
export { swapSearch, type Measure, type SwapOptions } from "./solvers/swap-search.js";

export { excessReturns, pooledReturns, rollingWindow } from "./backtest/rolling-window.js";
export type {
  Backtest,
  OnProgress,
  Returns,
  Sample,
  Strategy,
  WindowOptions,
  WindowResult,
} from "./backtest/rolling-window.js";
export {
  annualize,
  byWindow,
  summarize,
  type AnnualSummary,
  type SampleSummary,
  type Summary,
} from "./backtest/summarize.js";
export { backtestInParallel, solveInParallel, type BacktestJob, type SolveJob } from "./platform/in-parallel.js";
export type { PoolOptions } from "./platform/pool/pool.js";
export { recentWindows } from "./backtest/recent-windows.js";
export { compare, type Comparison } from "./backtest/compare.js";
export { compareDominance, stochasticDominance, type Dominance, type Dominant } from "./backtest/dominance.js";
export { stars, tTests, type Difference, type TTest } from "./backtest/t-test.js";
export { correlation, describe, mean, quantile, standardDeviation, type Description } from "./backtest/statistics.js";

export { ARTICLE, PRINTED, printedFor } from "./article/printed.js";
export {
  FITTED_DELTA_FACTOR,
  FITTED_MARKET,
  FITTED_SMOOTHING,
  UNSMOOTHED_DELTA_FACTOR,
} from "./article/lasso-model.js";
export { replicateArticle, replicateInParallel } from "./platform/replicate-article.js";
export { onlySeed, replicate, type Replication, type ReplicationOptions } from "./article/replicate.js";
export type { SeedSpread, SpreadFigure } from "./article/seed-spread.js";
export type { EvolutionExperiment, LassoExperiment, Run } from "./article/experiments.js";
export { marketTable } from "./article/market-table.js";
export type { Scorecard } from "./article/scorecard.js";
export { judgeClaims } from "./article/claims.js";
export type { Case, Claim, Verdict } from "./article/verdict.js";
export type { Agreement, Basis, Cell, Figure, Table } from "./tables/table.js";
export { isFigure } from "./tables/table.js";
export { AGREEMENT_RULE } from "./article/figure.js";

export { backtestTable, holdingsTable, sharesTable, tradesTable, weightsTable } from "./tables/result-tables.js";
export { cellText, repeatsLabel, spansOf } from "./tables/grid.js";
export { toCsv } from "./tables/csv.js";
export { toLatex } from "./tables/latex.js";
export { toMarkdown } from "./tables/markdown.js";
export { toText } from "./tables/text.js";
export { wholeShares, type Position, type ShareOptions, type ShareOrder } from "./fund/whole-shares.js";
export { rebalance, type Rebalance, type RebalanceOptions, type Trade } from "./fund/rebalance.js";
export { portfolioHeld } from "./fund/stocks.js";
export { sectorGroups, type SectorGroup } from "./fund/sector-groups.js";
