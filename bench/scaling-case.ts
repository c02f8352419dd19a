/** One case of the scaling benchmark, in a process of its own so that its memory is its own. */
import { createMarket, greedy, loadOrLibrary, simulateMarket, sliceMarket, track } from "index-tracking";
import { time } from "./measure.js";
import { millionths } from "./report.js";

const [name, solver, share] = process.argv.slice(2);
const whole =
  name === "simulated"
    ? simulateMarket({ assets: 5000, periods: 250, seed: 1 })
    : sliceMarket(await loadOrLibrary("russell2000"), 0, 250);
const assets = Math.round(Number(share) * whole.assets.length);
const market = createMarket({ returns: whole.returns.subMatrix(0, 249, 0, assets - 1), index: whole.index });
const solve = (): number => (solver === "greedy" ? greedy : track)(market, { k: 50 }).meanSquaredError;

const { ms, result } = time(solve);
// The solvers keep their numbers in typed arrays. Freed ones leave the count a moment after the collection.
for (let round = 0; round < 3; round++) {
  gc!();
  await new Promise((resolve) => setTimeout(resolve, 50));
}
const used = (): number => process.memoryUsage().arrayBuffers;
const before = used();
solve();
const megabytes = (used() - before) / 1e6;
console.log(JSON.stringify({ assets, ms, megabytes, error: millionths(result) }));
