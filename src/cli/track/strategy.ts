import { sectorGroups, track } from "../../index.js";
import type { ByAsset, Market, TrackOptions, TrackPortfolio } from "../../index.js";
import type { Inputs } from "./inputs.js";
import type { Request } from "./request.js";
import { names } from "./values.js";

/** What differs between today's fit and one in the backtest. */
export interface Situation {
  readonly k: number;
  readonly current?: ByAsset;
  /** Known today only. In the backtest they are estimated from each window's own past. */
  readonly indexWeights?: Record<string, number>;
  /** Drops the caps on trading. */
  readonly uncapped?: boolean;
}

export type Fit = (past: Market, situation: Situation) => TrackPortfolio;

/** `track` under the command line's limits. Of the index's holdings, it gets only which sector each stock is in. */
export function fitOf({ goal: { seed }, limits }: Request, sectors: NonNullable<Inputs["index"]>["sectors"]): Fit {
  const { allowShort = false, bounds, groups = {}, sectorsWithin: within, maxTurnover, maxTrades, ...plain } = limits;
  const floor = allowShort ? -1 : 0;
  const ownBounds: TrackOptions["bounds"] =
    bounds &&
    Object.fromEntries(Object.entries(bounds).map(([asset, { min = floor, max = 1 }]) => [asset, [min, max]]));
  const ownGroups = Object.entries(groups).map(([name, range]) => ({ name, assets: names([name]), ...range }));

  return (past, { k, current, indexWeights, uncapped }) => {
    const bySector =
      within === undefined
        ? []
        : sectorGroups({ sectors, weights: indexWeights ?? estimatedWeights(past) }, { within });
    const allGroups = [...ownGroups, ...bySector];
    return track(past, {
      ...plain,
      k,
      seed,
      longOnly: !allowShort,
      bounds: ownBounds,
      groups: allGroups.length > 0 ? allGroups : undefined,
      indexWeights,
      current,
      ...(current && !uncapped && { maxTurnover, maxTrades }),
    });
  };
}

function estimatedWeights(past: Market): Record<string, number> {
  const { indexWeights } = track(past, { k: 1, moves: 0 });
  return Object.fromEntries(past.assets.map((asset, column) => [asset, indexWeights[column]]));
}
