import { availableParallelism } from "node:os";
import { ARTICLE, loadOrLibrary, quantile, replicate, replicateArticle } from "index-tracking";
import { report, rounded, verdict } from "./report.js";

const ROUNDS = 3;

async function secondsFor(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export async function tables(): Promise<void> {
  const load = () => Promise.all(ARTICLE.markets.map((name) => loadOrLibrary(name)));
  const { figures } = replicate(await load()).scorecard;
  // They take turns, so that a busy spell of the machine hits both alike. The workers start cold every time.
  const rounds = { alone: [] as number[], shared: [] as number[] };
  for (let round = 0; round < ROUNDS; round++) {
    rounds.alone.push(await secondsFor(async () => replicate(await load())));
    rounds.shared.push(await secondsFor(() => replicateArticle()));
  }
  const [alone, shared] = [quantile(rounds.alone, 0.5), quantile(rounds.shared, 0.5)];
  const matches = figures.filter(({ agreement }) => agreement === "matches").length;
  const row = {
    "One thread, s": rounded(alone),
    "Every core, s": rounded(shared),
    Cores: availableParallelism(),
    "Times faster": rounded(alone / shared),
    "Printed figures matched": `${matches} of ${figures.length}`,
  };
  const targets = [
    verdict("15 s on one thread", alone <= 15),
    availableParallelism() > 1 ? verdict("1.7 times faster on two cores", alone >= 1.7 * shared) : "",
  ];
  report("All the computing behind Tables 1–7", [row], targets.join(" ").trim());
}
