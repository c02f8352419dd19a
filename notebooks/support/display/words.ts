/** Phrases for computed sentences, which must read well whatever the numbers turn out to be. */
import { stars, type Dominance, type Sample, type TTest } from "index-tracking";
import { fixed, significant } from "./format.js";

export const SAMPLES: readonly Sample[] = ["inSample", "outOfSample"];
export const SAMPLE_NAMES: Record<Sample, string> = { inSample: "In sample", outOfSample: "Out of sample" };

/** The word that goes with a number: `plural(n, "stock")`, `plural(n, "is", "are")`. */
export function plural(count: number, one: string, many = `${one}s`): string {
  return count === 1 ? one : many;
}

/** "no stocks", "one stock", "5 stocks". */
export function counted(count: number, one: string, many?: string): string {
  return `${["no", "one"][count] ?? significant(count)} ${plural(count, one, many)}`;
}

/** "3 of the 6 cases", "all 6 cases", "none of the 6 cases", "both cases", "neither case", "the only case". */
export function outOf(part: number, whole: number, one: string, many = `${one}s`): string {
  if (!(part >= 0 && part <= whole)) throw new RangeError(`There cannot be ${part} out of ${whole} ${many}.`);
  if (whole <= 1) return part === 1 ? `the only ${one}` : `no ${one}`;
  if (part === whole) return whole === 2 ? `both ${many}` : `all ${whole} ${many}`;
  if (part === 0) return whole === 2 ? `neither ${one}` : `none of the ${whole} ${many}`;
  return `${part === 1 ? "one" : part} of the ${whole} ${many}`;
}

/** `outOf`, for the items that pass a test: `howMany(cases, (c) => c.p < 0.05, "case")`. */
export function howMany<T>(
  items: readonly T[],
  test: (item: T, position: number) => boolean,
  one: string,
  many?: string,
): string {
  return outOf(items.filter(test).length, items.length, one, many);
}

/** "between 3 and 8", or just "3" if the least and the greatest look the same. */
export function between(values: ArrayLike<number>, format: (value: number) => string = significant): string {
  if (values.length === 0) throw new RangeError("between needs at least one number.");
  const sorted = Float64Array.from(values).sort();
  const [least, most] = [format(sorted[0]), format(sorted[sorted.length - 1])];
  return least === most ? least : `between ${least} and ${most}`;
}

/** "a, b and c", or with "or". An array given to `say` reads so too; this is for titles and parts of sentences. */
export function listed(items: readonly (string | number)[], word: "and" | "or" = "and"): string {
  const list = new Intl.ListFormat("en-GB", { type: word === "and" ? "conjunction" : "disjunction" });
  return list.format(items.map((item) => (typeof item === "number" ? significant(item) : item)));
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

type Format = (value: number) => string;

/** "falls from 2% to 1%", "rises from 1% to 2%", or "stays at 1%" if the two look the same. */
export function change(from: number, to: number, format: Format = significant): string {
  if (format(from) === format(to)) return `stays at ${format(to)}`;
  return `${to < from ? "falls" : "rises"} from ${format(from)} to ${format(to)}`;
}

/** "12% lower than", "30% higher than", "2.5 times" or "about the same as", for two sizes: "Its error is … greedy's." */
export function comparedWith(value: number, reference: number): string {
  // What is this small is the rounding of a zero, and has no ratio.
  const [isZero, referenceIsZero] = [value, reference].map((size) => Math.abs(size) < 1e-12);
  if (referenceIsZero) return isZero ? "about the same as" : "higher than";
  const ratio = value / reference;
  if (ratio >= 1.995) return `${significant(ratio, 2)} times`;
  const gap = Math.round(100 * Math.abs(ratio - 1));
  if (gap === 0) return "about the same as";
  if (gap === 100) return "next to nothing beside";
  return `${gap}% ${ratio < 1 ? "lower" : "higher"} than`;
}

/** "0.032", or "< 0.001". */
export function pValue(p: number): string {
  return p < 0.001 ? "< 0.001" : fixed(p, 3);
}

/** A t statistic with the article's stars, such as "2.31**". */
export function starred({ t, p }: Pick<TTest, "t" | "p">): string {
  return fixed(t) + stars(p);
}

/** "Greedy, 2nd order", "neither" or "equal", given the names of the two sides. */
export function dominant({ firstOrder, secondOrder }: Dominance, a: string, b: string): string {
  if (secondOrder === "neither" || secondOrder === "equal") return secondOrder;
  return `${secondOrder === "a" ? a : b}, ${firstOrder === "neither" ? "2nd" : "1st"} order`;
}
