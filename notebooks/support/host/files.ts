import { kernel } from "#kernel";
import type { FileInput } from "index-tracking";

/**
 * The files at one path or several, as `readMarket` takes them. On the live page they are the files of those names
 * that the reader dropped, or the site's made-up ones.
 * @example const { market } = await readMarket(await openFiles("../data/made-up-prices.csv"), { index: "MADE-UP 40" });
 */
export async function openFiles(paths: string | readonly string[]): Promise<FileInput[]> {
  const list: readonly unknown[] = [paths].flat();
  if (list.length === 0 || !list.every((path) => typeof path === "string" && path !== "")) {
    throw new TypeError(`openFiles needs a path or a list of paths, but got ${JSON.stringify(paths)}.`);
  }
  return kernel.openFiles(list as string[]);
}

/**
 * Writes a text file, and any folder that it needs. The live page offers it as a download under the cell instead.
 * @example saveFile("../output/portfolio.csv", toCsv(weightsTable(portfolio)));
 */
export function saveFile(path: string, text: string): void {
  if (typeof path !== "string" || path === "" || typeof text !== "string") {
    throw new TypeError("saveFile needs a path, and then the file's text as a string.");
  }
  kernel.saveFile(path, text);
}
