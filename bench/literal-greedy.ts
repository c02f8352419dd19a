import { portfolioOf, type Market, type Portfolio } from "index-tracking";
import { inverse, Matrix } from "ml-matrix";

/** Algorithm 1 as printed: at each step, formula (9) for every candidate. */
export function literalGreedy(market: Market, k: number): Portfolio {
  const index = Matrix.columnVector(Array.from(market.index));
  let best = { assets: [] as number[], weights: [] as number[], error: Infinity };
  for (let step = 0; step < k; step++) {
    const held = best.assets;
    best = { ...best, error: Infinity };
    for (let asset = 0; asset < market.assets.length; asset++) {
      if (held.includes(asset)) continue;
      const assets = [...held, asset];
      const returns = market.returns.subMatrixColumn(assets);
      const weights = formula9(returns, index);
      const error = returns.mmul(weights).sub(index).norm();
      if (error < best.error) best = { assets, weights: weights.to1DArray(), error };
    }
  }
  return portfolioOf(
    market,
    market.assets.map((_, asset) => best.weights[best.assets.indexOf(asset)] ?? 0),
  );
}

function formula9(returns: Matrix, index: Matrix): Matrix {
  const transposed = returns.transpose();
  const inverted = inverse(transposed.mmul(returns));
  const free = inverted.mmul(transposed.mmul(index));
  const pull = inverted.mmul(Matrix.ones(returns.columns, 1));
  return free.sub(Matrix.mul(pull, (free.sum() - 1) / pull.sum()));
}
