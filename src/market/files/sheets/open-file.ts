import { basename, extname } from "node:path";
import type { DataFile } from "./list-files.js";
import type { Notes } from "../notes.js";
import type { Settings } from "../options.js";
import type { Sheet } from "./sheet.js";
import { chunksOf } from "./text.js";
import { titleOf } from "../cells/words.js";

const UNREADABLE: [RegExp, string][] = [
  // eslint-disable-next-line no-control-regex
  [/^\xd0\xcf\x11\xe0/, "an old .xls workbook, or one with a password"],
  // eslint-disable-next-line no-control-regex
  [/^\x1f\x8b/, "compressed with gzip"],
  [/^%PDF/, "a PDF"],
  [/^PAR1/, "a Parquet file"],
  [/^(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml|table)/i, "a web page or XML"],
  [/^\s*(\[\s*)?\{/, "JSON"],
];

/** A file's sheets. Its first bytes tell what it is, since downloads often have the wrong extension. */
export async function openFile(file: DataFile, settings: Settings, notes: Notes): Promise<Sheet[]> {
  const [start] = chunksOf(file.path);
  const signature = start?.toString("latin1", 0, 100) ?? "";
  const title = titleOf(basename(file.path, extname(file.path)));
  if (signature.startsWith("PK\x03\x04"))
    return (await import("./workbook.js")).openWorkbook(file, title, settings, notes);
  const kind = UNREADABLE.find(([pattern]) => pattern.test(signature))?.[1];
  if (kind) throw new Error(`${file.path} is ${kind}. Save the table as plain .csv or .xlsx.`);
  return [await (await import("./csv.js")).openCsv(file.path, title, settings, notes)];
}
