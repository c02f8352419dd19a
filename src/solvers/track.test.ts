import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createMarket, greedy, mean, rollingWindow, simulateMarket, sliceMarket, summarize, track } from "../index.js";
import { bruteForce, constrainedProblems, expectFeasible, smallMarkets } from "../testing/brute-force.js";
import { MARKET_KINDS, SEEDED, withAssets } from "../testing/markets.js";
import { l1Norm, largestGap, total } from "../testing/optimality.js";
import { hasData, realMarket, REFERENCE_MARKETS } from "../testing/reference.js";

const market = simulateMarket({ assets: 40, periods: 200, seed: 1 });
const train = sliceMarket(market, 0, 100);

/** An index of all the assets, and its weights after the last period. */
function indexOf({ returns }, drifts) {
  let weights = Array.from(
    { length: returns.columns },
    (_, j) => ((j + 1) / ((returns.columns + 1) * returns.columns)) * 2,
  );
  const index = returns.to2DArray().map((row) => {
    const gain = total(row.map((value, j) => value * weights[j]));
    if (drifts) weights = weights.map((weight, j) => (weight * (1 + row[j])) / (1 + gain));
    return gain;
  });
  return { market: createMarket({ returns, index }), weights };
}

function volatilityOverGreedy(markets) {
  const volatility = (on, solve, k) =>
    summarize(rollingWindow(on, (rows) => solve(rows, { k }))).outOfSample.volatilityMean;
  const ratios = markets.flatMap((on) => [5, 10, 20].map((k) => volatility(on, track, k) / volatility(on, greedy, k)));
  return Math.exp(mean(ratios.map(Math.log)));
}

describe("track", () => {
  it.each(MARKET_KINDS)("gives a portfolio of at most k assets on %s", (_, markets) => {
    const property = fc.property(markets, fc.nat(), (on, draw) => {
      const k = 1 + (draw % on.assets.length);
      const portfolio = track(on, { k });
      expectFeasible(portfolio, { k });
      expect(total(portfolio.indexWeights)).toBeCloseTo(1, 9);
    });
    fc.assert(property, SEEDED);
  });

  it("meets any feasible constraints, also under a turnover penalty", () => {
    const property = fc.property(constrainedProblems(smallMarkets(5)), ([on, problem]) => {
      fc.pre(bruteForce(on, problem) < Infinity);
      expectFeasible(track(on, problem), problem);
      expectFeasible(track(on, { ...problem, current: greedy(on, { k: 1 }).weights, turnoverPenalty: 5 }), problem);
    });
    fc.assert(property, SEEDED);
  });

  it.each([true, false])("estimates today's weights of an index whose weights drift: %s", (drifts) => {
    const truth = indexOf(train, drifts);
    const estimate = track(truth.market, { k: 5 }).indexWeights;
    expect(l1Norm(estimate.map((weight, j) => weight - truth.weights[j]))).toBeLessThan(0.05);
  });

  it.each([true, false])("holds the index itself when told its weights and k = n; they drift: %s", (drifts) => {
    const truth = indexOf(train, drifts);
    expect(largestGap(track(truth.market, { k: 40, indexWeights: truth.weights }).weights, truth.weights)).toBeLessThan(
      1e-8,
    );
  });

  it("holds only an asset that equals the index", () => {
    expect(track(withAssets(train, train.index), { k: 5 }).holdings).toEqual([{ asset: "S41", weight: 1 }]);
  });

  it.each([-1, -0.9999, 946])("copes with one return of %d", (wild) => {
    const returns = train.returns.clone().set(50, 3, wild);
    const { meanSquaredError } = track(createMarket({ returns, index: train.index }), { k: 10 });
    expect(meanSquaredError).toBeLessThan(1.5 * track(train, { k: 10, exclude: [3] }).meanSquaredError);
  });

  it("trades less as the penalty rises, and not at all in the limit", () => {
    const current = greedy(train, { k: 8 }).weights;
    const later = sliceMarket(market, 100, 200);
    const traded = [0, 1, 1e6].map((turnoverPenalty) =>
      l1Norm(track(later, { k: 8, current, turnoverPenalty }).weights.map((weight, j) => weight - current[j])),
    );
    expect(traded[1]).toBeLessThan(traded[0] / 2);
    expect(traded[2]).toBeLessThan(1e-4);
    expect(track(later, { k: 8, current, turnoverPenalty: 0 }).weights).toEqual(track(later, { k: 8 }).weights);
  });

  it("sees training rows only, and leaves them as they were", () => {
    const changed = createMarket({ returns: market.returns.clone().mulRow(150, 3), index: market.index });
    const before = changed.returns.to2DArray();
    const weightsOf = (on) =>
      rollingWindow(on, (rows) => track(rows, { k: 5 })).windows.map((w) => w.portfolio.weights);
    expect(weightsOf(changed).slice(0, 6)).toEqual(weightsOf(market).slice(0, 6));
    track(changed, { k: 5 });
    expect(changed.returns.to2DArray()).toEqual(before);
  });

  it.each([
    [{ indexWeights: [0.5, 0.5] }, /indexWeights has length 2, but the market has 40 assets/],
    [{ indexWeights: Array(40).fill(2.5) }, /indexWeights must sum to 1, but the sum is 100/],
    [{ current: Array(40).fill(NaN) }, /current\[0\] is NaN/],
    [{ turnoverPenalty: -1 }, /turnoverPenalty must be/],
  ])("names a bad option (%#)", (options, message) => {
    expect(() => track(train, { k: 5, ...options })).toThrow(message);
  });

  it.skipIf(!hasData(...REFERENCE_MARKETS))("has at most 0.89 of greedy's volatility out of sample", async () => {
    expect(volatilityOverGreedy(await Promise.all(REFERENCE_MARKETS.map(realMarket)))).toBeLessThanOrEqual(0.89);
  });

  it.skipIf(!hasData("sp500"))("does so too on S&P 500, which had no part in choosing its defaults", async () => {
    expect(volatilityOverGreedy([await realMarket("sp500")])).toBeLessThanOrEqual(0.89);
  });
});
