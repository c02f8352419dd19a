import seedrandom from "seedrandom";

/** The whole numbers from `from` up to, but without, `to`: `range(3)` is [0, 1, 2], and `range(1, 3)` is [1, 2]. */
export function range(from: number, to?: number): number[] {
  if (to === undefined) return range(0, from);
  return Array.from({ length: to - from }, (_, i) => from + i);
}

/** `count` evenly spaced numbers, with both ends: `linspace(0, 1, 3)` is [0, 0.5, 1]. */
export function linspace(from: number, to: number, count: number): number[] {
  return range(count).map((i) => from + ((to - from) * i) / Math.max(1, count - 1));
}

/** The same on a logarithmic scale: `geomspace(1, 100, 3)` is [1, 10, 100]. */
export function geomspace(from: number, to: number, count: number): number[] {
  return linspace(0, 1, count).map((share) => from * (to / from) ** share);
}

/** At most `most` of the items, evenly spaced and with both ends: few enough for the steps of a slider. */
export function thinned<T>(items: readonly T[], most = 25): T[] {
  return linspace(0, items.length - 1, Math.min(most, items.length)).map((position) => items[Math.round(position)]);
}

export function sum(values: ArrayLike<number>): number {
  return Array.from(values).reduce((total, value) => total + value, 0);
}

/** The item with the lowest score, and the first of them in a tie. Each is scored once. */
export function minBy<T>(items: readonly T[], score: (item: T) => number): T {
  if (items.length === 0) throw new RangeError("There is nothing to choose from: the list is empty.");
  const scores = items.map((item) => score(item));
  if (scores.some(Number.isNaN)) throw new RangeError(`The score of item ${scores.findIndex(Number.isNaN)} is NaN.`);
  return items[scores.reduce((best, value, i) => (value < scores[best] ? i : best), 0)];
}

export function maxBy<T>(items: readonly T[], score: (item: T) => number): T {
  return minBy(items, (item) => -score(item));
}

/** Every way to pick `size` of the items: `subsets([1, 2, 3], 2)` is [[1, 2], [1, 3], [2, 3]]. */
export function subsets<T>(items: readonly T[], size: number): T[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, i) => subsets(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));
}

/** Uniform numbers on [0, 1), the same ones for the same seed. */
export function seededRandom(seed: number | string): () => number {
  return seedrandom(String(seed));
}

/** The milliseconds that the work takes. Show them with `sayTimed`. */
export function timeOf(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}
