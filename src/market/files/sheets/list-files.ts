import { readdirSync, realpathSync, statSync, type Stats } from "node:fs";
import { join, resolve, sep } from "node:path";
import { shown } from "../../../checks.js";
import { requireWithin } from "../limits.js";
import type { Notes } from "../notes.js";

export interface DataFile {
  readonly path: string;
  readonly bytes: number;
  /** False for a file that was only found in a folder, and so may be a read-me. */
  readonly named: boolean;
}

// The last three cannot be read, but to pass over them would lose an asset.
const DATA_FILE = /\.(csv|tsv|tab|txt|prn|xlsx|xlsm|xls|xlsb|ods)$/i;
const HIDDEN_OR_LOCK_FILE = /^(\.|~\$)/;

export function listFiles(pathOrPaths: string | readonly string[], notes: Notes): DataFile[] {
  const paths: readonly string[] = Array.isArray(pathOrPaths) ? pathOrPaths : [pathOrPaths];
  if (paths.length === 0 || paths.some((path) => typeof path !== "string" || path === "")) {
    throw new TypeError(
      `readMarket needs the path of a file or folder, or a list of paths, but got ${shown(pathOrPaths)}.`,
    );
  }
  const files = new Map<string, DataFile>();
  let bytes = 0;
  for (const given of paths) {
    const named = !statOf(given).isDirectory();
    for (const path of named ? [given] : dataFilesIn(given, notes)) {
      const stats = statOf(path);
      if (!stats.isFile()) throw new Error(`${path} is not an ordinary file. Save its contents to a file first.`);
      const real = realpathSync(path);
      if (files.has(real)) continue;
      files.set(real, { path, bytes: stats.size, named });
      requireWithin("files", files.size, given);
      requireWithin("bytes in all", (bytes += stats.size), given);
    }
  }
  return [...files.values()];
}

function dataFilesIn(folder: string, notes: Notes): string[] {
  const paths: string[] = [];
  notes.folders.push(join(folder, sep));
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (HIDDEN_OR_LOCK_FILE.test(entry.name)) continue;
    const path = join(folder, entry.name);
    if (entry.isDirectory()) notes.add("not read. Add a folder within a folder to the list of paths.", path);
    else if (DATA_FILE.test(entry.name)) paths.push(path);
    else notes.add("not read, as the name does not end in .csv, .tsv, .txt or .xlsx.", path);
  }
  if (paths.length === 0) throw new Error(`The folder ${folder} has no .csv, .tsv, .txt or .xlsx file.`);
  return paths.sort();
}

function statOf(path: string): Stats {
  if (/^https?:\/\//i.test(path)) throw new Error(`${path} is a web address. Download the file and give its path.`);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new Error(`There is no file or folder at ${resolve(path)}. Check the path.`);
  return stats;
}
