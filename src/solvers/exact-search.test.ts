import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createRandom } from "../random.js";
import { exactSearch, l1Path, simulateMarket, sliceMarket } from "../index.js";
import {
  bruteForce,
  constrainedProblems,
  expectFeasible,
  expectSameError,
  smallMarkets,
} from "../testing/brute-force.js";
import { SEEDED } from "../testing/markets.js";
import { EXPECTED, hasData, realMarket } from "../testing/reference.js";
import { limitsOf } from "./constraints.js";
import { sampleGram } from "./algebra/gram.js";
import { branchAndBound } from "./search/branch-and-bound.js";
import { solveWithin } from "./search/within-limits.js";
import { WeightSolver } from "./algebra/weight-solver.js";

const unconstrained = smallMarkets(9).chain((market) =>
  fc.tuple(fc.constant(market), fc.record({ k: fc.noBias(fc.integer({ min: 1, max: market.assets.length })) })),
);

/** The swap search nearly always finds a small problem's optimum, which would hide a wrong bound. So start badly. */
function errorFromPoorStart(market, problem) {
  const [gram, limits, random] = [sampleGram(market), limitsOf(market, problem.k, problem), createRandom(1)];
  const start = new Set(limits.included);
  while (start.size < limits.fewest) start.add(limits.allowed[random.below(limits.allowed.length)]);
  const { best, complete } = branchAndBound(
    gram,
    limits,
    solveWithin(new WeightSolver(gram), limits, [...start]),
    () => false,
  );
  expect(complete).toBe(true);
  return best.error / market.returns.rows;
}

describe("exactSearch", () => {
  it.each([
    ["without constraints", unconstrained],
    ["with constraints", constrainedProblems(smallMarkets(7))],
  ])("proves the optimum that brute force finds, or refuses where there is none, %s", (_, problems) => {
    const property = fc.property(problems, ([market, problem]) => {
      const least = bruteForce(market, problem);
      if (least === Infinity) return void expect(() => exactSearch(market, problem)).toThrow(/cannot be met/);
      const portfolio = exactSearch(market, { ...problem, timeLimitMs: Infinity });
      expectFeasible(portfolio, problem);
      expectSameError(portfolio.meanSquaredError, least);
      expectSameError(errorFromPoorStart(market, problem), least);
      expect(portfolio).toMatchObject({ proven: true, lowerBound: portfolio.meanSquaredError });
    });
    fc.assert(property, { ...SEEDED, numRuns: 300 });
  });

  it("with no time returns a feasible portfolio and a true lower bound, and proves only what is optimal", () => {
    const property = fc.property(constrainedProblems(smallMarkets(6)), ([market, problem]) => {
      const least = bruteForce(market, problem);
      fc.pre(least < Infinity);
      const portfolio = exactSearch(market, { ...problem, timeLimitMs: 0 });
      expectFeasible(portfolio, problem);
      expect(portfolio.lowerBound).toBeLessThanOrEqual(least + 1e-13);
      if (portfolio.proven) expectSameError(portfolio.meanSquaredError, least);
    });
    fc.assert(property, SEEDED);
  });

  it("stops on a problem that it cannot finish, with a bound above 0 where there are more periods than assets", () => {
    const market = simulateMarket({ assets: 120, periods: 200, seed: 1 });
    const { proven, lowerBound, meanSquaredError } = exactSearch(market, { k: 25, timeLimitMs: 100 });
    expect(proven).toBe(false);
    expect(lowerBound).toBeGreaterThan(0);
    expect(lowerBound).toBeLessThan(meanSquaredError);
  });

  it("proves at once a long-only optimum that k does not limit, among more assets than periods", () => {
    const market = simulateMarket({ assets: 100, periods: 90, seed: 1 });
    const portfolio = exactSearch(market, { k: 95, longOnly: true, timeLimitMs: Infinity });
    expect(portfolio.proven).toBe(true);
    expectSameError(portfolio.meanSquaredError, l1Path(market)[0].meanSquaredError);
  });

  it.each([-1, NaN, "5"])("refuses the time limit %s", (timeLimitMs) => {
    const market = simulateMarket({ assets: 4, periods: 9, seed: 1 });
    expect(() => exactSearch(market, { k: 2, timeLimitMs })).toThrow(/timeLimitMs must be a number of 0 or more/);
  });
});

describe.skipIf(!hasData("hang-seng", "sp100"))("exactSearch on the real markets", () => {
  it.each([
    ["hang-seng", 5, 1],
    ["hang-seng", 10, 1],
    ["hang-seng", 20, 1],
    ["sp100", 5, 9],
  ])("proves the reference's optimum on %s at K = %i, in one window of every %i", async (name, k, every) => {
    const market = await realMarket(name);
    const { meanSquaredError } = EXPECTED[name].best.find((entry) => entry.k === k);
    for (let window = 0; window < 19; window += every) {
      const train = sliceMarket(market, 10 * window, 10 * window + 100);
      const portfolio = exactSearch(train, { k, timeLimitMs: Infinity });
      expect(portfolio.proven).toBe(true);
      expectSameError(portfolio.meanSquaredError, meanSquaredError[window]);
      if (name === "hang-seng") expectSameError(errorFromPoorStart(train, { k }), meanSquaredError[window]);
    }
  });

  it("gives the known long-only optima on Hang Seng's first 145 weeks", async () => {
    const market = sliceMarket(await realMarket("hang-seng"), 0, 145);
    const errors = [5, 6, 7, 8, 9, 10].map((k) => exactSearch(market, { k, longOnly: true }).meanSquaredError);
    expect(errors.map((error) => +(1e5 * error).toFixed(4))).toEqual([4.1349, 3.0316, 2.372, 1.907, 1.6219, 1.3462]);
  });
});
