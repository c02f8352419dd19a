import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { report, rounded, verdict } from "./report.js";

/** A young generation so large that nothing is collected during one call, so growth in memory is all that it takes. */
const FLAGS = ["--expose-gc", "--min-semi-space-size=256", "--max-semi-space-size=256"];

export async function scaling(): Promise<void> {
  const script = fileURLToPath(new URL("scaling-case.ts", import.meta.url));
  const run = (...args: string[]): { assets: number; ms: number; megabytes: number; error: number } =>
    JSON.parse(execFileSync(process.execPath, [...process.execArgv, ...FLAGS, script, ...args], { encoding: "utf8" }));
  const rows = ["simulated", "russell2000"].flatMap((market) =>
    ["greedy", "track"].map((solver) => {
      const [small, large] = ["0.1", "1"].map((share) => run(market, solver, share));
      const both = (field: keyof typeof small): string => `${rounded(small[field])} → ${rounded(large[field])}`;
      return {
        Work: `${solver}, ${market}`,
        Assets: `${small.assets} → ${large.assets}`,
        ms: both("ms"),
        "Time ratio": rounded(large.ms / small.ms),
        MB: both("megabytes"),
        "Memory ratio": rounded(large.megabytes / small.megabytes),
        Error: both("error"),
      };
    }),
  );
  const isMet = rows.every((row) => Math.max(row["Time ratio"], row["Memory ratio"]) <= 15);
  report("Ten times the assets, K = 50, 250 periods", rows, verdict("at most 15 times the time and memory", isMet));
}
