import { describe } from "../backtest/statistics.js";
import { requireOneOf, requireOptions } from "../checks.js";
import { evolutionClaims } from "./evolution-claims.js";
import { lassoClaims } from "./lasso-claims.js";
import type { Replication } from "./replicate.js";
import { fixed } from "./table.js";
import { claim, place, type Claim, type Test } from "./verdict.js";

/** Our reading of "slight": the usual bound for moderate skewness. */
const SLIGHT = 1;

/**
 * Puts each of the article's empirical claims to the test. Significant means p < 0.05, two-sided.
 * A claim whose experiments were skipped is left out.
 * @example judgeClaims(replication, { test: "paired" }).map(({ statement, verdict }) => [statement, verdict])
 */
export function judgeClaims(
  replication: Pick<Replication, "markets" | "lasso" | "evolution">,
  options: { readonly test?: Test } = {},
): Claim[] {
  requireOptions("judgeClaims", options, ["test"]);
  const { test = "unpaired" } = options;
  requireOneOf("test", test, ["unpaired", "paired"]);
  const { markets, lasso, evolution } = replication;
  const series = [
    ...markets.map((market) => ({ where: place(market, "the index"), ...describe(market.index) })),
    ...lasso.flatMap(({ market, printedDelta, lasso, greedy }) => [
      { where: place(market, `δ = ${printedDelta}, LASSO`), ...lasso.summary },
      { where: place(market, `δ = ${printedDelta}, greedy`), ...greedy.summary },
    ]),
  ];
  return [
    ...lassoClaims(lasso, test),
    ...evolutionClaims(evolution, test),
    claim(
      "fat-tails",
      "Returns have fat tails.",
      "Kurtosis is above 3, for each series of Tables 1 and 3.",
      series.map(({ where, kurtosis }) => ({ where, finding: `kurtosis ${fixed(kurtosis, 2)}`, agrees: kurtosis > 3 })),
    ),
    claim(
      "slight-skew",
      "Returns are only slightly skewed.",
      `Skewness is within ±${SLIGHT}, for each series of Tables 1 and 3.`,
      series.map(({ where, skewness }) => ({
        where,
        finding: `skewness ${fixed(skewness, 2)}`,
        agrees: Math.abs(skewness) < SLIGHT,
      })),
    ),
  ].filter(({ cases }) => cases.length > 0);
}
