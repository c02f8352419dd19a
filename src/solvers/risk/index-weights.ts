import type { Market } from "../../market/market.js";
import { Cholesky } from "../algebra/cholesky.js";
import { Columns } from "../algebra/columns.js";
import { Gram } from "../algebra/gram.js";
import { greedyOrder } from "../greedy.js";
import { longOnlyRidge } from "./long-only-ridge.js";
import { dot, filled, sum, typicalSize } from "../algebra/vectors.js";

/** The ridge penalty, as a share of a typical asset's squared distance from the index. */
const RIDGE = 0.03;

/** An asset this many times more volatile than is typical is often a data error. Its penalty grows with its variance. */
const WILD = 5;

export interface IndexComposition {
  /** The index's weights after the last period. */
  readonly weights: Float64Array;
  /** For each period, how much more the index would have returned with those weights than with the ones it had. */
  readonly restatement: Float64Array;
  /** The sum of squares of the index's returns that those weights leave unexplained. */
  readonly missed: number;
  readonly given: boolean;
}

/**
 * What the index holds today, unless that is `known`. Most indices let their weights drift with prices, and some
 * restore them. Both are tried, and the one that explains the returns better is kept.
 */
export function indexComposition(market: Market, excess: Columns, known?: Float64Array): IndexComposition {
  const exact = known ? undefined : exactMix(excess);
  if (exact) return { weights: exact, restatement: filled(excess.rows, 0), missed: 0, given: false };

  const penalties = ridgePenalties(excess);
  const fits = [driftedExcess(market, excess), excess].flatMap((columns) => {
    if (!columns) return [];
    const weights = known ?? longOnlyRidge(columns, penalties);
    const miss = columns.combine(weights);
    return [{ weights, miss, loss: dot(miss, miss) + sum(weights.map((weight, j) => penalties[j] * weight ** 2)) }];
  });
  const { weights, miss } = fits.reduce((best, fit) => (fit.loss < best.loss ? fit : best));
  const restatement = excess.combine(weights).map((value, t) => value - miss[t]);
  return { weights, restatement, missed: dot(miss, miss), given: known !== undefined };
}

/**
 * Each excess return, times the asset's weight at that time relative to its weight today, had it moved only with
 * prices. Today's weights then combine these columns to 0. There are none if some price falls to nothing.
 */
function driftedExcess({ index }: Market, excess: Columns): Columns | undefined {
  const { rows, count } = excess;
  const drifted = new Columns(rows, count);
  for (let asset = 0; asset < count; asset++) {
    let relative = 1;
    for (let t = rows - 1, at = asset * rows + t; t >= 0; t--, at--) {
      relative *= (1 + index[t]) / (1 + index[t] + excess.values[at]);
      if (!(relative > 0 && relative < 1e12)) return undefined;
      drifted.values[at] = relative * excess.values[at];
    }
  }
  return drifted;
}

/** The weights, if the index is exactly a fixed mix of so few assets that this cannot be chance. Ridge would blur it. */
function exactMix(excess: Columns): Float64Array | undefined {
  const gram = new Gram(excess);
  const few = Math.max(1, Math.min(excess.count, excess.rows >> 2, 25));
  const factor = new Cholesky(gram).reset(greedyOrder(gram, few));
  if (factor.error() > gram.resolution) return undefined;
  const weights = filled(excess.count, 0);
  factor.weights().forEach((weight, at) => (weights[factor.assets[at]] = weight));
  return weights;
}

function ridgePenalties(columns: Columns): Float64Array {
  const squares = columns.squares();
  const typical = typicalSize(squares);
  return squares.map((square) => RIDGE * Math.max(typical, square / WILD ** 2));
}
