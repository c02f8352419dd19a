import { expect, test } from "vitest";
import { percent } from "./format.js";
import { between, change, comparedWith, counted, outOf } from "./words.js";

test.each([
  [3, 6, "3 of the 6 cases"],
  [1, 6, "one of the 6 cases"],
  [6, 6, "all 6 cases"],
  [0, 6, "none of the 6 cases"],
  [2, 2, "both cases"],
  [0, 2, "neither case"],
  [1, 1, "the only case"],
  [0, 1, "no case"],
])("%i out of %i reads as %s", (part, whole, words) => expect(outOf(part, whole, "case")).toBe(words));

test("a count agrees with its noun", () => {
  expect([0, 1, 2, 1.5].map((n) => counted(n, "stock"))).toEqual(["no stocks", "one stock", "2 stocks", "1.5 stocks"]);
});

test("numbers that look the same are not told apart", () => {
  expect([between([10, 9, 2]), between([0.01, 0.010001], percent)]).toEqual(["between 2 and 10", "1.00%"]);
  expect([change(2, 1), change(0.01, 0.010001, percent)]).toEqual(["falls from 2 to 1", "stays at 1.00%"]);
});

test.each([
  [0.88, 1, "12% lower than"],
  [1.3, 1, "30% higher than"],
  [5, 2, "2.5 times"],
  [1.001, 1, "about the same as"],
  [1e-17, 1e-19, "about the same as"],
  [1, 0, "higher than"],
])("%d beside %d is %s", (value, reference, words) => expect(comparedWith(value, reference)).toBe(words));
