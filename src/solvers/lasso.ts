import { requireOptions, requirePositive } from "../checks.js";
import { requireMarket, type Market } from "../market/market.js";
import { returnsAbove } from "./algebra/columns.js";
import { Gram } from "./algebra/gram.js";
import { homotopy, pointWithResidual, weightsAt } from "./algebra/homotopy.js";
import { notFinite, sparsePortfolio, type Portfolio } from "./portfolio.js";
import { dividedBySum, dot, filled, sum } from "./algebra/vectors.js";

export interface LassoPortfolio extends Portfolio {
  /** The sum of the minimiser. `weights` times this is the minimiser itself. */
  readonly scale: number;
}

/**
 * The LASSO behind the article's Table 2: the least ‖x‖₁ with ‖(1 + I) − (1 + R)x‖₂ ≤ δ, divided by its sum.
 * A smaller δ holds more assets. For formula (10) as printed, see `minimumL1`.
 * @example lasso(market, { delta: 0.5 }).holdings
 */
export function lasso(market: Market, options: { readonly delta: number }): LassoPortfolio {
  requireMarket(market);
  requireOptions("lasso", options, ["delta"]);
  const { delta } = options;
  requirePositive("delta", delta);
  const gross = returnsAbove(market, filled(market.returns.rows, -1));
  const grossIndex = market.index.map((value) => 1 + value);
  const emptyResidual = Math.sqrt(dot(grossIndex, grossIndex));
  if (!Number.isFinite(emptyResidual)) throw notFinite(market);
  if (delta >= emptyResidual) {
    throw new RangeError(
      `delta = ${delta} selects nothing: holding no asset leaves a residual of ${emptyResidual.toPrecision(4)}. ` +
        "Lower delta below that.",
    );
  }

  const path = homotopy({ gram: new Gram(gross, { budget: false }), target: gross.products(grossIndex), start: [] });
  const { segment, lambda } = pointWithResidual(path, delta, ({ assets, base }) =>
    gross.combine(base, assets).map((value, t) => grossIndex[t] - value),
  );
  const minimiser = weightsAt(segment, lambda);
  const scale = sum(minimiser);
  if (!(scale > 0)) {
    throw new RangeError(
      `At delta = ${delta} the LASSO's weights sum to ${scale}, so they cannot be scaled to 1. Change delta.`,
    );
  }
  return { ...sparsePortfolio(market, segment.assets, dividedBySum(minimiser)), scale };
}
