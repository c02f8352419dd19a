import { compare, type Comparison } from "../backtest/compare.js";
import { rollingWindow, type Backtest, type Strategy, type WindowOptions } from "../backtest/rolling-window.js";
import { summarize, type Summary } from "../backtest/summarize.js";
import type { Market } from "../market/market.js";
import type { Seed } from "../random.js";
import { differentialEvolution, evolutionEffort } from "../solvers/differential-evolution.js";
import { greedy } from "../solvers/greedy.js";
import { lasso } from "../solvers/lasso.js";
import { ARTICLE } from "./printed.js";

/** One algorithm in all the windows of one market. */
export interface Run {
  readonly backtest: Backtest;
  readonly summary: Summary;
  /** Measured: the time spent in the solver. Greedy and the LASSO get the best of three tries in each window. */
  readonly seconds: number;
}

/** A block of Tables 2–4. Greedy holds as many assets as the LASSO does in each window. */
export interface LassoExperiment {
  readonly market: Market;
  /** δ on the article's scale. */
  readonly printedDelta: number;
  /** δ as `lasso` got it. */
  readonly delta: number;
  readonly lasso: Run;
  readonly greedy: Run;
  /** LASSO minus greedy. */
  readonly comparison: Comparison;
}

/** A block of Tables 5–7. */
export interface EvolutionExperiment {
  readonly market: Market;
  readonly k: number;
  readonly population: number;
  readonly generations: number;
  readonly greedy: Run;
  /** One for each seed. The comparison is evolution minus greedy. */
  readonly trials: readonly { readonly seed: Seed; readonly evolution: Run; readonly comparison: Comparison }[];
}

export function lassoVersusGreedy(
  market: Market,
  printedDelta: number,
  deltaFactor: number,
  windows: WindowOptions,
): LassoExperiment {
  // δ bounds a sum over the training periods, so the same strictness per period needs δ ∝ √train.
  const delta = printedDelta * deltaFactor * Math.sqrt((windows.train ?? ARTICLE.train) / ARTICLE.train);
  const lassoRun = run(market, (train) => lasso(train, { delta }), windows);
  const sizes = holdingCounts(lassoRun);
  const greedyRun = run(market, (train, window) => greedy(train, { k: sizes[window] }), windows);
  const comparison = compare(lassoRun.backtest, greedyRun.backtest);
  return { market, printedDelta, delta, lasso: lassoRun, greedy: greedyRun, comparison };
}

export function evolutionVersusGreedy(
  market: Market,
  k: number,
  seeds: readonly Seed[],
  weights: "refit" | "rescale",
  windows: WindowOptions,
): EvolutionExperiment {
  const greedyRun = run(market, (train) => greedy(train, { k }), windows);
  const trials = seeds.map((seed) => {
    // Each window has a stream of its own, so that their luck is independent.
    const strategy: Strategy = (train, window) =>
      differentialEvolution(train, { k, seed: `${seed}/${window}`, weights });
    const evolution = run(market, strategy, windows, 1);
    return { seed, evolution, comparison: compare(evolution.backtest, greedyRun.backtest) };
  });
  return { market, k, ...evolutionEffort(market), greedy: greedyRun, trials };
}

export function holdingCounts({ backtest }: Run): number[] {
  return backtest.windows.map(({ portfolio }) => portfolio.holdings.length);
}

/** A quick solver is timed several times, or compilation and other processes would swamp its time. */
function run(market: Market, strategy: Strategy, windows: WindowOptions, tries = 3): Run {
  let seconds = 0;
  const timed: Strategy = (train, window) => {
    const attempts = Array.from({ length: tries }, () => {
      const start = performance.now();
      return { portfolio: strategy(train, window), milliseconds: performance.now() - start };
    });
    seconds += Math.min(...attempts.map(({ milliseconds }) => milliseconds)) / 1000;
    return attempts[0].portfolio;
  };
  const backtest = rollingWindow(market, timed, windows);
  return { backtest, summary: summarize(backtest), seconds };
}
