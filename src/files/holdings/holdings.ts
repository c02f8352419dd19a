import { shown } from "../../checks.js";
import { counted, listed, type Notes } from "../notes.js";
import { quoted, type Sheet } from "../sheets/sheet.js";
import { AMOUNTS, findPositions, type PositionTable } from "./find-positions.js";
import { fractionsOf, percent } from "./fractions.js";
import { linesOf, sumOf, type Line } from "./lines.js";
import { matchLines, type Matches } from "./match.js";
import type { Names } from "./names.js";
import { onOneDate } from "./one-date.js";
import type { HoldingsOptions } from "./options.js";

/** Each record is by the market's names, has only the assets in the file, and is absent if the file does not tell. */
export interface Holdings {
  /** Scaled to add up to 1. */
  readonly weights?: Record<string, number>;
  readonly shares?: Record<string, number>;
  readonly sectors?: Record<string, string>;
  readonly countries?: Record<string, string>;
  /** What the lines of cash are worth. */
  readonly cash?: number;
  /** The other lines that are not in the market, each with its part of the whole fund. */
  readonly unmatched: { readonly name: string; readonly weight?: number; readonly shares?: number }[];
  /** Everything that was decided on the way, in sentences. The first sums up. */
  readonly notes: string[];
}

export function holdingsFrom(sheets: Sheet[], names: Names, options: HoldingsOptions, notes: Notes): Holdings {
  const table = findPositions(sheets, names, options, notes);
  const file = table.sheet.label;
  const lines = onOneDate(linesOf(table, names, options, notes), options.date, file, notes);
  const fractions = fractionsOf(lines, file, notes);
  const matches = matchLines(lines);
  const matched = new Set([...matches.byAsset.values()].flat());
  const left = lines.filter((line) => !matched.has(line));
  const partOf = (some: readonly Line[]): number => sumOf(some, (line) => fractions?.get(line));
  const covered = partOf([...matched]);

  const remarks = remarksOn(matches, left, fractions);
  if (matched.size === 0) throw new Error([`${file}: no line is surely an asset of the market.`, ...remarks].join(" "));
  const absent = names.assets.filter((asset) => !matches.byAsset.has(asset));
  if (absent.length > 0)
    remarks.push(`The file has no line for ${absent.length} of the market's assets: ${listed(absent)}.`);
  if (fractions && covered <= 0) remarks.push("There are no weights, since those of the assets add up to 0 or less.");

  const record = <T>(valueOf: (own: Line[]) => T | undefined): Record<string, T> | undefined => {
    const entries = [...matches.byAsset].map(([asset, own]) => [asset, valueOf(own)] as const);
    const known = entries.filter((entry): entry is [string, T] => entry[1] !== undefined);
    return known.length > 0 ? Object.fromEntries(known) : undefined;
  };
  // Weights that already add up to 1 keep every digit.
  const scale = Math.abs(covered - 1) < 1e-12 ? 1 : covered;
  const cash = left.filter(({ kind, value, shares }) => kind === "cash" && (value ?? shares) !== undefined);
  const fields = {
    weights: record((own) => (covered > 0 ? partOf(own) / scale : undefined)),
    shares: record((own) =>
      own.some(({ shares }) => shares !== undefined) ? sumOf(own, ({ shares }) => shares) : undefined,
    ),
    sectors: record((own) => own.find(({ sector }) => sector)?.sector),
    countries: record((own) => own.find(({ country }) => country)?.country),
    cash: cash.length > 0 ? sumOf(cash, ({ value, shares }) => value ?? shares) : undefined,
  };
  for (const [field, amount] of [
    ["shares", "shares"],
    ["weights", "weight"],
    ["sectors", "sector"],
  ] as const) {
    const lacks = (line: Line): boolean => line[amount] === undefined && !(amount === "weight" && fractions?.get(line));
    const lacking = [...matched].filter(lacks).map(({ label }) => label);
    if (fields[field] && lacking.length > 0) remarks.push(`The file gives no ${amount} for ${listed(lacking)}.`);
  }
  if (!fields.weights && !fields.shares) throw new Error([`${file} gives no weights or shares.`, ...remarks].join(" "));

  const summary =
    `Read ${counted(matches.byAsset.size, "asset")} of the market from ${file} (${sourcesOf(table)}).` +
    (fields.weights && scale !== 1
      ? ` They are ${percent(covered)} of the whole, and their weights are scaled to add up to 1.`
      : "");
  return {
    ...Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)),
    unmatched: left
      .filter(({ kind }) => kind !== "cash")
      .map((line) => ({ name: line.label, weight: fractions?.get(line), shares: line.shares })),
    // A file's text must not move a terminal's cursor.
    notes: [summary, ...remarks, ...notes.all()].map((note) => note.replace(/\p{Cc}+/gu, " ")),
  };
}

function sourcesOf({ header, columns }: PositionTable): string {
  const fields = (["ticker", ...AMOUNTS, "sector"] as const).filter((field) => columns[field] !== undefined);
  const nameOf = (column: number): string =>
    header?.cells[column] ? quoted(header.cells[column]) : String(column + 1);
  return `columns ${fields.map((field) => nameOf(columns[field]!)).join(", ")}`;
}

function remarksOn({ byAsset, unsure }: Matches, left: Line[], fractions?: Map<Line, number>): string[] {
  const partOf = (line: Line): number => fractions?.get(line) ?? 0;
  const sized = (lines: Line[], textOf = (line: Line): string => line.label): string => {
    const largestFirst = [...lines].sort((a, b) => Math.abs(partOf(b)) - Math.abs(partOf(a)));
    const sizeOf = (line: Line): string => (fractions ? percent(partOf(line)) : counted(line.shares ?? 0, "share"));
    const all = fractions && lines.length > 1 ? `, ${percent(sumOf(lines, partOf))} in all` : "";
    return lines.length > 0 ? listed(largestFirst.map((line) => `${textOf(line)} (${sizeOf(line)})`)) + all : "";
  };
  const choice = ({ label, name, candidates }: Line): string =>
    `${label}${name && name !== label ? ` ${shown(name)}` : ""} may be ${candidates.assets.join(" or ")}`;
  const doubtful = new Set(unsure);
  const strangers = left.filter((line) => !doubtful.has(line));
  const entries = [...byAsset];
  const remarks = [
    ["Not in the market", sized(strangers.filter(({ kind }) => kind === "security"))],
    ["Cash and derivatives, which are not in the market", sized(strangers.filter(({ kind }) => kind !== "security"))],
    ["Ambiguous, so left out until rename gives the asset for a ticker, name or ISIN", sized(unsure, choice)],
    [
      "Spelt otherwise in the market",
      listed(
        entries.filter(([asset, [{ label }]]) => label !== asset).map(([asset, [{ label }]]) => `${label} as ${asset}`),
      ),
    ],
    [
      "On several lines, which are added up",
      listed(entries.filter(([, own]) => own.length > 1).map(([asset]) => asset)),
    ],
  ];
  return remarks.filter(([, list]) => list).map(([what, list]) => `${what}: ${list}.`);
}
