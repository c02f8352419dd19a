import { ARTICLE, loadOrLibrary, replicate } from "index-tracking";
import { time } from "./measure.js";
import { report, rounded, verdict } from "./report.js";

export async function tables(): Promise<void> {
  const markets = await Promise.all(ARTICLE.markets.map((name) => loadOrLibrary(name)));
  const { ms, result } = time(
    () => replicate(markets),
    () => replicate(markets.slice(0, 1)),
  );
  const matches = result.scorecard.figures.filter(({ agreement }) => agreement === "matches").length;
  const row = {
    Seconds: rounded(ms / 1000),
    "Printed figures matched": `${matches} of ${result.scorecard.figures.length}`,
  };
  report("All the computing behind Tables 1–7", [row], verdict("15 s", ms <= 15_000));
}
