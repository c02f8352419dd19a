/** Constrained problems, and their answers by enumeration. It shares no code with the searches. */
import fc from "fast-check";
import { LuDecomposition, Matrix } from "ml-matrix";
import { expect } from "vitest";
import { createMarket, type Market } from "../market/market.js";
import type { Portfolio } from "../solvers/portfolio.js";
import { columnsOf, MARKET_KINDS } from "./markets.js";
import { residualNorm, total } from "./optimality.js";

export interface Problem {
  k: number;
  longOnly?: boolean;
  minWeight?: number;
  maxWeight?: number;
  include?: number[];
  exclude?: number[];
}

/** Markets of every kind, cut to their last `most` assets, where the odd ones are. */
export function smallMarkets(most: number) {
  return fc.oneof(...MARKET_KINDS.map(([, markets]) => markets)).map((market) => {
    const columns = columnsOf(market);
    const kept = columns.length > most ? [...columns.slice(0, 2), ...columns.slice(2 - most)] : columns;
    return createMarket({ index: market.index, returns: new Matrix(kept).transpose() });
  });
}

/** A market with any mix of constraints, some of which cannot be met. */
export function constrainedProblems(markets: fc.Arbitrary<Market>) {
  return markets.chain((market) => {
    const asset = fc.nat(market.assets.length - 1);
    const problem = fc.record(
      {
        k: fc.noBias(asset).map((value) => value + 1),
        longOnly: fc.boolean(),
        minWeight: fc.constantFrom(undefined, 0.05, 0.2, 0.25, 0.4),
        maxWeight: fc.constantFrom(0.2, 0.3, 1 / 3, 0.45, 0.5, 0.8, 1),
        include: fc.uniqueArray(asset, { maxLength: 2 }),
        exclude: fc.uniqueArray(asset, { maxLength: 1 }),
      },
      { requiredKeys: ["k"], noNullPrototype: true },
    );
    return fc.tuple(fc.constant(market), problem as fc.Arbitrary<Problem>);
  });
}

function floorOf({ longOnly, minWeight, include = [] }: Problem, asset: number) {
  return minWeight ?? (longOnly ? (include.includes(asset) ? 1e-4 : 0) : -Infinity);
}

/** The least mean squared error, or Infinity: each asset in turn is out, free, at its floor and at its cap. */
export function bruteForce(market: Market, problem: Problem) {
  const { k, maxWeight = Infinity, include = [], exclude = [] } = problem;
  const excess = market.returns.clone().subColumnVector(Array.from(market.index));
  const gram = excess.transpose().mmul(excess).mul(1e4);

  function errorOf(free: number[], fixed: [number, number][]) {
    const weights = Array.from(market.assets, () => 0);
    for (const [asset, weight] of fixed) weights[asset] = weight;
    if (free.length > 0) {
      const system = [...free.map((i) => [...free.map((j) => gram.get(i, j)), 1]), [...free.map(() => 1), 0]];
      const lu = new LuDecomposition(system);
      if (lu.isSingular()) return Infinity;
      const right = [...free.map((i) => -total(fixed.map(([j, x]) => gram.get(i, j) * x))), 1 - total(weights)];
      const solved = lu.solve(Matrix.columnVector(right));
      free.forEach((asset, at) => (weights[asset] = solved.get(at, 0)));
    }
    const fits = (j: number) => weights[j] >= Math.max(-1e6, floorOf(problem, j)) && weights[j] <= maxWeight;
    if (!free.every(fits) || Math.abs(total(weights) - 1) > 1e-10) return Infinity;
    return residualNorm(market, weights) ** 2 / market.returns.rows;
  }

  function search(asset: number, free: number[], fixed: [number, number][]): number {
    if (asset === market.assets.length) return errorOf(free, fixed);
    const without = include.includes(asset) ? Infinity : search(asset + 1, free, fixed);
    const floor = floorOf(problem, asset);
    if (exclude.includes(asset) || free.length + fixed.length === k || floor > maxWeight) return without;
    const limits = [floor, maxWeight].filter((limit) => Number.isFinite(limit) && limit > 0);
    const atLimits = limits.map((limit) => search(asset + 1, free, [...fixed, [asset, limit]]));
    return Math.min(without, search(asset + 1, [...free, asset], fixed), ...atLimits);
  }
  return search(0, [], []);
}

export function expectFeasible({ weights, holdings }: Portfolio, problem: Problem) {
  const { k, maxWeight = Infinity, include = [], exclude = [] } = problem;
  expect(total(weights)).toBeCloseTo(1, 9);
  expect(holdings.length).toBeLessThanOrEqual(k);
  for (const asset of exclude) expect(weights[asset]).toBe(0);
  weights.forEach((weight, asset) => {
    if (weight !== 0 || include.includes(asset)) expect(weight).toBeGreaterThanOrEqual(floorOf(problem, asset));
    expect(weight).toBeLessThanOrEqual(maxWeight);
  });
}

/** Equal to six digits, or both an exact fit. */
export function expectSameError(ours: number, reference: number) {
  expect(Math.abs(ours - reference)).toBeLessThan(1e-6 * reference + 1e-13);
}
