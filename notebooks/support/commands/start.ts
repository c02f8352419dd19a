import { parseArgs } from "node:util";
import type { Run } from "../run/execute.js";
import { parseSetting, withKnobs } from "../run/knobs.js";
import {
  findNotebook,
  notebookNames,
  plainText,
  readNotebook,
  usesSimulatedMarket,
  writeNotebook,
} from "../run/notebook.js";
import { runAll } from "../run/run-all.js";
import { runCommand } from "./command.js";

const HELP = `Usage: npm start -- [notebook …] [options]

Runs the notebooks, or those named ("03", "greedy"), and writes them as web pages in site/.

  --set NAME=VALUE  run with another value of a knob; may be repeated
  --print           print every output as text
  --refresh         save the outputs in the notebooks, as "npm run refresh" does`;

function refresh({ notebook }: Run): string[] {
  if (usesSimulatedMarket(notebook)) {
    return [
      `${notebook.name} ran on a simulated market, so it was not saved. data/README.md says how to get the data.`,
    ];
  }
  writeNotebook(notebook);
  console.log(`Saved notebooks/${notebook.name}.ipynb`);
  return [];
}

await runCommand(async () => {
  const flag = { type: "boolean" } as const;
  const { values: options, positionals } = parseArgs({
    allowPositionals: true,
    options: { set: { type: "string", multiple: true }, print: flag, refresh: flag, help: flag },
  });
  if (options.help) {
    console.log(HELP);
    return [];
  }
  if (options.set && options.refresh) throw new Error("--set cannot go with --refresh: edit the knobs instead.");
  const knobs = Object.fromEntries((options.set ?? []).map(parseSetting));
  const named = new Set(positionals.map((query) => findNotebook(query, notebookNames(true))));
  const names = named.size > 0 ? [...named] : notebookNames();
  const runs = await runAll(names.map((name) => ({ label: name, notebook: withKnobs(readNotebook(name), knobs) })));

  if (options.print) {
    for (const cell of runs.flatMap(({ notebook }) => notebook.cells)) {
      for (const output of cell.outputs ?? []) console.log(`\n[${cell.execution_count}] ${plainText(output)}`);
    }
  }
  return runs.flatMap((run) => (run.failure ? [run.failure] : options.refresh ? refresh(run) : []));
});
