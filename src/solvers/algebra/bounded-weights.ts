import type { Gram } from "./gram.js";
import { filled } from "./vectors.js";
import { WeightSolver, type Solution } from "./weight-solver.js";

/** One solve under a floor for each asset and one cap for all. */
export function boundedWeights(
  gram: Gram,
  assets: readonly number[],
  lower: ArrayLike<number>,
  upper: number,
  start?: Float64Array,
): Solution {
  return new WeightSolver(gram).solve(assets, lower, filled(assets.length, upper), start);
}
