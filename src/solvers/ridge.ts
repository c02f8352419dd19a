import { requireBetween, requireOptions } from "../checks.js";
import type { Market } from "../market/market.js";
import { Cholesky } from "./cholesky.js";
import { returnsAbove, type Columns } from "./columns.js";
import { Gram } from "./gram.js";
import { leastSquares } from "./least-squares.js";
import { portfolioOf, type Portfolio } from "./portfolio.js";
import { addScaled, filled, range } from "./vectors.js";

/**
 * The article's formulas (5) and (6): the least ‖I − Rx‖² + τ‖x‖₂² with Σx = 1.
 * @example ridge(market, { tau: 0.01 }).weights
 */
export function ridge(market: Market, options: { readonly tau: number }): Portfolio {
  requireOptions("ridge", options, ["tau"]);
  const { tau } = options;
  requireBetween("tau", tau, 0);
  if (tau === 0) return leastSquares(market);

  // Write x = 1/n + z. Once the columns are centred, plain ridge regression gives a z that sums to 0 by itself.
  const excess = returnsAbove(market, market.index);
  const weights = filled(excess.count, 1 / excess.count);
  const miss = excess.combine(weights);
  for (let asset = 0; asset < excess.count; asset++) addScaled(excess.column(asset), -1, miss);
  // Either system gives z. The smaller one is cheaper, and avoids an n × n matrix.
  const z =
    excess.count <= excess.rows
      ? solveDamped(excess, tau, excess.products(miss))
      : excess.products(solveDamped(excess.transposed(), tau, miss));
  addScaled(weights, -1, z);
  return portfolioOf(market, weights);
}

/** (BᵀB + τI)⁻¹b. */
function solveDamped(factors: Columns, tau: number, b: Float64Array): Float64Array {
  const gram = new Gram(factors, { pulls: [{ strength: filled(factors.count, tau) }], budget: false });
  const factor = new Cholesky(gram).reset(range(gram.size));
  if (factor.assets.length < gram.size) {
    throw new RangeError(`tau = ${tau} is lost in rounding, and the problem is singular without it. Raise tau.`);
  }
  return factor.solve(b);
}
