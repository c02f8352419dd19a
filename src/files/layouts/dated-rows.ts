import { parseDate } from "../cells/dates.js";
import type { Table } from "./find-table.js";
import type { Block, Layout } from "./layout.js";
import { requireWithin } from "../limits.js";
import type { Notes } from "../notes.js";
import { isNumber } from "../cells/numbers.js";
import type { DateBook } from "../series/series.js";
import { detached, isFilled, placeOf, quoted, textOf, type Cell, type Row } from "../sheets/sheet.js";
import { means } from "../cells/words.js";

/** Visits each dated row of each block. Remarks and footers are passed over, but never numbers amid the data. */
export function eachDatedRow(
  table: Table,
  layout: Layout,
  book: DateBook,
  notes: Notes,
  visit: (row: Row, block: number, date: number) => void,
): void {
  const { sheet, sample, above, dateColumn } = table;
  const { blocks } = layout;
  const form = parseDate(sample[0].cells[dateColumn])?.number;
  const headings = new Set(above.map(wholeText));
  const requireAligned = alignmentCheck(table, layout);
  const seen = new Set<number>();
  /** The first and last of the undated rows since the last dated one. */
  let remarks: Row[] = [];
  let undated: Error | undefined;
  /** The line where the headings came again after a remark: a new page or a new table, as the next date will tell. */
  let restart = 0;
  const noteRemarks = (): void => {
    const [first, last] = remarks;
    const place = `line ${first.line} (${quoted(first.cells.find(isFilled))})${last ? ` to line ${last.line}` : ""}`;
    notes.add("no date, so not read.", `${sheet.label}, ${place}`);
    remarks = [];
  };
  const noteNextTable = (line: number): void =>
    notes.add(`another table starts at line ${line}. Only the first is read.`, sheet.label);
  const dateIn = ({ cells }: Row, { dateColumn }: Block): number => {
    const date = positionOf(cells[dateColumn], book, sheet.label);
    const number = book.readings[date]?.number;
    // 2023 is a date among years, but not among days.
    return !number || number === form || number === "serial" ? date : -1;
  };

  for (const row of sheet.rows()) {
    if (row.line < sample[0].line) continue;
    const dates = blocks.map((block) => dateIn(row, block));
    if (restart && (dates[0] < 0 || (layout.tickerColumn === undefined && seen.has(dates[0])))) {
      return noteNextTable(restart);
    }
    restart = 0;
    let fault: Error | undefined;
    dates.forEach((date, block) => date < 0 && (fault ??= misdated(table, row, blocks[block])));

    if (dates.some((date) => date >= 0)) {
      if (undated ?? fault) throw undated ?? fault;
      if (remarks.length > 0) noteRemarks();
      if (isEvent(row) || (sheet.separator && row.cells.length === 1)) {
        notes.add("a date with no values, so not read.", `${sheet.label}, line ${row.line}`);
        continue;
      }
      requireAligned(row);
      seen.add(dates[0]);
      dates.forEach((date, block) => date >= 0 && visit(row, block, date));
    } else if (headings.has(wholeText(row))) {
      if (remarks.length > 0 && wholeText(row) === wholeText(above.at(-1)!)) restart = row.line;
    } else if (isHeader(row, layout)) {
      if (remarks.length > 0) return noteNextTable(row.line);
      throw new Error(
        `${sheet.label}, line ${row.line}: the headings change here. Put each table in a file of its own.`,
      );
    } else {
      // "Total" may end a table, but "2023-02-30" may not.
      if (fault && /^\d|\d{4}/.test(textOf(row.cells[dateColumn]))) throw fault;
      undated ??= fault;
      remarks[Math.min(remarks.length, 1)] = row;
    }
  }
  if (remarks.length > 0) noteRemarks();
}

/** Yahoo's page puts rows such as "Feb 10, 2023 | 0.23 Dividend" among the prices. */
function isEvent({ cells }: Row): boolean {
  return /^[\d.:/]+ (Dividend|Stock Splits?)$/.test(textOf(cells[1])) && !cells.slice(2).some(isFilled);
}

function wholeText({ cells }: Row): string {
  return cells.map(textOf).join("\n").trimEnd();
}

/** Where a cell's date is in the book, or -1. */
function positionOf(cell: Cell, book: DateBook, label: string): number {
  const known = book.positions.get(cell ?? "");
  if (known !== undefined || !isFilled(cell)) return known ?? -1;
  const key = typeof cell === "string" ? detached(cell) : cell!;
  const reading = parseDate(key);
  if (!reading) return -1;
  requireWithin("different dates", book.readings.push(reading), label);
  book.positions.set(key, book.readings.length - 1);
  return book.readings.length - 1;
}

function misdated({ sheet }: Table, { line, cells }: Row, { dateColumn, sources }: Block): Error | undefined {
  if (!sources.some(({ column }) => isNumber(cells[column]))) return undefined;
  return new Error(
    `${placeOf(sheet, line, dateColumn)}: ${quoted(cells[dateColumn])} is not a date, but its row has values. ` +
      `Write the date as YYYY-MM-DD, or remove the row.`,
  );
}

function isHeader({ cells }: Row, { header, blocks: [{ dateColumn, sources }] }: Layout): boolean {
  const heading = textOf(cells[dateColumn]);
  if (means(heading, "date")) return sources.some(({ column }) => isFilled(cells[column]));
  const isName = (cell: Cell): boolean => /^\p{L}/u.test(textOf(cell));
  const names = sources.filter(({ column }) => isName(cells[column]));
  return heading === textOf(header?.cells[dateColumn]) && names.length > sources.length / 2;
}

/** A cell too many or too few would move every later value under the wrong heading. */
function alignmentCheck({ sheet, above, sample }: Table, { header, blocks }: Layout): (row: Row) => void {
  const sources = blocks.flatMap((block) => block.sources);
  const isText = sheet.separator !== undefined && !sheet.transposed;
  const headings = header ? above.filter(({ line }) => line >= header.line - 1) : [sample[0]];
  const most = Math.max(...headings.map(({ cells }) => cells.length));
  const named = sources.filter(({ name }) => name || sources.length === 1);
  const least =
    isText && blocks.every(({ dateColumn }) => dateColumn === blocks[0].dateColumn)
      ? named.reduce((last, { column }) => Math.max(last, column + 1), 0)
      : 0;
  return ({ line, cells }) => {
    if (cells.length >= least && (cells.length <= most || !cells.slice(most).some(isText ? isFilled : isNumber)))
      return;
    throw new Error(
      `${sheet.label}, line ${line}: the row has ${cells.length} cells, but the headings have ${most}. ` +
        (cells.length < least
          ? "Give a missing value an empty cell."
          : "Give each column a heading, and quote any value that has the separator in it."),
    );
  };
}
