import { createMarket, greedy, loadOrLibrary, simulateMarket, sliceMarket, track } from "index-tracking";

export const SCALED_MARKETS = ["simulated", "russell2000"];
export const SCALED_SOLVERS = { greedy, track };

export interface Size {
  readonly assets: number;
  /** Returns the error reached. */
  readonly solve: () => number;
}

/** A solver at K = 50 on 250 periods: on the first tenth of a market's assets, and on all of them. */
export async function twoSizes(name: string, solver: string): Promise<Size[]> {
  const { returns, index } =
    name === "simulated"
      ? simulateMarket({ assets: 5000, periods: 250, seed: 1 })
      : sliceMarket(await loadOrLibrary("russell2000"), 0, 250);
  return [Math.round(returns.columns / 10), returns.columns].map((assets) => {
    const market = createMarket({ returns: returns.subMatrix(0, 249, 0, assets - 1), index });
    return { assets, solve: () => SCALED_SOLVERS[solver as "greedy" | "track"](market, { k: 50 }).meanSquaredError };
  });
}
