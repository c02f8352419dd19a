import { requireOneOf, shown } from "../checks.js";
import type { Market } from "../market/market.js";
import { requireK } from "./portfolio.js";
import { range } from "./algebra/vectors.js";

export interface Constraints {
  /** No short sales. */
  readonly longOnly?: boolean;
  /** The least weight of an asset that is held, as a fraction. Giving it rules out short sales. */
  readonly minWeight?: number;
  /** The greatest weight of any asset, as a fraction. It does not limit short positions. */
  readonly maxWeight?: number;
  /** Names, or numbers from 0, of assets that must be held. Under `longOnly` alone, each gets at least 0.01%. */
  readonly include?: readonly (string | number)[];
  /** Names, or numbers from 0, of assets that must not be held. */
  readonly exclude?: readonly (string | number)[];
}

export const CONSTRAINT_NAMES = ["longOnly", "minWeight", "maxWeight", "include", "exclude"];

/** Constraints that are known to be feasible, in the form that the searches use. */
export interface Limits {
  /** Every asset that is not excluded. */
  readonly allowed: readonly number[];
  readonly included: readonly number[];
  /** The allowed assets that are not included. */
  readonly optional: readonly number[];
  /** A set of assets has weights within the limits just when its size is from `fewest` to `most`. */
  readonly fewest: number;
  readonly most: number;
  /** The range of a held weight. `lower` is −Infinity when short sales are allowed. */
  readonly lower: number;
  readonly upper: number;
  /** `lower` for each asset, raised for those that are included. */
  readonly lowerOf: Float64Array;
}

/** One basis point. With a floor of 0, the best weight of an included asset could be 0, and it would not be held. */
const LEAST_INCLUDED = 1e-4;

/** Lets 3 × (1/3) and 10 × 0.1 count as 100%. */
const ROUNDING = 1e-12;

export function limitsOf(market: Market, k: number, constraints: Constraints): Limits {
  requireK(k, market);
  const { longOnly = false, minWeight, maxWeight: upper = Infinity, include = [], exclude = [] } = constraints;
  requireOneOf("longOnly", longOnly, [true, false]);
  requireFraction("minWeight", minWeight);
  requireFraction("maxWeight", constraints.maxWeight);
  const lower = minWeight ?? (longOnly ? 0 : -Infinity);
  const included = assetNumbers("include", include, market);
  const excluded = new Set(assetNumbers("exclude", exclude, market));
  const allowed = range(market.assets.length).filter((asset) => !excluded.has(asset));

  const both = included.find((asset) => excluded.has(asset));
  if (both !== undefined) unmet(`${shown(market.assets[both])} is in both include and exclude. Remove it from one.`);
  if (allowed.length === 0) unmet(`exclude names all ${excluded.size} assets. Leave at least one.`);
  if (included.length > k) unmet(`include names ${included.length} assets, but k is ${k}. Raise k or include fewer.`);
  if (lower > upper) unmet(`minWeight is ${percent(lower)}, above the maxWeight of ${percent(upper)}. Lower it.`);

  const room = Math.min(k, allowed.length);
  const needed = Math.max(1, Math.ceil(1 / upper - ROUNDING));
  const affordable = lower > 0 ? Math.floor(1 / lower + ROUNDING) : Infinity;
  const tooLittle = (count: number): string =>
    `${eachOf(count, "no more than", upper, "reach")} only ${percent(count * upper)}`;
  const tooMuch = (count: number): string =>
    `${eachOf(count, "no less than", lower, "need")} ${percent(count * lower)}`;
  if (needed > room) {
    const remedy = needed <= allowed.length ? `Raise k to ${needed}` : room < k && "Exclude fewer";
    unmet(`${tooLittle(room)}. ${remedy ? `${remedy}, or raise` : "Raise"} maxWeight.`);
  }
  if (included.length > affordable) unmet(`${tooMuch(included.length)}. Include fewer, or lower minWeight.`);
  if (needed > affordable) {
    unmet(`${tooLittle(affordable)}, and ${tooMuch(needed)}. Raise maxWeight or lower minWeight.`);
  }

  const most = Math.min(room, affordable);
  const lowerOf = new Float64Array(market.assets.length).fill(lower);
  if (lower === 0) for (const asset of included) lowerOf[asset] = Math.min(LEAST_INCLUDED, 1 / most);
  const optional = allowed.filter((asset) => !included.includes(asset));
  return { allowed, included, optional, fewest: Math.max(needed, included.length), most, lower, upper, lowerOf };
}

export function limitsWeights({ lower, upper }: Limits): boolean {
  return lower > -Infinity || upper < Infinity;
}

/** One of `count` equal weights, held within the limits against rounding. */
export function equalShare({ lower, upper }: Limits, count: number): number {
  return Math.min(upper, Math.max(lower, 1 / count));
}

function requireFraction(name: string, value: number | undefined): void {
  if (value === undefined || (typeof value === "number" && value >= 0 && value <= 1)) return;
  throw new RangeError(`${name} must be a fraction from 0 to 1, such as 0.05 for 5%, but is ${shown(value)}.`);
}

function assetNumbers(name: string, list: readonly (string | number)[], { assets }: Market): number[] {
  if (!Array.isArray(list)) throw new TypeError(`${name} must be an array of asset names or numbers, even of one.`);
  const numbers = list.map((entry) => {
    const asset = typeof entry === "string" ? assets.indexOf(entry) : entry;
    if (Number.isInteger(asset) && asset >= 0 && asset < assets.length) return asset;
    throw new RangeError(
      `${name} has ${shown(entry)}, which is no asset of this market. Give a name in market.assets, such as ` +
        `${shown(assets[0])}, or a number from 0 to ${assets.length - 1}.`,
    );
  });
  return [...new Set(numbers)];
}

function eachOf(count: number, limit: string, weight: number, verb: "reach" | "need"): string {
  const size = `at ${limit} ${percent(weight)}`;
  return count === 1
    ? `1 asset ${size} ${verb === "reach" ? "reaches" : "needs"}`
    : `${count} assets ${size} each ${verb}`;
}

function percent(fraction: number): string {
  return `${Number((100 * fraction).toPrecision(6))}%`;
}

function unmet(arithmetic: string): never {
  throw new RangeError(`The constraints cannot be met: ${arithmetic}`);
}
