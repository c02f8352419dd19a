import { greedy, simulateMarket } from "index-tracking";
import { expect, test } from "vitest";
import { assert, assertClose } from "./assert.js";
import { geomspace, linspace, maxBy, minBy, range, subsets, thinned } from "./lists.js";
import { growth, lead, shortSales } from "./measures.js";
import { groupBy, sortBy } from "./rows.js";
import { onlyStocks } from "./toy.js";

test("a failed check throws its message", () => {
  expect(() => assert(0, "No.")).toThrow("No.");
  expect(() => assertClose([1, 2], Float64Array.of(1, 2.5), 0.1)).toThrow("2 is not within 0.1 of 2.5 at position 1");
  expect(() => assertClose([1], [1, 1], 0.1)).toThrow("length 1");
  expect(() => assertClose(NaN, NaN, 1)).toThrow("NaN");
  expect(() => assertClose(1, 1.05, 0.1)).not.toThrow();
});

test("ranges leave out their end, and spaced numbers keep both", () => {
  expect([range(2), range(1, 3), range(3, 1)]).toEqual([[0, 1], [1, 2], []]);
  expect(linspace(0, 1, 3)).toEqual([0, 0.5, 1]);
  expect(geomspace(1, 100, 3)).toEqual([1, 10, 100]);
  expect([thinned(range(9), 3), thinned([7], 3), thinned([])]).toEqual([[0, 4, 8], [7], []]);
  expect(subsets(range(7), 3)).toHaveLength(35);
});

test("the first of tied items is chosen, and NaN is refused", () => {
  const length = (word) => word.length;
  expect([minBy(["aa", "b", "c"], length), maxBy(["a", "bb", "cc"], length)]).toEqual(["b", "bb"]);
  expect(() => minBy([1, NaN], (x) => x)).toThrow("item 1 is NaN");
});

test("growth starts at 100, and the lead at 0", () => {
  expect(growth([0.5, -0.5])).toEqual([100, 150, 75]);
  expect(lead({ portfolio: [1], index: [0.25] })).toEqual([0, 200 / 125 - 1]);
  expect(shortSales([1.5, -0.25, -0.25])).toBe(0.5);
});

test("a market of some stocks keeps their names", () => {
  const market = simulateMarket({ assets: 6, periods: 20, seed: 1 });
  const { holdings } = greedy(onlyStocks(market, [4, 2]), { k: 2 });
  expect(holdings.map(({ asset }) => asset).sort()).toEqual([market.assets[2], market.assets[4]]);
});

test("sorting keeps double precision, and the order of ties", () => {
  const rows = [1 + 1e-12, 1, 1, Infinity, -3].map((x, id) => ({ x, id }));
  expect(sortBy(rows, "x").map(({ id }) => id)).toEqual([4, 1, 2, 0, 3]);
  expect(sortBy(rows, "x", { descending: true }).map(({ id }) => id)).toEqual([3, 0, 1, 2, 4]);
});

test("groups keep their order, their keys' types and double precision", () => {
  const rows = [
    { k: 20, on: "a-b", x: 1 + 2e-12, n: 1 },
    { k: 5, on: "a", x: 3, n: 1 },
    { k: 20, on: "a-b", x: 1, n: 4 },
  ];
  expect(groupBy(rows, ["k", "on"], { x: "mean", n: "sum" })).toEqual([
    { k: 20, on: "a-b", x: (2 + 2e-12) / 2, n: 5 },
    { k: 5, on: "a", x: 3, n: 1 },
  ]);
  expect(groupBy(rows, [], { n: "count" })).toEqual([{ n: 3 }]);
  expect(() => groupBy(rows, ["k"], { on: "mean" })).toThrow('"on" should be a number');
});
