import { stemOf, whole, type DataFile } from "../data-file.js";
import { requireWithin } from "../limits.js";
import type { Notes } from "../notes.js";
import type { OpenSettings } from "./settings.js";
import type { Sheet } from "./sheet.js";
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
export async function openFile(file: DataFile, settings: OpenSettings, notes: Notes): Promise<Sheet[]> {
  const bytes = await file.open();
  const [start = new Uint8Array()] = bytes();
  const signature = String.fromCharCode(...start.subarray(0, 100));
  const title = titleOf(stemOf(file.path));
  if (signature.startsWith("PK\x03\x04")) {
    requireWithin("bytes in a workbook", file.size, file.path);
    return (await import("./workbook.js")).openWorkbook(file.path, whole(bytes, file.size), title, settings, notes);
  }
  const kind = UNREADABLE.find(([pattern]) => pattern.test(signature))?.[1];
  if (kind && !(kind === "JSON" && settings.rowsOfText))
    throw new Error(`${file.path} is ${kind}. Save the table as plain .csv or .xlsx.`);
  return [await (await import("./csv.js")).openCsv(file.path, bytes, title, settings, notes)];
}
