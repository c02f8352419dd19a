import type { Archive } from "./archive.js";
import { isoOf, SERIAL_OF_1970 } from "../cells/dates.js";
import { isFilled, type Cell, type Row } from "./sheet.js";

export interface Book {
  readonly archive: Archive;
  readonly strings: readonly string[];
  /** By style. A number is the width to which zeros pad, as in the ticker 0005. */
  readonly formats: readonly ("date" | "percent" | number | undefined)[];
  readonly from1904: boolean;
}

const DAYS_1900_TO_1904 = 1462;
const MOST_COLUMNS = 16_384;

export function* worksheetRows(book: Book, part: string): Generator<Row> {
  const ready: Row[] = [];
  let cells: Cell[] = [];
  let [line, column] = [0, 0];
  let attributes: Record<string, string> = {};
  let content = "";
  let inPronunciation = false;
  const pauses = book.archive.walk(part, {
    open(tag, found) {
      if (tag === "c") {
        attributes = found;
        content = "";
        column = found.r ? columnOf(found.r) : column + 1;
        if (column >= MOST_COLUMNS) throw new Error(`row ${line} has more columns than a sheet can`);
      } else if (tag === "row") [line, column, cells] = [Number(found.r ?? line + 1), -1, []];
      else if (tag === "rPh") inPronunciation = true;
    },
    close(tag, text) {
      if (tag === "v" || (tag === "t" && !inPronunciation)) content += text;
      else if (tag === "c" && content !== "") cells[column] = cellOf(book, content, attributes);
      else if (tag === "row" && cells.some(isFilled)) ready.push({ line, cells: Array.from(cells) });
      else if (tag === "rPh") inPronunciation = false;
    },
  });
  while (!pauses.next().done) yield* ready.splice(0);
}

/** 0 for A1, 26 for AA1. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = 26 * column + reference.charCodeAt(at) - 64;
  return column - 1;
}

/** Dates and percentages become the text that a CSV file would hold, so one set of rules reads both. */
function cellOf(book: Book, content: string, { t: type = "n", s: style = "0" }: Record<string, string>): Cell {
  if (type === "s") return book.strings[+content];
  if (type === "b") return content === "1" ? "TRUE" : "FALSE";
  const value = Number(content);
  if (type !== "n" || !Number.isFinite(value)) return content;
  const format = book.formats[+style];
  if (format === "date" && value >= 1 && value < 1e6) {
    // A computed midnight can fall a rounding error short of its day.
    return isoOf(Math.floor(value + 1e-6) - SERIAL_OF_1970 + (book.from1904 ? DAYS_1900_TO_1904 : 0));
  }
  // The exponent shows that the point in 1.234 is a decimal one.
  if (format === "percent") return `${(100 * value).toExponential()}%`;
  return typeof format === "number" && /^\d+$/.test(content) ? content.padStart(format, "0") : value;
}
