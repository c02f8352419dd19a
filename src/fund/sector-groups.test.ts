import { expect, test } from "vitest";
import { sectorGroups } from "./sector-groups.js";

const sectors = { A: "Banks", B: "Mines", C: "Banks", D: "Food" };
const weights = { A: 0.5, B: 0.25, C: 0.25 };

test("each sector may lie within a band around the index's weight, and not below 0", () =>
  expect(sectorGroups({ sectors, weights }, { within: 0.125 })).toEqual([
    { name: "Banks", assets: ["A", "C"], min: 0.625, max: 0.875 },
    { name: "Mines", assets: ["B"], min: 0.125, max: 0.375 },
    { name: "Food", assets: ["D"], min: 0, max: 0.125 },
  ]));

test.each([
  [{ weights }, 0.02, /needs the index's sectors/],
  [{ sectors }, 0.02, /needs the index's weights/],
  [{ sectors, weights: Float64Array.of(1) }, 0.02, /weights by name, but they are an array/],
  [{ sectors, weights: { A: 0.5 } }, 0.02, /must sum to 1/],
  [{ sectors, weights }, 2, /within must be/],
])("%j within %d is refused", (index, within, message) =>
  expect(() => sectorGroups(index, { within })).toThrow(message),
);
