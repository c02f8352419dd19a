import { requireOneOf, requireOptions, requirePositive, shown } from "../checks.js";
import { DATE_ORDERS, isoDay, type DateOrder } from "./cells/dates.js";
import type { DecimalMark } from "./cells/numbers.js";
import type { CodePages } from "./sheets/encoding.js";

const VALUES = ["prices", "returns", "percent", "log"] as const;
const MISSING = ["auto", "drop-assets", "drop-dates", "carry", "error"] as const;
const TEXTS = ["index", "column", "tickerColumn", "sheet", "encoding", "name", "from", "to"] as const;

export interface ReadOptions {
  /** The name of the index's column, ticker or file. */
  readonly index: string;
  /** What the numbers are: prices (the default), or returns as fractions, in percent or as logarithms. */
  readonly values?: (typeof VALUES)[number];
  /** What to do where an asset has no value. Default: "auto". */
  readonly missing?: (typeof MISSING)[number];
  /** How to read a date such as 01/02/2023. */
  readonly dateOrder?: DateOrder;
  /** How to read a number such as 1,234. */
  readonly decimal?: DecimalMark;
  /** The first and last date to read, as YYYY-MM-DD. */
  readonly from?: string;
  readonly to?: string;
  /** The heading of the values, where each asset has several columns. */
  readonly column?: string;
  /** The heading of the assets' names, where each row holds one asset. */
  readonly tickerColumn?: string;
  /** The one sheet to read from a workbook. */
  readonly sheet?: string;
  /** The code page of text that is not Unicode, such as "windows-1250". */
  readonly encoding?: string;
  /** Default: found from the dates. */
  readonly periodsPerYear?: number;
  /** The market's name. Default: the index's. */
  readonly name?: string;
}

export type Settings = ReadOptions &
  Required<Pick<ReadOptions, "values" | "missing">> & { readonly moreCodePages?: CodePages };

export function settingsOf(options: ReadOptions): Settings {
  requireOptions("readMarket", options, [...TEXTS, "values", "missing", "dateOrder", "decimal", "periodsPerYear"]);
  const { values = "prices", missing = "auto", dateOrder, decimal, periodsPerYear } = options;
  for (const name of TEXTS) {
    const value = options[name];
    if (value === undefined && name !== "index") continue;
    if (typeof value !== "string" || value.trim() === "") {
      throw new TypeError(`${name} must be text in quotes, but is ${shown(value)}.`);
    }
    if ((name === "from" || name === "to") && isoDay(value) === undefined) {
      throw new RangeError(`${name} must be a date written as YYYY-MM-DD, but is ${shown(value)}.`);
    }
  }
  requireOneOf("values", values, VALUES);
  requireOneOf("missing", missing, MISSING);
  if (dateOrder !== undefined) requireOneOf("dateOrder", dateOrder, DATE_ORDERS);
  if (decimal !== undefined) requireOneOf("decimal", decimal, [".", ","]);
  if (periodsPerYear !== undefined) requirePositive("periodsPerYear", periodsPerYear);
  if (missing === "carry" && values !== "prices") {
    throw new RangeError(`missing: "carry" needs prices. With returns, use "drop-assets" or "drop-dates".`);
  }
  return { ...options, values, missing };
}
