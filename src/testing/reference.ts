import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { cacheFolder } from "../market/cache-folder.js";
import { OR_LIBRARY, type OrLibraryName } from "../market/or-library.js";

/** Answers from an independent NumPy implementation. Volatility and excess return are in percent. */
export const EXPECTED = createRequire(import.meta.url)("./expected.json");

/** Whether these OR-Library files are on disk. Tests never download, so they skip without them. */
export function hasData(...names: OrLibraryName[]) {
  const folders = [process.env.OR_LIBRARY_DIR, cacheFolder()].filter((folder): folder is string => !!folder);
  return names.every((name) => folders.some((folder) => existsSync(join(folder, OR_LIBRARY[name].file))));
}
