import Papa from "papaparse";
import { parseDate } from "../cells/dates.js";
import { isNumber } from "../cells/numbers.js";
import type { Bytes } from "../data-file.js";
import { LIMITS, requireWithin } from "../limits.js";
import type { Notes } from "../notes.js";
import type { OpenSettings } from "./settings.js";
import { isFilled, type Row, type Sheet } from "./sheet.js";
import { openText } from "./text.js";

const SEPARATORS = ["\t", ";", ",", "|", " "];
const SAMPLE_LINES = 200;
const WRAPPED_LINE = /^"(?:[^"]|"")+"?$/;

export async function openCsv(
  path: string,
  bytes: Bytes,
  title: string,
  settings: OpenSettings,
  notes: Notes,
): Promise<Sheet> {
  const text = await openText(path, bytes, settings, notes);
  const rows = settings.rowsOfText?.([...text()].join(""), path);
  if (rows) return { label: path, title, separator: ",", rows: () => rows };
  const top = firstLines(text(), path);
  const isWrapped =
    top.slice(0, -1).every((line) => line === "" || WRAPPED_LINE.test(line.slice(0, 10_000))) && top.length > 1;
  const pieces = isWrapped ? () => unwrapped(text(), path) : text;
  const separator = separatorOf(isWrapped ? firstLines(pieces(), path) : top);
  return { label: path, title, separator, rows: () => rowsOf(pieces(), separator, path) };
}

/** A spreadsheet that opened a file as one column saves each line as one quoted cell. */
function* unwrapped(pieces: Iterable<string>, path: string): Generator<string> {
  let previous = 1;
  for (const { line, cells } of rowsOf(pieces, ",", path)) {
    yield "\n".repeat(line - previous) + cells.join(",");
    previous = line;
  }
}

function firstLines(pieces: Iterable<string>, path: string): string[] {
  const lines = [""];
  let size = 0;
  for (const piece of pieces) {
    const [rest, ...more] = piece.split("\n", SAMPLE_LINES);
    requireWithin("characters in a row", (lines[lines.length - 1] += rest).length, `${path}, line ${lines.length}`);
    lines.push(...more);
    if (lines.length >= SAMPLE_LINES || (size += piece.length) > LIMITS["characters in a row"]) break;
  }
  return lines;
}

/** The separator that sets dates apart, or else numbers. To count separators would mistake decimal commas for them. */
function separatorOf(lines: readonly string[]): string {
  const declared = /^"?sep=(.)/i.exec(lines[0])?.[1];
  if (declared) return declared;
  const counts: { separator: string; dated: number; numeric: number }[] = [];
  for (const separator of SEPARATORS) {
    const count = { separator, dated: 0, numeric: 0 };
    const parted = lines.filter((line) => line.includes(separator));
    if (separator === " " && counts.some(({ dated }) => dated > 0)) break;
    for (const line of parted) {
      const [cells = []] = parse(line, separator, false).data;
      const ends = cells.length > 1 ? [...cells.slice(0, 20), ...cells.slice(-20)] : [];
      if (ends.some(isNumber)) count.numeric++;
      if (ends.some(isDated) && ++count.dated === 5 && parted.length > 0.8 * lines.length) return separator;
    }
    counts.push(count);
  }
  // A title may hold a date or a number too, so a few lines more do not outweigh the order of the separators.
  const most = Math.max(...counts.map(({ dated, numeric }) => Math.max(dated, numeric)));
  const [byDates] = [...counts].sort((a, b) => b.dated - a.dated);
  if (2 * byDates.dated > most) return byDates.separator;
  return counts.find(({ numeric }) => 2 * numeric > most)?.separator ?? ",";
}

/** Not a bare number, which may be the digits after a decimal comma. */
function isDated(cell: string): boolean {
  const date = parseDate(cell);
  return date !== undefined && date.number === undefined;
}

function parse(text: string, delimiter: string, unfinished: boolean): Papa.ParseResult<string[]> {
  return new Papa.Parser({ delimiter, newline: "\n" }).parse(text, 0, unfinished);
}

function* rowsOf(pieces: Iterable<string>, separator: string, path: string): Generator<Row> {
  // A quote opens a cell only straight after the separator.
  const paddedQuote = new RegExp(`(?<=\\u{${separator.charCodeAt(0).toString(16)}}) +"`, "gu");
  let line = 1;
  let pending = "";

  function* take(unfinished: boolean): Generator<Row> {
    const hasQuotes = pending.includes('"');
    if (hasQuotes && separator !== " ") pending = pending.replace(paddedQuote, '"');
    const { data, errors, meta } = parse(pending, separator, unfinished);
    for (let row = 0; row < data.length; row++) {
      if (errors[0]?.row === row) {
        throw new Error(
          `${path}, line ${line}: a quotation mark opens a cell but does not close it. Add or remove one.`,
        );
      }
      const cells = separator === " " ? data[row].filter(isFilled) : data[row];
      if (cells.some(isFilled)) yield { line, cells };
      line++;
      if (hasQuotes) for (const cell of cells) if (cell.includes("\n")) line += cell.split("\n").length - 1;
    }
    pending = pending.slice(meta.cursor);
  }

  let enough = 0;
  for (const piece of pieces) {
    pending += piece;
    if (pending.length < enough) continue;
    yield* take(true);
    requireWithin("characters in a row", pending.length, `${path}, line ${line} (is a quotation mark left open?)`);
    // An unfinished row is parsed again only when it has doubled, which keeps the time linear.
    enough = 2 * pending.length;
  }
  yield* take(false);
}
