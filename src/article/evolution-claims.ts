import type { Sample } from "../backtest/rolling-window.js";
import { SAMPLES } from "./contest-tables.js";
import type { EvolutionExperiment } from "./experiments.js";
import { fixed } from "./table.js";
import {
  claim,
  isMarket,
  LEVEL,
  place,
  pValue,
  SPEED_RULE,
  speedCase,
  type Case,
  type Claim,
  type Test,
} from "./verdict.js";

/** Our reading of "a lot". */
const A_LOT = 0.5;

/** What the article says of differential evolution against greedy. Each seed gives cases of its own. */
export function evolutionClaims(experiments: readonly EvolutionExperiment[], test: Test): Claim[] {
  const trials = experiments.flatMap(({ market, k, greedy, trials }) =>
    trials.map((trial) => {
      const setting = trials.length > 1 ? `K = ${k}, seed ${trial.seed}` : `K = ${k}`;
      return { ...trial, market, k, greedy, where: (sample?: Sample) => place(market, setting, sample) };
    }),
  );
  type Trial = (typeof trials)[number];

  const inBothSamples = (check: (trial: Trial, sample: Sample) => Omit<Case, "where">): Case[] =>
    trials.flatMap((trial) => SAMPLES.map((sample) => ({ where: trial.where(sample), ...check(trial, sample) })));

  const differs = (measure: "volatility" | "excess", worse: (trial: Trial, sample: Sample) => boolean): Case[] =>
    inBothSamples((trial, sample) => {
      const {
        difference,
        [test]: { p },
      } = trial.comparison[sample][measure];
      return {
        finding: `DE − greedy = ${fixed(100 * difference, 2)}%, ${pValue(p)}`,
        agrees: worse(trial, sample) ? p < LEVEL && difference > 0 : p >= LEVEL,
      };
    });

  return [
    claim(
      "evolution-volatility",
      "DE and greedy differ significantly in volatility only on Nikkei in sample.",
      "DE's volatility is significantly higher on Nikkei 225 in sample, and differs significantly nowhere else.",
      differs("volatility", ({ market }, sample) => isMarket(market, "nikkei225") && sample === "inSample"),
    ),
    claim(
      "evolution-excess",
      "DE and greedy never differ significantly in excess return.",
      "The difference is not significant.",
      differs("excess", () => false),
    ),
    claim(
      "evolution-correlation",
      "Greedy tends to correlate less with the index than DE in sample, and more out of sample.",
      "Greedy's mean correlation is lower in sample, or higher out of sample.",
      inBothSamples((trial, sample) => {
        const [evolution, greedy] = [trial.evolution, trial.greedy].map((run) => run.summary[sample].correlation);
        const finding = `greedy ${fixed(greedy, 4)}, DE ${fixed(evolution, 4)}`;
        return { finding, agrees: sample === "inSample" ? greedy < evolution : greedy > evolution };
      }),
    ),
    claim(
      "evolution-holdings-overlap",
      "The holdings of DE and greedy overlap a lot.",
      `On average they share at least ${100 * A_LOT}% of their assets.`,
      trials.map(({ where, comparison: { overlap }, k, market }) => ({
        where: where(),
        finding: `${fixed(100 * overlap.meanShare, 0)}% shared; chance gives ${fixed((100 * k) / market.assets.length, 0)}%`,
        agrees: overlap.meanShare >= A_LOT,
      })),
    ),
    claim(
      "short-sales",
      "Short sales appear only at K = 20.",
      "Neither algorithm sells short in any window when K is below 20.",
      trials.map(
        ({
          where,
          comparison: {
            shortPositions: { a, b },
            overlap,
          },
          k,
        }) => ({
          where: where(),
          finding: `DE is short in ${a.windows} of ${overlap.shared.length} windows, greedy in ${b.windows}`,
          agrees: k >= 20 || a.windows + b.windows === 0,
        }),
      ),
    ),
    claim(
      "greedy-faster-than-evolution",
      "Greedy is faster than DE by orders of magnitude.",
      SPEED_RULE,
      trials.map(({ where, evolution, greedy }) => speedCase(where(), evolution.seconds, greedy.seconds)),
      true,
    ),
  ];
}
