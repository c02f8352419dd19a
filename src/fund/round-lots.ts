import { dot } from "../solvers/algebra/vectors.js";

/** A position to round to whole lots. */
export interface Line {
  readonly wanted: number;
  readonly lotPrice: number;
  /** What one lot gains in each period, in money. */
  readonly gains: Float64Array;
}

/** All 2¹² ways to round this many positions are tried at once. */
const GROUP = 12;

/**
 * Rounds each line down or up within the budget, so that the gains stay close to those of the wanted lots.
 * The result is the closest possible for up to 12 lines. More are improved 12 at a time, dearest first.
 */
export function roundLots(lines: readonly Line[], budget: number): number[] {
  const lots = lines.map(({ wanted }) => Math.floor(wanted));
  // The allowance lets 0.3 buy three shares at 0.1.
  let cash = lines.reduce((left, { lotPrice }, at) => left - lots[at] * lotPrice, budget * (1 + 1e-14));
  const gap = new Float64Array(lines[0].gains.length);
  const addToGap = (at: number, count: number): void => lines[at].gains.forEach((gain, t) => (gap[t] += count * gain));
  const stepOf = (at: number): number => (lots[at] > lines[at].wanted ? -1 : 1);
  const flip = (at: number): void => {
    const step = stepOf(at);
    lots[at] += step;
    cash -= step * lines[at].lotPrice;
    addToGap(at, step);
  };
  lines.forEach(({ wanted }, at) => addToGap(at, lots[at] - wanted));

  const order = [...lines.keys()].sort((a, b) => lines[b].lotPrice - lines[a].lotPrice);
  for (const at of order) if (lines[at].wanted - lots[at] > 0.5 && lines[at].lotPrice <= cash) flip(at);
  for (let first = 0; first < order.length; first += GROUP) {
    const group = order.slice(first, first + GROUP).filter((at) => !Number.isInteger(lines[at].wanted));
    const changes = group.map((at) => lines[at].gains.map((gain) => stepOf(at) * gain));
    const costs = group.map((at) => stepOf(at) * lines[at].lotPrice);
    for (const member of bestChanges(gap, changes, costs, cash)) flip(group[member]);
  }
  return lots;
}

/** The changes whose sum makes the gap shortest, among those that the cash pays for. */
function bestChanges(gap: Float64Array, changes: Float64Array[], costs: number[], cash: number): number[] {
  const products = changes.map((a) => changes.map((b) => dot(a, b)));
  const alone = changes.map((change, at) => 2 * dot(gap, change) + products[at][at]);
  let best = { growth: 0, chosen: [] as number[] };
  const extend = (chosen: number[], growth: number, cost: number): void => {
    if (growth < best.growth && cost <= cash) best = { growth, chosen };
    for (let next = (chosen.at(-1) ?? -1) + 1; next < changes.length; next++) {
      const more = chosen.reduce((total, at) => total + 2 * products[at][next], alone[next]);
      extend([...chosen, next], growth + more, cost + costs[next]);
    }
  };
  extend([], 0, 0);
  return best.chosen;
}
