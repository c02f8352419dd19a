import type { Notes } from "./notes.js";
import type { ReadOptions, Settings } from "./options.js";

/** Options as they are to be typed. */
export function option<Options = ReadOptions>(options: Partial<NoInfer<Options>>): string {
  return Object.entries(options)
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`)
    .join(" and ");
}

/** Something in a file that cannot be read, and what is done with it under `invalid: "skip"`. */
export interface Fault {
  readonly place: string;
  readonly problem: string;
  readonly skipped: string;
  /** Another way out, as a sentence. */
  readonly otherwise?: string;
}

export function refuseOrSkip({ place, problem, skipped, otherwise }: Fault, { invalid }: Settings, notes: Notes): void {
  if (invalid === "skip") return notes.add(`cannot be read, so ${skipped}.`, place);
  const advice = `Correct it, or pass ${option({ invalid: "skip" })} so that ${skipped}.`;
  throw new Error(`${place}: ${problem}. ${advice}${otherwise ? ` ${otherwise}` : ""}`);
}

export const CELL_SKIPPED = "it counts as missing";
export const ROW_SKIPPED = "the row is passed over";

/** The way to read a table whose dates are of no use. */
export function byRowOrder({ periodsPerYear = 252 }: Settings): string {
  return (
    `To go by the order of the rows and not by dates, pass ${option({ rowOrder: "oldest-first", periodsPerYear })} ` +
    `(or "newest-first"; 52 for weeks, 12 for months).`
  );
}
