import { isoOf } from "../cells/dates.js";
import { frequencyOf, weekdayOf } from "./frequency.js";
import { requireWithin } from "../limits.js";
import { counted, listed, type Notes } from "../notes.js";
import type { Settings } from "../options.js";
import type { Series } from "./series.js";

/** A series with one value for each day of a grid. */
export interface Aligned {
  readonly series: Series;
  readonly values: Float64Array;
}

export interface Grid {
  readonly days: readonly number[];
  readonly index: Aligned;
  readonly assets: readonly Aligned[];
}

/** Puts every asset on the dates for which the index has a value. */
export function align(index: Series, assets: readonly Series[], settings: Settings, notes: Notes): Grid {
  const days = [...index.days].filter((_, at) => !Number.isNaN(index.values[at]));
  if (days.length < 2) {
    throw new Error(
      `${index.pieces[0].origin.label}: the index ${index.name} has ${counted(days.length, "value")}${settings.from || settings.to ? " between from and to" : ""}. It needs 2 or more.`,
    );
  }
  requireWithin("values", days.length * assets.length, `${assets.length} assets on ${days.length} dates`);
  requireSamePeriods(index, assets, settings, notes);
  const { name, step } = frequencyOf(days);
  const periodOf =
    name === "weekly"
      ? (day: number) => day - weekdayOf(day)
      : step > 26
        ? (day: number) => isoOf(day).slice(0, 7)
        : undefined;
  const positions = new Map(days.map((day, t) => [day, t]));
  const unused = new Set<number>();

  const aligned = (series: Series): Aligned => {
    const values = new Float64Array(days.length).fill(NaN);
    const shifts = new Uint8Array(days.length).fill(4);
    let previous: number | undefined;
    series.days.forEach((day, at) => {
      const value = series.values[at];
      let t = positions.get(day);
      if (Number.isNaN(value)) return void (t !== undefined && (previous = t));
      // Exchanges end a week or a month on different days when one of them has a holiday.
      if (t === undefined && periodOf) {
        const near = [1, -1, 2, -2, 3, -3].find(
          (shift) => positions.has(day + shift) && periodOf(day + shift) === periodOf(day),
        );
        if (near !== undefined) t = positions.get(day + near);
      }
      // A return that starts on another date than the index's covers another period.
      const isSamePeriod = settings.values === "prices" || previous === undefined || t === 0 || previous + 1 === t;
      previous = t ?? NaN;
      if (t === undefined || Math.abs(days[t] - day) >= shifts[t] || !isSamePeriod) {
        if (!positions.has(day)) unused.add(day);
        return;
      }
      values[t] = value;
      shifts[t] = Math.abs(days[t] - day);
    });
    if (shifts.some((shift) => shift > 0 && shift < 4)) {
      notes.add(
        "some values are matched to a date of the index up to 3 days away, in the same week or month.",
        series.name,
      );
    }
    return { series, values };
  };

  const grid = { days, index: aligned(index), assets: assets.map(aligned) };
  const lacking = [...unused].sort((a, b) => a - b);
  const amid = lacking.find((day) => day > days[0] && day < days.at(-1)!);
  if (settings.missing === "error" && amid !== undefined) {
    throw new Error(
      `${index.pieces[0].origin.label}: the index ${index.name} has no value for ${isoOf(amid)}, and missing is "error".`,
    );
  }
  if (lacking.length > 0)
    notes.add(
      `Left out ${counted(lacking.length, "date")} on which the index has no value: ${listed(lacking.map(isoOf))}.`,
    );
  return grid;
}

/** Daily prices can be thinned to weekly ones, but only if the weekly ones bear the date on which they were set. */
function requireSamePeriods(index: Series, assets: readonly Series[], { values }: Settings, notes: Notes): void {
  const [own, ...others] = [index, ...assets]
    .map(({ name, days, values }) => {
      const first: number[] = [];
      for (let at = 0; at < days.length && first.length < 30; at++) if (!Number.isNaN(values[at])) first.push(days[at]);
      return { name, days: first, frequency: frequencyOf(first) };
    })
    .filter(({ days }, at) => at === 0 || days.length > 2);
  const typical = others.sort((a, b) => a.frequency.step - b.frequency.step)[(others.length - 1) >> 1];
  if (!typical || own.days.length < 3) return;
  const [fine, coarse] = [own, typical].sort((a, b) => a.frequency.step - b.frequency.step);
  if (coarse.frequency.step < Math.max(6, 3 * fine.frequency.step)) return;
  const told = `${coarse.name} is ${coarse.frequency.name}, but ${fine.name} is ${fine.frequency.name}`;
  if (values !== "prices")
    throw new Error(`${told}, so their returns cover different periods. Export them at one frequency.`);
  const startsPeriod = (day: number): boolean =>
    coarse.frequency.step < 20 ? [6, 0].includes(weekdayOf(day)) : isoOf(day).endsWith("-01");
  if (coarse.days.filter(startsPeriod).length > 0.9 * coarse.days.length) {
    throw new Error(
      `${told}. The dates of ${coarse.name} start their periods, and such rows often hold the price at the end, ` +
        `so the two cannot be matched. Export them at one frequency.`,
    );
  }
  notes.add(`${told}, so only the dates of ${coarse.name} can be used.`);
}
