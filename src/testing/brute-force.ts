/** Constrained problems, and their answers by enumeration. It shares no code with the searches. */
import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { expect } from "vitest";
import { createMarket, type Market } from "../market/market.js";
import type { Portfolio } from "../solvers/portfolio.js";
import { leastQuadratic, type Inequality } from "./least-quadratic.js";
import { columnsOf, MARKET_KINDS } from "./markets.js";
import { residualNorm, total } from "./optimality.js";

export interface Problem {
  k: number;
  longOnly?: boolean;
  minWeight?: number;
  maxWeight?: number;
  include?: number[];
  exclude?: number[];
  /** By the names that createMarket gives: S1 is asset 0. */
  bounds?: Record<string, [number, number]>;
  groups?: { name: string; assets: number[]; min?: number; max?: number }[];
  current?: number[];
  maxTurnover?: number;
  maxTrades?: number;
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

/** The same with a fund's limits too. `current` often breaks them. Round numbers make many limits meet at one point. */
export function fundProblems(markets: fc.Arbitrary<Market>) {
  return markets.chain((market) => {
    const count = market.assets.length;
    const asset = fc.noBias(fc.nat(count - 1));
    const oneOf = <T>(...values: T[]) => fc.noBias(fc.constantFrom(...values));
    const sometimes = <T>(values: fc.Arbitrary<T>) => fc.noBias(fc.oneof(fc.constant(undefined), values));
    const rarely = <T>(values: fc.Arbitrary<T>) => sometimes(sometimes(values));
    const range = oneOf<[number, number]>(
      [0, 0.1],
      [0, 0.5],
      [0.1, 0.3],
      [0.25, 0.25],
      [0.2, 1],
      [-0.2, 0.4],
      [0, 0],
      [-0.3, -0.1],
      [-0.3, 0],
    );
    const group = fc
      .tuple(
        fc.uniqueArray(asset, { minLength: 1 }),
        oneOf<object>({ min: 0.3 }, { max: 0.5 }, { min: 0.4, max: 0.6 }, { min: 0.5, max: 0.5 }, { max: 0.2 }),
      )
      .map(([assets, limits]) => ({ name: `of ${assets.join(" ")}`, assets, ...limits }));
    const current = fc
      .array(oneOf(0, 0, 0, 1, 1, 2, 3, 5, -1), { minLength: count, maxLength: count })
      .filter((parts) => total(parts) > 0)
      .map((parts) => parts.map((part) => part / total(parts)));
    const problem = fc.record(
      {
        k: fc.tuple(asset, asset).map((draws) => Math.max(...draws) + 1),
        longOnly: oneOf(true, false),
        minWeight: rarely(oneOf(0.05, 0.2, 0.25)),
        maxWeight: rarely(oneOf(1 / 3, 0.5, 0.8)),
        include: rarely(fc.uniqueArray(asset, { maxLength: 2 })),
        exclude: rarely(fc.uniqueArray(asset, { maxLength: 1 })),
        bounds: sometimes(fc.dictionary(oneOf(...market.assets), range, { maxKeys: 2, noNullPrototype: true })),
        groups: sometimes(fc.array(group, { minLength: 1, maxLength: 3 })),
        current,
        maxTurnover: sometimes(oneOf(0, 0.1, 0.25, 0.5, 0.75)),
        maxTrades: sometimes(oneOf(0, 1, 2, 2, 3, 3, 4)),
      },
      { noNullPrototype: true },
    );
    return fc.tuple(fc.constant(market), problem as fc.Arbitrary<Problem>);
  });
}

/** The ranges in which the asset's weight may lie, where [0, 0] is not to hold it. */
function rangesOf(problem: Problem, asset: number): [number, number][] {
  const { longOnly, minWeight, maxWeight = Infinity, include = [], exclude = [], bounds = {} } = problem;
  const [min, max] = bounds[`S${asset + 1}`] ?? [-Infinity, Infinity];
  const floor = Math.max(min, minWeight ?? (longOnly ? 0 : -Infinity));
  const cap = Math.min(max, maxWeight);
  const held: [number, number][] = include.includes(asset)
    ? [
        [floor, Math.min(cap, -1e-4)],
        [Math.max(floor, 1e-4), cap],
      ]
    : [[floor, cap]];
  const ranges = exclude.includes(asset) ? [] : held.filter(([from, to]) => from <= to && (from !== 0 || to !== 0));
  return include.includes(asset) || min > 0 || max < 0 ? ranges : [[0, 0], ...ranges];
}

/** Cut at the current weight, so that in each piece the turnover is linear and the asset is traded or is not. */
function piecesOf(problem: Problem, asset: number) {
  const { current, maxTurnover, maxTrades } = problem;
  const now = current?.[asset] ?? 0;
  return rangesOf(problem, asset).flatMap(([from, to]) => {
    const pieces =
      maxTurnover !== undefined && from < now && now < to
        ? [
            [from, now],
            [now, to],
          ]
        : [[from, to]];
    return maxTrades !== undefined && now !== 0 && from <= now && now <= to ? [...pieces, [now, now]] : pieces;
  });
}

/** The least mean squared error, or Infinity: the best weights for every choice of a piece for each asset. */
export function bruteForce(market: Market, problem: Problem) {
  const { k, groups = [], current, maxTurnover, maxTrades = Infinity } = problem;
  const excess = market.returns.clone().subColumnVector(Array.from(market.index));
  const gram = excess.transpose().mmul(excess).mul(1e4);
  let best = { value: Infinity, weights: [] as number[] };

  function solve(pieces: number[][]) {
    const held = [...pieces.keys()].filter((j) => pieces[j].some((end) => end !== 0));
    const reach = (assets: number[], end: number) => total(assets.map((j) => pieces[j][end]));
    for (const { assets, min = -Infinity, max = Infinity } of [{ assets: held, min: 1, max: 1 }, ...groups]) {
      if (reach(assets, 0) > max + 1e-9 || reach(assets, 1) < min - 1e-9) return;
    }
    const limits: Inequality[] = [];
    function limit(entryOf: (asset: number) => number, min = -Infinity, max = Infinity) {
      if (max < Infinity) limits.push({ row: held.map(entryOf), most: max });
      if (min > -Infinity) limits.push({ row: held.map((j) => -entryOf(j)), most: -min });
    }
    for (const asset of held) limit((j) => Number(j === asset), pieces[asset][0], pieces[asset][1]);
    for (const { assets, min, max } of groups) limit((j) => Number(assets.includes(j)), min, max);
    if (current && maxTurnover !== undefined) {
      const signs = pieces.map(([from], j) => (from >= current[j] ? 1 : -1));
      limit((j) => signs[j], -Infinity, 2 * maxTurnover + total(current.map((now, j) => signs[j] * now)));
    }
    const found = leastQuadratic(
      held.map((i) => held.map((j) => gram.get(i, j))),
      limits,
      best.value,
    );
    if (found) best = { value: found.value, weights: pieces.map((_, j) => found.x[held.indexOf(j)] ?? 0) };
  }
  function search(pieces: number[][], held: number, trades: number): void {
    const asset = pieces.length;
    if (held > k || trades > maxTrades) return;
    if (asset === market.assets.length) return solve(pieces);
    for (const piece of piecesOf(problem, asset)) {
      const differsFrom = (weight = 0) => Number(piece.some((end) => end !== weight));
      search([...pieces, piece], held + differsFrom(0), trades + differsFrom(current?.[asset]));
    }
  }
  search([], 0, 0);
  return best.value === Infinity ? Infinity : residualNorm(market, best.weights) ** 2 / market.returns.rows;
}

export function expectFeasible({ weights, holdings }: Portfolio, problem: Problem) {
  const { k, groups = [], current, maxTurnover = Infinity, maxTrades = Infinity } = problem;
  expect(total(weights)).toBeCloseTo(1, 9);
  expect(holdings.length).toBeLessThanOrEqual(k);
  weights.forEach((weight, asset) => {
    const fits = rangesOf(problem, asset).some(([from, to]) => from <= weight && weight <= to);
    expect(fits, `the weight ${weight} of asset ${asset} is in range`).toBe(true);
  });
  for (const { assets, min = -Infinity, max = Infinity } of groups) {
    const weight = total(assets.map((asset) => weights[asset]));
    expect(Math.max(min - weight, weight - max)).toBeLessThan(1e-9);
  }
  const trades = current?.map((now, asset) => Math.abs(weights[asset] - now)) ?? [];
  expect(total(trades) / 2).toBeLessThan(maxTurnover + 1e-9);
  expect(trades.filter((trade) => trade !== 0).length).toBeLessThanOrEqual(maxTrades);
}

/** Equal to six digits, or both an exact fit. */
export function expectSameError(ours: number, reference: number) {
  expect(Math.abs(ours - reference)).toBeLessThan(1e-6 * reference + 1e-13);
}
