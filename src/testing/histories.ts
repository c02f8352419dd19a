import seedrandom from "seedrandom";
import { expect } from "vitest";
import type { ReadResult } from "../files/read-market.js";
import { lines } from "./price-files.js";

const DAY_MS = 86_400_000;
export const STOCKS = ["ALFA", "BRAV", "CHAR", "DELT"];

export function iso(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}

export function plusDays(date: string, days: number): string {
  return iso(Date.parse(date) + days * DAY_MS);
}

/** Four years of weekdays from a Monday, and what they end. */
export const DAYS = Array.from({ length: 1456 }, (_, at) => plusDays("2019-01-07", at)).filter((_, at) => at % 7 < 5);
export const FRIDAYS = DAYS.filter((_, at) => at % 5 === 4);
export const MONTH_ENDS = DAYS.filter((day, at) => day.slice(0, 7) !== DAYS[at + 1]?.slice(0, 7));

/** A made-up close for each name on each of DAYS. The stocks share a factor, which is the index. */
export const CLOSES: Record<string, Record<string, number>> = {};
const random = seedrandom("histories");
const factor = DAYS.map(() => 0.04 * (random() - 0.5));
for (const name of ["IDX", ...STOCKS]) {
  let price = 20 + 200 * random();
  const next = (t: number): number => (price *= 1 + factor[t] + (name === "IDX" ? 0 : 0.04 * (random() - 0.5)));
  CLOSES[name] = Object.fromEntries(DAYS.map((day, t) => [day, Number(next(t).toFixed(4))]));
}

export type Dating = (day: string) => string | number;

/** The closes of `days`, each on a row dated as a vendor would. */
export function history(names: readonly string[], days: readonly string[], dating: Dating = (day) => day): string {
  const headings = names.length === 1 ? ["Close"] : names;
  return lines([["Date", ...headings], ...days.map((day) => [dating(day), ...names.map((name) => CLOSES[name][day])])]);
}

export function returnsOn(name: string, days: readonly string[]): number[] {
  return days.slice(1).map((day, t) => CLOSES[name][day] / CLOSES[name][days[t]] - 1);
}

/** Asserts that every series has its true returns between the closes of `days`. */
export function expectPaired({ market }: ReadResult, days: readonly string[], assets = STOCKS): void {
  expect([...market.assets].sort()).toEqual(assets);
  for (const name of ["IDX", ...assets]) {
    const returns = name === "IDX" ? [...market.index] : market.returns.getColumn(market.assets.indexOf(name));
    expect(returns, name).toEqual(returnsOn(name, days).map((value) => expect.closeTo(value, 9)));
  }
}
