import { Cholesky } from "./cholesky.js";
import type { Gram } from "./gram.js";
import { dot, filled, sum } from "./vectors.js";

export interface Solution {
  readonly assets: readonly number[];
  /** One for each of `assets`. */
  readonly weights: Float64Array;
  readonly error: number;
}

/** A slope below this share of xᵀGx is rounding. */
const FLAT = 1e-12;

/**
 * The least xᵀGx on `assets` with Σx = 1 and lower[i] ≤ x[i] ≤ upper, by a primal active-set method.
 * `start` must meet those limits. A weight at its limit equals that limit exactly.
 */
export function boundedWeights(
  gram: Gram,
  assets: readonly number[],
  lower: ArrayLike<number>,
  upper: number,
  start: Float64Array = filled(assets.length, 1 / assets.length),
): Solution {
  const weights = start.slice();
  const factor = new Cholesky(gram);
  /** Positions in `assets` of the weights that may move, in the factor's order. */
  const free: number[] = [];
  const release = (i: number): boolean => factor.add(assets[i]) && free.push(i) > 0;

  /** Moves the free weights towards their optimum. If a limit stops one of them, fixes it and returns false. */
  function descend(): boolean {
    const downhill = factor.solve(gradientAt(gram, assets, weights, factor.assets));
    const level = factor.solve(filled(free.length, 1));
    const multiplier = sum(downhill) / sum(level);
    const direction = level.map((value, at) => multiplier * value - downhill[at]);
    const limitAt = (at: number): number => (direction[at] < 0 ? lower[free[at]] : upper);
    let step = 1;
    let blocked = -1;
    direction.forEach((change, at) => {
      const room = (limitAt(at) - weights[free[at]]) / change;
      if (change !== 0 && room < step) [step, blocked] = [Math.max(room, 0), at];
    });
    free.forEach((i, at) => (weights[i] = Math.min(upper, Math.max(lower[i], weights[i] + step * direction[at]))));
    if (blocked < 0) return true;
    weights[free[blocked]] = limitAt(blocked);
    free.splice(blocked, 1);
    factor.remove(blocked);
    return false;
  }

  weights.forEach((weight, i) => weight > lower[i] && weight < upper && release(i));
  if (free.length === 0) release(weights.findIndex((weight) => weight !== 0));

  for (let round = 0; round < 100 + 50 * assets.length; round++) {
    // The budget alone settles a single free weight.
    if (free.length > 1 && !descend()) continue;
    const gradient = gradientAt(gram, assets, weights, assets);
    const value = dot(gradient, weights);
    const pressure = gradient.map((entry, i) => {
      const slope = entry - gradient[free[0]];
      return (slope < 0 ? weights[i] < upper : weights[i] > lower[i]) ? Math.abs(slope) : 0;
    });
    for (const i of free) pressure[i] = 0;
    if (!releaseSteepest(pressure, FLAT * value, release)) return { assets, weights, error: value - gram.shift };
  }
  throw new Error("The weights did not settle under their limits. Remove assets that nearly repeat one another.");
}

/** An asset that repeats the free ones cannot be released. Its slope is only rounding, so the next is tried. */
function releaseSteepest(pressure: Float64Array, flat: number, release: (position: number) => boolean): boolean {
  for (;;) {
    let steepest = 0;
    for (let i = 1; i < pressure.length; i++) if (pressure[i] > pressure[steepest]) steepest = i;
    if (!(pressure[steepest] > flat)) return false;
    if (release(steepest)) return true;
    pressure[steepest] = 0;
  }
}

/** The entries `at` of Gx. */
function gradientAt(gram: Gram, assets: readonly number[], weights: Float64Array, at: readonly number[]): Float64Array {
  const gradient = new Float64Array(at.length);
  const wholeColumnsPay = 2 * at.length > gram.size;
  for (let i = 0; i < assets.length; i++) {
    const weight = weights[i];
    if (weight === 0) continue;
    if (wholeColumnsPay) gram.column(assets[i]);
    for (let j = 0; j < at.length; j++) gradient[j] += weight * gram.entry(assets[i], at[j]);
  }
  return gradient;
}
