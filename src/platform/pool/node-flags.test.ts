import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";

/** It prints the weights, then aborts endless work, and must end by itself. */
const PROGRAM = `import("index-tracking").then(async ({ differentialEvolution, greedy, simulateMarket, solveInParallel }) => {
  const market = simulateMarket({ assets: 9, periods: 30, seed: 1 });
  const [{ weights }] = await solveInParallel(greedy, [{ market, options: { k: 3 } }]);
  console.log(weights.join() === greedy(market, { k: 3 }).weights.join());
  const endless = [{ market, options: { k: 3, seed: 1, generations: 1e9 } }];
  await solveInParallel(differentialEvolution, endless, { signal: AbortSignal.timeout(200) }).catch(() => console.log("stopped"));
})`;

test.each(["commonjs", "module"])("the built pool works under node --input-type=%s, and lets Node exit", (type) => {
  const run = spawnSync(process.execPath, [`--input-type=${type}`, "-e", PROGRAM], {
    encoding: "utf8",
    timeout: 120_000,
  });
  expect(run).toMatchObject({ status: 0, stdout: "true\nstopped\n", stderr: "" });
});
