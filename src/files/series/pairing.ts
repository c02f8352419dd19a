import { shown } from "../../checks.js";
import { option } from "../advice.js";
import { among, namesOfSeries } from "../names.js";
import { listed, type Notes } from "../notes.js";
import type { Settings } from "../options.js";
import { align, type Grid } from "./align.js";
import { isFiner, typicalOf } from "./calendar.js";
import { findMisfits, type Misfit } from "./lags.js";
import { datedOf, moved, reread, type Dated } from "./periods.js";
import type { Series } from "./series.js";

/** Weaker evidence will do to choose between two meanings of a date than to doubt a date that has one. */
const ODDS = { toChoose: 10, toDoubt: 200 };

/** Pairs the series by their dates, and checks that against their returns. */
export function pairSeries(index: Series, assets: readonly Series[], settings: Settings, notes: Notes): Grid {
  const shifts = shiftsOf([index, ...assets], settings, notes);
  let all = [index, ...assets].map((series) => moved(datedOf(series, settings, notes), shifts.get(series) ?? 0));
  let aligned = align(all[0], all.slice(1), settings);
  const misfitsAt = (odds: number): Misfit[] => findMisfits(aligned.grid, groupingsOf(all.slice(1)), odds, settings);

  if (shifts.get(index) !== 0 && all.some(({ leeway }) => leeway !== 0)) {
    const hasFinerData = (dated: Dated): boolean =>
      isFiner((dated === all[0] ? (typicalOf(all.slice(1)) ?? dated) : all[0]).frequency, dated.frequency);
    const movers = new Set<Dated>();
    for (const misfit of misfitsAt(ODDS.toChoose)) {
      const found = explaining(misfit, all).filter((dated) => !shifts.has(dated.series) && !movers.has(dated));
      if (found.length === 0) continue;
      for (const dated of found) movers.add(dated);
      notes.add(
        `${listed(found.map(({ series }) => series.name))}: ${meaningOf(found[0])}, as ${evidenceOf(misfit)}. ` +
          `To undo that, pass ${option({ shift: { [index.name]: 0 } })}.`,
      );
    }
    all = all.map((dated) => (movers.has(dated) ? reread(dated, hasFinerData(dated)) : dated));
    if (movers.size > 0) aligned = align(all[0], all.slice(1), settings);
  }

  noteMisfits(misfitsAt(ODDS.toDoubt), index, assets, shifts, settings, notes);
  for (const note of aligned.notes.all()) notes.add(note);
  return aligned.grid;
}

function shiftsOf(all: readonly Series[], { shift, index }: Settings, notes: Notes): Map<Series, number> {
  const shifts = new Map<Series, number>();
  for (const [name, by] of Object.entries(shift)) {
    const called = name === index ? [all[0]] : all.filter((series) => series.name === name);
    const named = called.length > 0 ? called : all.filter((series) => among([name], namesOfSeries(series)));
    if (named.length === 0) {
      const names = listed(all.map((series) => shown(series.name)));
      throw new RangeError(`shift has ${shown(name)}, but no series or file is called that. The series are ${names}.`);
    }
    for (const series of named) shifts.set(series, by);
    if (by !== 0) notes.add(`moved by ${by} ${Math.abs(by) === 1 ? "period" : "periods"}, as shift asks.`, name);
  }
  return shifts;
}

/** Those that are dated alike, then those of one vendor, of one file, and each alone. */
function groupingsOf(assets: readonly Dated[]): ((asset: number) => unknown)[] {
  const originOf = (asset: number): Series["pieces"][0]["origin"] => assets[asset].series.pieces[0].origin;
  return [
    (asset) => assets[asset].leeway,
    (asset) => `${assets[asset].leeway} ${originOf(asset).headings}`,
    originOf,
    (asset) => asset,
  ];
}

/** The series whose dates have another meaning that would mend the misfit. */
function explaining({ members, lag }: Misfit, [index, ...assets]: readonly Dated[]): Dated[] {
  const off = new Set(members.map((asset) => assets[asset]));
  const [{ leeway, series, frequency }] = off;
  const sharesDates = leeway === index.leeway && series.pieces[0].origin === index.series.pieces[0].origin;
  // One table has one meaning for its dates, unless Sundays of both kinds were joined in it.
  if (sharesDates && !(leeway > 0 && frequency.name === "weekly")) return [];
  // More vendors date a week by the Sunday before it than give Monday's own price.
  if (leeway === lag && !(index.leeway === 1 && lag === -1)) return [...off];
  const rest = assets.filter((asset) => !off.has(asset));
  if (index.leeway === -lag && rest.every((asset) => asset.leeway === index.leeway)) return [index, ...rest];
  return leeway === lag ? [...off] : [];
}

function meaningOf({ frequency, leeway }: Dated): string {
  if (frequency.name === "daily")
    return `the dates, some on weekends, are taken as a day too ${leeway > 0 ? "early" : "late"}`;
  return leeway > 0
    ? "each date is taken to stand for the week that follows it"
    : "each value is taken to be of its own date, and not of the end of the period that starts there";
}

function evidenceOf({ paired, moved }: Misfit): string {
  return `the correlation with the index is then ${moved.toFixed(2)} and not ${paired.toFixed(2)}`;
}

function noteMisfits(
  misfits: readonly Misfit[],
  index: Series,
  assets: readonly Series[],
  shifts: ReadonlyMap<Series, number>,
  { shift }: Settings,
  notes: Notes,
): void {
  for (const lag of [-1, 1]) {
    const found = misfits.filter((misfit) => misfit.lag === lag);
    const off = found.flatMap(({ members }) => members.map((asset) => assets[asset]));
    if (off.length === 0) continue;
    const [movers, by] = off.length === assets.length ? [[index], -lag] : [off, lag];
    const mended = Object.fromEntries(movers.map((series) => [series.name, (shifts.get(series) ?? 0) + by]));
    notes.add(
      `${listed(movers.map(({ name }) => name))} may be paired a period apart, as the returns fit clearly better one period ` +
        `${by > 0 ? "later" : "earlier"}: ${evidenceOf(found[0])}. The dates do not say why, so nothing is moved. ` +
        `To move ${movers.length > 1 ? "them" : "it"}, pass ${option({ shift: { ...shift, ...mended } })}.`,
    );
  }
}
