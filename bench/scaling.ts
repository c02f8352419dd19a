import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { inTurn, time } from "./measure.js";
import { millionths, report, rounded, verdict } from "./report.js";
import { SCALED_MARKETS, SCALED_SOLVERS, twoSizes } from "./sizes.js";

/** A young generation so large that nothing is collected during one call, so its garbage is counted too. */
const FLAGS = ["--expose-gc", "--min-semi-space-size=256", "--max-semi-space-size=256"];
const MEMORY = fileURLToPath(new URL("memory.js", import.meta.url));

export async function scaling(): Promise<void> {
  const rows = [];
  for (const market of SCALED_MARKETS) {
    for (const solver of Object.keys(SCALED_SOLVERS)) {
      const sizes = await twoSizes(market, solver);
      const ms = inTurn(
        sizes.map(
          ({ solve }) =>
            () =>
              time(solve).ms,
        ),
      );
      const megabytes: number[] = JSON.parse(`${execFileSync(process.execPath, [...FLAGS, MEMORY, market, solver])}`);
      rows.push({
        Work: `${solver}, ${market}`,
        Assets: sizes.map(({ assets }) => assets).join(" → "),
        ms: ms.map(rounded).join(" → "),
        "Time ratio": rounded(ms[1] / ms[0]),
        MB: megabytes.map(rounded).join(" → "),
        "Memory ratio": rounded(megabytes[1] / megabytes[0]),
        Error: sizes.map(({ solve }) => millionths(solve())).join(" → "),
      });
    }
  }
  const isMet = rows.every((row) => Math.max(row["Time ratio"], row["Memory ratio"]) <= 15);
  report("Ten times the assets, K = 50, 250 periods", rows, verdict("at most 15 times the time and memory", isMet));
}
