/** Runs the notebooks, or those named, with each set of values in their metadata's `otherKnobs`. */
import { otherKnobs, withKnobs } from "../run/knobs.js";
import { chooseNotebooks, readNotebook } from "../run/notebook.js";
import { runAll } from "../run/run-all.js";
import { runCommand } from "./command.js";
import { fetchMarkets } from "./fetch-markets.js";

await runCommand(async () => {
  const notebooks = chooseNotebooks(process.argv.slice(2)).map(readNotebook);
  const jobs = notebooks.flatMap((notebook) =>
    otherKnobs(notebook).map((knobs, i) => ({
      label: `${notebook.name}, set ${i + 1}`,
      notebook: withKnobs(notebook, knobs),
      settings: Object.entries(knobs).map(([name, value]) => `${name}=${value}`),
    })),
  );
  await fetchMarkets(jobs.map(({ notebook }) => notebook));
  const runs = await runAll(jobs);
  return runs.flatMap(({ failure }, i) => (failure ? `With ${jobs[i].settings.join(", ")}:\n${failure}` : []));
});
