import { isoOf } from "../cells/dates.js";
import { median } from "./frequency.js";
import type { Market } from "../../market/market.js";
import { listed, type Notes } from "../notes.js";
import type { Settings } from "../options.js";
import { placeOfDay, type Series } from "./series.js";

/** Refuses values that cannot be what `values` says they are. */
export function requirePlausible(all: readonly Series[], { values: kind }: Settings, notes: Notes): void {
  for (const series of all) {
    const refuse = (at: number, problem: string): never => {
      const value = Number((series.values[at] * (kind === "percent" ? 100 : 1)).toPrecision(12));
      const sheets = series.pieces[0].origin.hasSiblings ? " To read one sheet only, pass sheet." : "";
      throw new Error(
        `${placeOfDay(series, series.days[at])}: ${value} on ${isoOf(series.days[at])} ${problem}${sheets}`,
      );
    };
    const floor = { prices: 0, returns: -1, percent: -1, log: -Infinity }[kind];
    const low = series.values.findIndex((value) => value < floor);
    if (kind === "prices") {
      if (low < 0) continue;
      const areReturns = series.values.filter((value) => value < 0).length > series.values.length / 8;
      refuse(
        low,
        `is not a price, being below 0. ${areReturns ? `If these are returns, pass values: "returns" (0.01 is 1%) or values: "percent".` : "Correct it, or empty the cell."}`,
      );
    }
    if (low >= 0)
      refuse(
        low,
        `is a loss of more than 100%.${kind === "returns" ? ` If returns are in percent, pass values: "percent".` : ""}`,
      );
    const known = series.values.filter((value) => !Number.isNaN(value));
    const first = series.values.indexOf(known[0]);
    const size = median(known.map(Math.abs));
    if (known.length >= 3 && size > 0.2 && known.every((value) => value > 0)) {
      refuse(first, `looks like a price, as do the others in its series. Leave out values to read prices.`);
    }
    if (known.length >= 12 && size > 0.5 && kind !== "percent") {
      refuse(first, `and the others in its series are too large for fractions. Pass values: "percent".`);
    }
  }
  const hoversAtOne = ({ values }: Series): boolean =>
    values.filter((value, at) => (value - 1) * (values[at - 1] - 1) < 0).length > values.length / 4;
  if (kind === "prices" && all.every(hoversAtOne)) {
    notes.add(
      "Every series hovers around 1, as gross returns do, but is read as prices. If they are gross returns, subtract 1.",
    );
  }
}

/** Tells of returns that are possible, but more often a flaw in the data. */
export function noteOddReturns(
  { returns, index, assets, dates, periodsPerYear }: Market,
  indexName: string,
  settings: Settings,
  notes: Notes,
): void {
  const jumps: string[] = [];
  const tell = (name: string, t: number, change: number): void => {
    jumps.push(`${name} ${change > 0 ? "+" : ""}${Math.round(100 * change)}% on ${dates![t]}`);
  };
  const moves = new Uint8Array(assets.length);
  for (let t = 0; t < index.length; t++) {
    if (index[t] < -0.45 || index[t] > 0.8) tell(indexName, t, index[t]);
    for (let asset = 0; asset < assets.length; asset++) {
      const change = returns.get(t, asset);
      if (change !== 0) moves[asset] = 1;
      // The smallest common splits are 3 for 2 and 1 for 2.
      const relative = (1 + change) / (1 + index[t]);
      if ((relative < 0.7 && change < -0.25) || (relative > 1.8 && change > 0.7)) tell(assets[asset], t, change);
    }
  }
  if (jumps.length > 0) {
    notes.add(
      `Read as they are, but each may be an unadjusted split or a wrong value: ${listed(jumps, 20)}. Use adjusted prices if so.`,
    );
  }
  assets.forEach((name, asset) => moves[asset] || notes.add("every return is 0.", name));
  const yearlySize = Math.sqrt((periodsPerYear * index.reduce((sum, change) => sum + change ** 2, 0)) / index.length);
  if (settings.values === "percent" && yearlySize < 0.01) {
    notes.add(`${indexName} moves by under 1% a year. If the file holds fractions, pass values: "returns".`);
  }
  if (settings.values !== "prices" && settings.values !== "percent" && yearlySize > 2) {
    notes.add(`${indexName} moves by over 200% a year. If the file holds percentages, pass values: "percent".`);
  }
}
