import type { Rebalance, ShareOrder } from "index-tracking";
import { say } from "../display/say.js";
import { showTable } from "../display/table.js";

/** The shares held, with each one's weight beside its target. */
export function showPositions({ positions }: ShareOrder, title: string): void {
  const rows = positions.map(({ asset, shares, price, weight, target }) => ({
    Stock: asset,
    Shares: shares,
    Price: price,
    Weight: weight,
    Target: target,
  }));
  showTable(rows, { title, formats: { Price: 2, Weight: "percent", Target: "percent" } });
}

export function showTrades({ trades }: Rebalance, title: string): void {
  if (trades.length === 0) return say`${title}: there are none.`;
  const rows = trades.map(({ asset, shares, price, value, costs }) => ({
    Stock: asset,
    Shares: shares,
    Price: price,
    Value: value,
    Costs: costs,
  }));
  showTable(rows, { title, formats: { Price: 2, Value: 2, Costs: 2 } });
}
