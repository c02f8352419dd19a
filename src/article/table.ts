/** What a figure of ours rests on, besides the data. */
export type Basis = "nothing" | "fitted constant" | "seed" | "hardware";

export type Agreement = "matches" | "close" | "different";

/** One of our figures in the article's units, with the printed one if the article ran the same experiment. */
export interface Figure {
  /** Where it stands, in words. */
  readonly label: string;
  /** Its row in the scorecard. */
  readonly group: string;
  readonly basis: Basis;
  readonly ours: number;
  readonly digits: number;
  /** Our significance marks, for a t value. */
  readonly stars?: string;
  readonly printed?: number;
  /** Times are shown side by side but not judged. */
  readonly agreement?: Agreement;
}

export type Cell = string | number | Figure | null;

export interface Table {
  readonly title: string;
  readonly note?: string;
  /** One or more rows of headings, each with an entry for every column. */
  readonly header: readonly (readonly string[])[];
  /** How many columns on the left name the row. A name that repeats the one above it is shown once. */
  readonly labelColumns: number;
  readonly rows: readonly (readonly Cell[])[];
}

/** Fixed for all tables. t values, kurtosis and counts of assets are not near 1 or below, hence the share. */
export const CLOSE = { within: 0.02, shareOfLarge: 0.05 } as const;

export const AGREEMENT_RULE =
  `"Matches" means equal to the printed digit. "Close" means within ${CLOSE.within}, ` +
  `or within ${100 * CLOSE.shareOfLarge}% of a printed figure above 1, before ours is rounded.`;

export function figure(fields: Omit<Figure, "agreement" | "digits"> & { readonly digits?: number }): Figure {
  const { ours, printed, basis, digits = 2 } = fields;
  if (printed === undefined || basis === "hardware") return { ...fields, digits };
  const gap = Math.abs(ours - printed);
  const tolerance = Math.abs(printed) > 1 ? CLOSE.shareOfLarge * Math.abs(printed) : CLOSE.within;
  const agreement = gap <= 0.5 * 10 ** -digits ? "matches" : gap <= tolerance ? "close" : "different";
  return { ...fields, digits, agreement };
}

export function isFigure(cell: Cell): cell is Figure {
  return typeof cell === "object" && cell !== null;
}

/** Like toFixed, but never "-0.00". */
export function fixed(value: number, digits: number): string {
  return value.toFixed(digits).replace(/^-(?=[0.]+$)/, "");
}
