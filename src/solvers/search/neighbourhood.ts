import { boundedWeights, type Solution } from "../algebra/bounded-weights.js";
import { equalShare, limitsWeights, type Limits } from "../constraints.js";
import type { Gram } from "../algebra/gram.js";
import { offerAdditions, offerDrops, offerFreeMoves, offerHandovers, Shortlist, type Move } from "./moves.js";
import { NONE, SwapTable } from "./swap-table.js";
import { filled, sum } from "../algebra/vectors.js";

/** The table is rebuilt after this many moves, before rounding errors can grow. */
const REBUILD_EVERY = 64;

/** The portfolios that are one swap, addition or drop away from a given one, and within the limits. */
export class Neighbourhood {
  private readonly table: SwapTable;
  /** 1 for each asset that is neither included nor excluded. */
  private readonly optional: Uint8Array;
  private readonly movable: Uint8Array;
  private calls = 0;

  constructor(
    private readonly gram: Gram,
    private readonly limits: Limits,
  ) {
    this.table = new SwapTable(gram);
    this.optional = new Uint8Array(gram.size);
    this.movable = new Uint8Array(gram.size);
    for (const asset of limits.optional) this.optional[asset] = 1;
  }

  /**
   * The best neighbour that leaves the `frozen` assets as they are. It is exact unless a limit on weights binds: then the
   * `width` most promising moves of each kind are solved under the limits.
   */
  best(from: Solution, width: number, frozen: Iterable<number> = []): Solution | undefined {
    const { gram, limits, table, movable } = this;
    if (++this.calls % REBUILD_EVERY === 0) table.clear();
    table.moveTo(from.assets);
    const complete = table.assets.length === from.assets.length;
    const mayAdd = from.assets.length < limits.most;
    movable.set(this.optional);
    for (const asset of frozen) movable[asset] = 0;

    const shortlist = (offer: (list: Shortlist) => void): Move[] => {
      const list = new Shortlist(limitsWeights(limits) ? width : 1, movable, from.assets);
      offer(list);
      return list.moves;
    };
    let best: Solution | undefined;
    const consider = (next: Solution): void => {
      if (!best || next.error < best.error) best = next;
    };

    let settled = !limitsWeights(limits);
    for (const move of shortlist((list) => offerFreeMoves(list, gram, table, limits, mayAdd))) {
      if (best && complete && move.price >= best.error) settled = true;
      else consider((complete && this.ifWithinLimits(move)) || this.solved(from, move));
    }
    // Only a least weight can make an asset a burden.
    const mayDrop = limits.lower > 0 && from.assets.length > limits.fewest;
    if (settled && !mayDrop) return best;

    const start = { ...from, slopes: gram.times(from.assets, from.weights) };
    const others = settled ? [] : shortlist((list) => offerHandovers(list, gram, start));
    if (!settled && mayAdd) others.push(...shortlist((list) => offerAdditions(list, gram, start, limits)));
    if (mayDrop) others.push(...shortlist((list) => offerDrops(list, gram, start)));
    for (const move of others) consider(this.solved(from, move));
    return best;
  }

  private ifWithinLimits({ dropped, added, price }: Move): Solution | undefined {
    const { table, limits } = this;
    const assets = table.assets.filter((asset) => asset !== dropped);
    assets.push(added);
    const weights = table.weightsAfter(table.assets.indexOf(dropped), added);
    for (let at = 0; at < assets.length; at++) {
      if (!(weights[at] >= limits.lowerOf[assets[at]] && weights[at] <= limits.upper)) return undefined;
    }
    return { assets, weights, error: price };
  }

  /** Starts from the present weights, since most of those at a limit will stay there. */
  private solved(from: Solution, { dropped, added }: Move): Solution {
    const { gram, limits } = this;
    const assets = [...from.assets];
    const weights = [...from.weights];
    const at = assets.indexOf(dropped);
    if (dropped === NONE) {
      assets.push(added);
      weights.push(Math.max(0, limits.lower));
    } else if (added === NONE) for (const list of [assets, weights]) list.splice(at, 1);
    else assets[at] = added;
    return solveWithin(gram, limits, assets, backOnBudget(limits, assets, weights));
  }
}

/** Makes the weights sum to 1 within the limits, by changing as few as it can. */
function backOnBudget({ lowerOf, upper }: Limits, assets: readonly number[], weights: readonly number[]): Float64Array {
  const result = Float64Array.from(weights);
  let missing = 1 - sum(result);
  for (let at = 0; at < result.length && Math.abs(missing) > 1e-14; at++) {
    result[at] = Math.min(upper, Math.max(lowerOf[assets[at]], weights[at] + missing));
    missing -= result[at] - weights[at];
  }
  return result;
}

/** The best weights on a set whose size the limits allow, without the assets that they leave at 0. */
export function solveWithin(gram: Gram, limits: Limits, assets: readonly number[], start?: Float64Array): Solution {
  const equal = equalShare(limits, assets.length);
  const lower = assets.map((asset) => limits.lowerOf[asset]);
  const { weights, error } = boundedWeights(gram, assets, lower, limits.upper, start ?? filled(assets.length, equal));
  const stays = (_: number, at: number): boolean => weights[at] !== 0 || limits.included.includes(assets[at]);
  return { assets: assets.filter(stays), weights: weights.filter(stays), error };
}
