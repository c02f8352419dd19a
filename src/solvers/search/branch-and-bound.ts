import { WeightSolver, type Solution } from "../algebra/weight-solver.js";
import { Cholesky } from "../algebra/cholesky.js";
import { limitsWeights, relaxedRanges, type Limits } from "../constraints.js";
import { Elimination } from "./elimination.js";
import type { Gram } from "../algebra/gram.js";
import { solveWithin } from "./within-limits.js";

/** Up to this many assets, a bound may take the limits on weights into account. */
const LARGEST_LIMITED_BOUND = 300;
const FEW_CANDIDATES = 40;

/** Above this many assets one step is slow enough to look at the clock each time. */
const MANY_ASSETS = 256;

/**
 * Visits every set of assets that could beat `incumbent`, depth first. The i-th branch of a node takes its i-th most
 * useful candidate and gives up those before it, so the later branches are poor, and their bounds cut them off.
 */
export function branchAndBound(
  gram: Gram,
  limits: Limits,
  incumbent: Solution,
  mustStop: () => boolean,
): { best: Solution; complete: boolean } {
  const stack = new Elimination(gram, limits.most);
  const { chosen } = stack;
  const gains = new Float64Array(gram.size);
  const solver = new WeightSolver(gram, limits);
  let best = incumbent;
  let complete = true;
  let steps = 0;

  const toBeat = (): number => 1 / (best.error - gram.resolution + gram.shift);
  function isOver(): boolean {
    if (best.error <= gram.resolution) return true;
    if ((gram.size > MANY_ASSETS || steps++ % 16 === 0) && mustStop()) complete = false;
    return !complete;
  }
  function consider(assets: readonly number[]): void {
    if (assets.length < limits.fewest) return;
    const solution = solveWithin(solver, limits, assets);
    if (solution.error < best.error) best = solution;
  }

  function visit(candidates: number[]): void {
    if (stack.score > toBeat()) consider(chosen);
    const left = limits.most - chosen.length;
    if (left === 0) return;
    for (const asset of candidates) gains[asset] = stack.gain(asset);
    if (left <= 2) return finish(candidates, left);
    candidates.sort((a, b) => gains[b] - gains[a]);
    const branches = candidates.length - stack.hopelessTail(candidates, toBeat());
    for (let at = 0; at < branches && !isOver(); at++) {
      const rest = candidates.slice(at + 1);
      if (chosen.length + 1 + rest.length < limits.fewest) return;
      stack.push(candidates[at], rest);
      if (!isCutByLimits(rest)) visit(rest);
      stack.pop();
    }
  }

  /** With one or two assets to go, pricing them all is cheaper than a bound. */
  function finish(candidates: readonly number[], left: number): void {
    for (let at = 0; at < candidates.length; at++) {
      const asset = candidates[at];
      if (stack.score + gains[asset] > toBeat()) consider([...chosen, asset]);
      for (let partner = at + 1; left === 2; partner++) {
        partner = stack.nextPartner(asset, candidates, partner, toBeat());
        if (partner >= candidates.length) break;
        if (isOver()) return;
        consider([...chosen, asset, candidates[partner]]);
      }
      if (gram.size > MANY_ASSETS && isOver()) return;
    }
  }

  /** The bound that respects the limits is dear. It pays only where they bind, among few candidates. */
  function isCutByLimits(candidates: readonly number[]): boolean {
    if (limits.most - chosen.length < 3 || candidates.length > FEW_CANDIDATES) return false;
    if (!best.weights.some((weight) => weight === limits.upper || weight === limits.lower)) return false;
    return relaxedError(gram, limits, chosen, candidates) >= best.error - gram.resolution;
  }

  const { included, optional } = limits;
  included.forEach((asset, at) => stack.push(asset, [...included.slice(at + 1), ...optional]));
  // An incumbent with room to spare may be the optimum for any k, which one bound shows.
  const mayBeOptimal = best.assets.length < limits.most;
  const isOptimal = mayBeOptimal && relaxedError(gram, limits, chosen, optional) >= best.error - gram.resolution;
  if (!isOptimal && !isOver()) visit([...optional]);
  return { best, complete };
}

/** The least error of a portfolio that holds `held` and any number of `optional`: a lower bound for every subset. */
export function relaxedError(gram: Gram, limits: Limits, held: readonly number[], optional: readonly number[]): number {
  const assets = [...held, ...optional];
  if (!limitsWeights(limits) || assets.length > LARGEST_LIMITED_BOUND) {
    return new Cholesky(gram).reset(assets).error();
  }
  const { lower, upper } = relaxedRanges({ ...limits, included: held }, assets);
  return new WeightSolver(gram, limits).solve(assets, lower, upper).error;
}
