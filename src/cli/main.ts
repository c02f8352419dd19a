#!/usr/bin/env node
import { parseArgs } from "node:util";
import { replicateArticle, toText } from "../index.js";
import { cacheFolder } from "../platform/node/cache-folder.js";

const HELP = `Usage: index-tracking [--json]

Rebuilds Tables 1–7 of Faizliev, Khomchenko and Sidorov (2018) from the OR-Library data,
and prints them beside the article's figures, with a scorecard.

Options
  --json      Print { tables, scorecard } as JSON
  -h, --help  Print this help

Environment
  OR_LIBRARY_DIR  A folder to look in first for indtrack1.txt, indtrack4.txt and indtrack5.txt
  OR_LIBRARY_URL  The address of a folder to download them from, in place of the usual two

Downloads are kept in ${cacheFolder()}`;

async function main(): Promise<string> {
  const { values } = parseArgs({ options: { json: { type: "boolean" }, help: { type: "boolean", short: "h" } } });
  if (values.help) return HELP;
  const { tables, scorecard } = await replicateArticle({ onProgress: process.stderr.isTTY ? showProgress : undefined });
  if (values.json) return JSON.stringify({ tables, scorecard }, null, 2);
  return [...[...tables, scorecard.table].map(toText), scorecard.headline].join("\n");
}

function showProgress(done: number, total: number): void {
  process.stderr.write(done < total ? `\rFitting portfolio ${done} of ${total}` : "\r\x1b[K");
}

try {
  console.log(await main());
} catch (error) {
  const { message, code } = error as NodeJS.ErrnoException;
  const isUsage = code?.startsWith("ERR_PARSE_ARGS");
  console.error(`index-tracking: ${message}${isUsage ? "\nTry index-tracking --help." : ""}`);
  process.exitCode = isUsage ? 2 : 1;
}
