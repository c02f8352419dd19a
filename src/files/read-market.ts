import { createMarket, type Market } from "../market/market.js";
import { align, type Grid } from "./series/align.js";
import { isoOf } from "./cells/dates.js";
import { findIndex } from "./series/find-index.js";
import { frequencyOf, stepsOf } from "./series/frequency.js";
import { closeGaps } from "./series/gaps.js";
import { counted, listed, type Notes } from "./notes.js";
import type { DataFile } from "./data-file.js";
import type { ReadOptions, Settings } from "./options.js";
import { noteOddReturns, requirePlausible } from "./series/plausibility.js";
import { readSeries } from "./read-series.js";
import { placeOfDay } from "./series/series.js";

export type { ReadOptions };

export interface ReadResult {
  readonly market: Market;
  /** Everything that was decided on the way, in sentences. The first sums up the market. */
  readonly notes: string[];
  /** The latest price of each of the market's assets, unadjusted where the file has both. Absent for returns. */
  readonly lastPrices?: Float64Array;
}

export async function marketFrom(files: readonly DataFile[], settings: Settings, notes: Notes): Promise<ReadResult> {
  const all = await readSeries(files, settings, notes);
  const index = await findIndex(all, settings.index, notes);
  const assets = all.filter((series) => series !== index);
  if (assets.length === 0) {
    throw new Error(
      `${index.pieces[0].origin.label} holds only the index ${index.name}. Give the assets' files too, as a list of paths or a folder.`,
    );
  }
  requirePlausible(all, settings, notes);
  const grid = closeGaps(align(index, assets, settings, notes), settings, notes);

  const frequency = frequencyOf(grid.days);
  const market = marketOf(grid, settings, settings.periodsPerYear ?? frequency.periodsPerYear);
  const holes = stepsOf(grid.days).flatMap((step, t) =>
    step > Math.max(6, 1.6 * frequency.step) ? `${isoOf(grid.days[t])} to ${isoOf(grid.days[t + 1])}` : [],
  );
  if (holes.length > 0)
    notes.add(`These dates are further apart than the rest, yet count as one period: ${listed(holes)}.`);
  noteOddReturns(market, index.name, settings, notes);
  const summary =
    `Read the index ${index.name} and ${counted(grid.assets.length, "asset")} from ${isoOf(grid.days[0])} to ${market.dates!.at(-1)}: ` +
    `${counted(market.index.length, "return")}, ${frequency.name} (${market.periodsPerYear} periods a year).`;
  return {
    market,
    notes: [summary, ...notes.all()],
    ...(settings.values === "prices" && {
      lastPrices: Float64Array.from(grid.assets, ({ series }) => series.lastPrice),
    }),
  };
}

function marketOf({ days, index, assets }: Grid, { values: kind, name }: Settings, periodsPerYear: number): Market {
  const first = kind === "prices" ? 1 : 0;
  const ends = days.slice(first);
  const returns = ends.map(() => new Float64Array(assets.length));
  const indexReturns = new Float64Array(ends.length);
  [...assets, index].forEach(({ series, values }, asset) => {
    for (let t = first; t < days.length; t++) {
      const change = first ? values[t] / values[t - 1] - 1 : kind === "log" ? Math.expm1(values[t]) : values[t];
      if (!Number.isFinite(change))
        throw new Error(`${placeOfDay(series, days[t])}: ${values[t]} gives a return too large to hold. Correct it.`);
      if (asset < assets.length) returns[t - first][asset] = change;
      else indexReturns[t - first] = change;
    }
  });
  return createMarket({
    name: name ?? index.series.name,
    assets: assets.map(({ series }) => series.name),
    dates: ends.map(isoOf),
    returns,
    index: indexReturns,
    periodsPerYear,
  });
}
