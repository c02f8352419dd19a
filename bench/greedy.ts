import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { greedy, loadOrLibrary, type Market, type Portfolio } from "index-tracking";
import { literalGreedy } from "./literal-greedy.js";
import { inTurn, meanError, time, timeAll, windowsOf } from "./measure.js";
import { millionths, report, rounded, verdict } from "./report.js";

const K = 20;

export async function againstLiteral(): Promise<void> {
  const windows = windowsOf(await loadOrLibrary("nikkei225"));
  const ours = timeAll(windows, (train) => greedy(train, { k: K }));
  const theirs = timeAll(windows, (train) => literalGreedy(train, K));
  const rows = Object.entries({ greedy: ours, "Algorithm 1 with ml-matrix": theirs }).map(([Code, { ms, result }]) => ({
    Code,
    ms: rounded(ms),
    Error: millionths(meanError(result)),
  }));
  const ratio = theirs.ms / ours.ms;
  const note = `${rounded(ratio)} times faster. ${verdict("100", ratio >= 100)}`;
  report(`Greedy on Nikkei 225, K = ${K}, 19 windows`, rows, note);
}

export async function againstLeaps(): Promise<void> {
  if (spawnSync("Rscript", ["-e", "library(leaps)"]).status !== 0) {
    return console.log("Greedy against R's leaps: left out, because R or leaps is absent (Debian: r-cran-leaps).\n");
  }
  const markets = [await loadOrLibrary("hang-seng"), await loadOrLibrary("sp100")];
  const rows = markets.map((market) => {
    const windows = windowsOf(market);
    const solveAll = (): Portfolio[] => windows.map((train) => greedy(train, { k: K }));
    const [ours, theirs] = inTurn([() => time(solveAll).ms, () => leapsMs(market)]);
    return {
      Market: market.name,
      "greedy, ms": rounded(ours),
      Error: millionths(meanError(solveAll())),
      "leaps, ms": rounded(theirs),
      "Times faster": rounded(theirs / ours),
    };
  });
  const isMet = rows.every((row) => row["Times faster"] >= 3);
  report(`Greedy against forward selection in R's leaps, K = ${K}, 19 windows`, rows, verdict("3", isMet));
}

function leapsMs({ returns, index }: Market): number {
  const input = returns
    .to2DArray()
    .map((row, t) => `${index[t]} ${row.join(" ")}\n`)
    .join("");
  const run = spawnSync("Rscript", [fileURLToPath(new URL("../leaps.R", import.meta.url))], {
    input,
    encoding: "utf8",
  });
  if (run.status !== 0) throw new Error(`leaps.R failed: ${run.stderr}`);
  return Number(run.stdout);
}
