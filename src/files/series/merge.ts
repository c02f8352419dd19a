import { isoDay, isoOf } from "../cells/dates.js";
import { requireWithin } from "../limits.js";
import type { Notes } from "../notes.js";
import type { Settings } from "../options.js";
import type { Piece, Series } from "./series.js";
import { placeOf, quoted } from "../sheets/sheet.js";

/** Joins the pieces of each name into one series, between the dates asked for. Empties `pieces`, to free them. */
export function mergePieces(pieces: Piece[], settings: Settings, notes: Notes): Series[] {
  const byName = new Map<string, Piece[]>();
  for (const piece of pieces.splice(0)) {
    if (!byName.get(piece.name)?.push(piece)) byName.set(piece.name, [piece]);
    requireWithin("series", byName.size, piece.origin.label);
  }
  joinSpellings(byName, notes);
  const all: Series[] = [];
  for (const [name, own] of byName) {
    all.push(merged(name, own, settings, notes));
    byName.delete(name);
  }
  return all;
}

/** "alfa" and "ALFA" are one asset, unless they share a date: some vendors tell share classes apart by case. */
function joinSpellings(byName: Map<string, Piece[]>, notes: Notes): void {
  const daysOf = (name: string): number[] => byName.get(name)!.flatMap(({ timeline: { dates } }) => [...dates.view()]);
  const spellings = new Map<string, string>();
  for (const name of [...byName.keys()]) {
    const key = name
      .normalize("NFKC")
      .toLowerCase()
      .replace(/\p{Cc}|\p{Cf}|\.$/gu, "");
    const other = spellings.get(key) ?? name;
    spellings.set(key, other);
    if (other === name) continue;
    const [days, otherDays] = [daysOf(name), new Set(daysOf(other))];
    if (days.some((day) => otherDays.has(day))) continue;
    const [usual, rare] = days.length > otherDays.size ? [name, other] : [other, name];
    byName.set(usual, byName.get(usual)!.concat(byName.get(rare)!)).delete(rare);
    spellings.set(key, usual);
    notes.add(`${quoted(rare)} is taken to be another spelling of ${quoted(usual)}.`);
  }
}

function merged(name: string, pieces: readonly Piece[], settings: Settings, notes: Notes): Series {
  const [from, to] = [isoDay(settings.from ?? "") ?? -Infinity, isoDay(settings.to ?? "") ?? Infinity];
  const entries: Entry[] = [];
  for (const piece of pieces) {
    for (let row = 0; row < piece.values.length; row++) {
      const day = piece.timeline.dates.items[row];
      if (day >= from && day <= to) entries.push({ piece, row, day, value: piece.values.items[row] });
    }
  }
  const kept: Entry[] = [];
  for (const entry of entries.sort((a, b) => a.day - b.day)) {
    const last = kept.at(-1);
    if (entry.value === 0 && settings.values === "prices") {
      notes.add("a price of 0 is taken as missing.", name);
      entry.value = NaN;
    }
    if (last?.day !== entry.day) kept.push(entry);
    else if (Number.isNaN(last.value)) kept[kept.length - 1] = entry;
    else if (entry.value === last.value)
      notes.add("a date that is given twice with the same value is read once.", name);
    else if (!Number.isNaN(entry.value)) throw conflict(last, entry);
  }
  const [days, values] = [new Int32Array(kept.length), new Float64Array(kept.length)];
  let lastPrice = NaN;
  kept.forEach(({ piece, row, day, value }, at) => {
    days[at] = day;
    values[at] = value;
    const close = piece.closes?.items[row] ?? NaN;
    if (close > 0 || value > 0) lastPrice = close > 0 ? close : value;
  });
  return {
    name,
    days,
    values,
    lastPrice,
    pieces: pieces.map(({ origin, column, timeline }) => ({ origin, column, timeline })),
  };
}

interface Entry {
  readonly piece: Piece;
  readonly row: number;
  readonly day: number;
  value: number;
}

function conflict(first: Entry, second: Entry): Error {
  const told = ({ piece, row, value }: Entry): string =>
    `${value} in ${placeOf(piece.origin, piece.timeline.lines.items[row], piece.column)}`;
  const [a, b] = [first.piece, second.piece];
  let remedy = `Keep one row for each date: prices within a day are not read. If the rows are different assets, pass tickerColumn.`;
  if (a !== b) remedy = "Give each series its own name.";
  if (a.origin !== b.origin) {
    remedy = a.origin.hasSiblings
      ? "Pass sheet to choose one."
      : `Leave one out. If each file is an asset and "${a.name}" heads its prices, pass that as column.`;
  }
  return new Error(`${a.name} has two values for ${isoOf(first.day)}: ${told(first)}, and ${told(second)}. ${remedy}`);
}
