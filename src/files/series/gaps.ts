import type { Aligned, Grid } from "./align.js";
import { isoOf } from "../cells/dates.js";
import { frequencyOf } from "./frequency.js";
import { counted, listed, type Notes } from "../notes.js";
import type { Settings } from "../options.js";
import { placeOfDay, type Series } from "./series.js";

/** Under "auto": the share of dates that an asset may lack, and the share that may be left out for all of them. */
const MOST_MISSING = 0.2;
const MOST_DATES_LOST = 0.1;

/** A grid with no missing value, reached as `missing` asks. */
export function closeGaps(whole: Grid, { missing, values }: Settings, notes: Notes): Grid {
  if (missing === "error") return requireComplete(whole);
  const present = presentCounts(whole);
  const peak = present.reduce((most, count) => Math.max(most, count), 1);
  let grid = withoutDates(
    whole,
    (t) => present[t] < (missing === "auto" ? peak / 2 : 1),
    missing === "auto" ? "most assets have no value" : "no asset has a value",
    notes,
  );
  const dropAssets = (reasonFor: (gaps: Gaps) => string | false): void =>
    void (grid = withoutAssets(grid, reasonFor, notes));
  const dropDates = (): Grid => {
    const counts = presentCounts(grid);
    const lacking = (t: number): string =>
      listed(
        grid.assets.filter(({ values }) => Number.isNaN(values[t])).map(({ series }) => series.name),
        3,
      );
    return withoutDates(grid, (t) => counts[t] < grid.assets.length, "an asset has no value", notes, lacking);
  };

  if (missing === "drop-dates") {
    dropAssets((gaps) => gaps.count === grid.days.length && "no values");
    return dropDates();
  }
  if (missing === "auto") {
    // The longest run of holidays, and the longest that is likely at the very start or end.
    const { step } = frequencyOf(grid.days);
    const [longest, atAnEnd] = step < 5 ? [10, 3] : step < 20 ? [3, 0] : [1, 0];
    const isPatchy = (gaps: Gaps): boolean =>
      gaps.longest > longest || gaps.count > Math.max(1, MOST_MISSING * grid.days.length);
    dropAssets((gaps) => (gaps.leading > atAnEnd || gaps.trailing > atAnEnd || isPatchy(gaps)) && gaps.told);
    const lost = presentCounts(grid).filter((count) => count < grid.assets.length).length;
    if (lost <= MOST_DATES_LOST * grid.days.length) return dropDates();
  }
  const carries = missing !== "drop-assets" && values === "prices";
  dropAssets((gaps) => (carries ? gaps.leading + gaps.trailing : gaps.count) > 0 && gaps.told);
  carryForward(grid, notes);
  return grid;
}

function presentCounts({ days, assets }: Grid): Int32Array {
  const counts = new Int32Array(days.length);
  for (const { values } of assets) for (let t = 0; t < days.length; t++) if (!Number.isNaN(values[t])) counts[t]++;
  return counts;
}

interface Gaps {
  readonly count: number;
  readonly longest: number;
  readonly leading: number;
  readonly trailing: number;
  readonly told: string;
}

function gapsOf(values: Float64Array, days: readonly number[]): Gaps {
  let [count, longest, trailing] = [0, 0, 0];
  for (const value of values) {
    trailing = Number.isNaN(value) ? trailing + 1 : 0;
    if (trailing > 0) [count, longest] = [count + 1, Math.max(longest, trailing)];
  }
  const leading = count === days.length ? count : values.findIndex((value) => !Number.isNaN(value));
  let told = "";
  if (count === days.length) told = "no values on the index's dates";
  else if (leading > 0) told = `starts late, on ${isoOf(days[leading])}`;
  else if (trailing > 0) told = `ends early, on ${isoOf(days[days.length - 1 - trailing])}`;
  else if (count > 0)
    told = `${counted(count, "value")} missing, the first on ${isoOf(days[values.findIndex(Number.isNaN)])}`;
  return { count, longest, leading, trailing, told };
}

function withoutAssets(grid: Grid, reasonFor: (gaps: Gaps) => string | false, notes: Notes): Grid {
  const reasons = grid.assets.map(({ values }) => reasonFor(gapsOf(values, grid.days)));
  const dropped = grid.assets.flatMap(({ series }, at) => (reasons[at] ? `${series.name} (${reasons[at]})` : []));
  if (dropped.length === 0) return grid;
  const remedy = `the dates with from and to, or pass missing: "drop-dates".`;
  if (dropped.length === grid.assets.length)
    throw new Error(`No asset has values for the whole period: ${listed(dropped)}. Narrow ${remedy}`);
  notes.add(`Left out ${counted(dropped.length, "asset")}: ${dropped.join(", ")}. To keep one: narrow ${remedy}`);
  return { ...grid, assets: grid.assets.filter((_, at) => !reasons[at]) };
}

function withoutDates(
  grid: Grid,
  isOut: (t: number) => boolean,
  reason: string,
  notes: Notes,
  detail?: (t: number) => string,
): Grid {
  const out = [...grid.days.keys()].filter(isOut);
  if (out.length === 0) return grid;
  const kept = [...grid.days.keys()].filter((t) => !isOut(t));
  if (kept.length < 2) {
    const span = ({ name, days }: Series): string =>
      days.length
        ? `${name} has ${counted(days.length, "date")} from ${isoOf(days[0])} to ${isoOf(days.at(-1)!)}`
        : `${name} has none`;
    throw new Error(
      `The index and the assets have values on only ${counted(kept.length, "date")} in common: ${span(grid.index.series)}, and ${span(grid.assets[0].series)}. ` +
        `Export them for the same dates, at the same frequency.`,
    );
  }
  const told = out.map((t, at) => isoOf(grid.days[t]) + (detail && at < 20 ? ` (${detail(t)})` : ""));
  notes.add(`Left out ${counted(out.length, "date")} on which ${reason}: ${listed(told, detail ? 20 : 8)}.`);
  const thinned = ({ series, values }: Aligned): Aligned => ({ series, values: values.filter((_, t) => !isOut(t)) });
  return { days: kept.map((t) => grid.days[t]), index: thinned(grid.index), assets: grid.assets.map(thinned) };
}

function carryForward({ days, assets }: Grid, notes: Notes): void {
  const filled = assets.filter(({ values }) => values.some(Number.isNaN));
  if (filled.length === 0) return;
  const told = filled.map(({ series, values }) => `${series.name} (${gapsOf(values, days).told})`);
  notes.add(
    `The last price is carried over gaps, so the return there is 0 and the next one catches up: ${told.join(", ")}.`,
  );
  for (const { values } of filled)
    for (let t = 1; t < days.length; t++) if (Number.isNaN(values[t])) values[t] = values[t - 1];
}

function requireComplete(grid: Grid): Grid {
  for (const { series, values } of grid.assets) {
    const day = grid.days[values.findIndex(Number.isNaN)];
    if (day === undefined) continue;
    throw new Error(
      `${placeOfDay(series, day)}: there is no value for ${isoOf(day)}, and missing is "error". Fill it in, or choose another rule.`,
    );
  }
  return grid;
}
