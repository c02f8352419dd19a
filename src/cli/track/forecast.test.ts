import { expect, test } from "vitest";
import { fewestStocks } from "./forecast.js";

const search = (target, most, errorAt) => fewestStocks(target, most, (k) => ({ k, trackingError: errorAt(k) }));

test("a small size that meets the target is found, although the next ones miss it", () =>
  expect(search(0.05, 500, (k) => (k === 7 ? 0.05 : 1 / k)).best.k).toBe(7));

test("a large size is found in few tries", () => {
  const { best, tried } = search(1 / 217, 500, (k) => 1 / k);
  expect([best.k, tried.length < 45]).toEqual([217, true]);
});

test("sizes that cannot meet the limits are passed over, and if none can, the refusal stands", () => {
  const errorAt = (k) => {
    if (k < 10) throw new RangeError("Too few.");
    return 0.01;
  };
  expect(search(0.05, 20, errorAt).best.k).toBe(10);
  expect(() => search(0.05, 9, errorAt)).toThrow("Too few.");
});

test("a target that no size meets names the closest", () =>
  expect(() => search(0.01, 20, (k) => 0.02 + Math.abs(k - 12))).toThrow(/closest was 2.00% a year. Pass --k 12/));
