import type { Market } from "../../market/market.js";
import { Columns } from "../algebra/columns.js";
import type { Pull } from "../algebra/gram.js";
import type { IndexComposition } from "./index-weights.js";
import { addScaled, dot, filled, sum } from "../algebra/vectors.js";

/** The sample's share of the error. The factor model has the rest. */
const SAMPLE_SHARE = 0.25;

/** At most this many principal components, and no more than one for every so many assets or periods. */
const COMPONENTS = { most: 3, each: 8 };

/** A sample overstates its leading components, so only this share of their variance counts as common. */
const COMMON_SHARE = 2 / 3;

/** A period counts in inverse proportion to its turbulence plus this, which keeps a still one from counting for all. */
const CALM = 0.25;

/** The expected squared error of a portfolio x is ‖factors·x‖² plus the pull `specific`. */
export interface RiskModel {
  readonly factors: Columns;
  readonly specific: Pull;
}

/**
 * A mix of two estimates of (x − w)ᵀΣ(x − w), where w is the index. One takes Σ from the sample. The other models
 * returns as the index, a few principal components and independent noise. Overwrites `excess`.
 */
export function riskModel(market: Market, excess: Columns, { weights, restatement }: IndexComposition): RiskModel {
  const { rows, count } = excess;
  for (let asset = 0; asset < count; asset++) addScaled(excess.column(asset), -1, restatement);
  const emphasis = periodEmphasis(excess);
  const components = Math.min(COMPONENTS.most, Math.floor(Math.min(rows, count) / COMPONENTS.each));
  const factors = new Columns(rows + 1 + components, count);
  for (let asset = 0; asset < count; asset++) {
    for (let t = 0; t < rows; t++) {
      factors.values[asset * factors.rows + t] =
        Math.sqrt(SAMPLE_SHARE) * (excess.values[asset * rows + t] *= emphasis[t]);
    }
  }

  const specific = filled(count, 0);
  /** Takes a series of returns out of what is left of every asset, and makes `common` of it a factor. */
  function extract(row: number, series: Float64Array, common: number): void {
    const length = Math.sqrt(dot(series, series)) || 1;
    const direction = series.map((value) => value / length);
    const loadings = excess.products(direction);
    const ofIndex = dot(loadings, weights);
    loadings.forEach((loading, asset) => {
      addScaled(excess.column(asset), -loading, direction);
      factors.values[asset * factors.rows + row] = Math.sqrt((1 - SAMPLE_SHARE) * common) * (loading - ofIndex);
      specific[asset] += (1 - common) * loading ** 2;
    });
  }
  const index = market.index.map((value, t) => (value + restatement[t]) * emphasis[t]);
  extract(rows, index, 1);
  for (let row = rows + 1; row < factors.rows; row++) extract(row, excess.leadingDirection().direction, COMMON_SHARE);
  const strength = excess.squares().map((square, asset) => (1 - SAMPLE_SHARE) * (square + specific[asset]));
  return { factors, specific: { strength, centre: weights } };
}

/** A factor for each period's returns, whose squares sum to 1. Returns have fat tails: a few wild weeks would rule. */
function periodEmphasis(excess: Columns): Float64Array {
  const { rows, count, values } = excess;
  const turbulence = filled(rows, 0);
  excess.squares().forEach((square, asset) => {
    if (square > 0)
      for (let t = 0; t < rows; t++) turbulence[t] += (values[asset * rows + t] ** 2 * rows) / (square * count);
  });
  const shares = turbulence.map((value) => 1 / (value + CALM));
  const total = sum(shares);
  return shares.map((share) => Math.sqrt(share / total));
}
