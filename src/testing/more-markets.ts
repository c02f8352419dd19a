import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createMarket } from "../market/market.js";

const pathOf = (name: string) => join(process.env.MARKETS_DIR ?? "", `${name}.csv`);

export const hasMarkets = existsSync(pathOf("ftse-mib-daily"));

/** A file of returns from MARKETS_DIR, read without the reader: a date or number, the index, then the assets. */
export function moreMarket(name: string) {
  const lines = readFileSync(pathOf(name), "utf8").trim().split(/\r?\n/);
  const [header, ...rows] = lines.map((line) => line.split(","));
  return createMarket({
    name,
    assets: header.slice(2),
    dates: rows[0][0].includes("-") ? rows.map(([date]) => date) : undefined,
    index: rows.map((row) => Number(row[1])),
    returns: rows.map((row) => row.slice(2).map(Number)),
    periodsPerYear: name.endsWith("daily") ? 252 : 52,
  });
}
