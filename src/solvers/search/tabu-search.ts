import type { Random } from "../../random.js";
import type { Solution } from "../algebra/bounded-weights.js";
import type { Limits } from "../constraints.js";
import type { Gram } from "../algebra/gram.js";
import { greedyOrder } from "../greedy.js";
import { Neighbourhood, solveWithin } from "./neighbourhood.js";

/** How many moves of each kind are solved when limits bind: at each step, and at most at the foot of a descent. */
const WIDTH = { step: 3, foot: 40 };

/** A new holding stays for up to this share of k moves, and a dropped asset stays out for up to this many. */
const TENURE = { shareIn: 0.4, out: 10 };

export interface Effort {
  readonly moves: number;
  readonly random: Random;
  /** Asked before each move. */
  readonly mustStop?: () => boolean;
}

/** Greedy's assets, made up to the fewest that the limits need. */
function greedyStart(gram: Gram, limits: Limits): Solution {
  const assets = new Set(greedyOrder(gram, limits.most, limits.included, limits.allowed));
  for (const asset of limits.allowed) if (assets.size < limits.fewest) assets.add(asset);
  return solveWithin(gram, limits, [...assets]);
}

/**
 * From greedy, always makes the best move, even uphill. An asset that has just entered or left may not move again for
 * a random while: this is what carries the search out of a local optimum.
 */
export function tabuSearch(gram: Gram, limits: Limits, effort: Effort): Solution {
  const { moves, random, mustStop } = effort;
  const neighbourhood = new Neighbourhood(gram, limits);
  const frozenUntil = new Map<number, number>();
  const longestIn = Math.ceil((limits.most - limits.included.length) * TENURE.shareIn);
  const longestOut = Math.ceil(Math.min((limits.allowed.length - limits.most) / 2, TENURE.out));
  let best = greedyStart(gram, limits);

  const goesOn = (): boolean => best.error > gram.resolution && !mustStop?.();
  /** A record is solved afresh, so the table's rounding never reaches the answer. */
  function keepIfBetter(next: Solution | undefined): boolean {
    if (!(next && next.error < best.error - gram.resolution)) return false;
    const exact = solveWithin(gram, limits, next.assets, next.weights);
    if (!(exact.error < best.error - gram.resolution)) return false;
    best = exact;
    return true;
  }

  // A solve costs about k³, so a large portfolio gets fewer of them.
  const widest = Math.min(WIDTH.foot, Math.ceil(WIDTH.foot * (20 / limits.most) ** 2));
  function descend(): Solution {
    while (goesOn() && (keepIfBetter(neighbourhood.best(best, 1)) || keepIfBetter(neighbourhood.best(best, widest))));
    return best;
  }

  let current = descend();
  // With room to spare and no least weight, the problem is convex here, and this is its optimum.
  if (limits.lower <= 0 && best.assets.length < limits.most) return best;
  for (let move = 0; move < moves && goesOn(); move++) {
    for (const [asset, until] of frozenUntil) if (until <= move) frozenUntil.delete(asset);
    const next = neighbourhood.best(current, WIDTH.step, frozenUntil.keys());
    if (!next) continue;
    for (const asset of current.assets) {
      if (!next.assets.includes(asset)) frozenUntil.set(asset, move + 2 + random.below(longestOut));
    }
    for (const asset of next.assets) {
      if (!current.assets.includes(asset)) frozenUntil.set(asset, move + 1 + random.below(longestIn + 1));
    }
    keepIfBetter((current = next));
  }
  return descend();
}
