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
  let remarks: Row[] = [];
  let undated: Error | undefined;
  const noteRemarks = (): void => {
    if (remarks.length)
      notes.add(
        "no date, so not read.",
        `${sheet.label}, line ${remarks[0].line} (${quoted(remarks[0].cells.find(isFilled))})${remarks.length > 1 ? ` to line ${remarks[1].line}` : ""}`,
      );
    remarks = [];
  };

  for (const row of sheet.rows()) {
    if (row.line < sample[0].line) continue;
    let isDated = false;
    let fault: Error | undefined;
    for (let block = 0; block < blocks.length; block++) {
      const cell = row.cells[blocks[block].dateColumn];
      const date = positionOf(cell, book, sheet.label);
      const number = book.readings[date]?.number;
      // 2023 is a date among years, but not among days.
      if (date >= 0 && (!number || number === form || number === "serial")) {
        if (undated) throw undated;
        if (!isDated) requireAligned(row);
        isDated = true;
        visit(row, block, date);
      } else fault ??= misdated(table, row, blocks[block]);
    }
    if (isDated && fault) throw fault;
    if (isDated) {
      if (remarks.length) noteRemarks();
      continue;
    }
    const isRepeat = headings.has(wholeText(row));
    if (remarks.length > 0 && (isRepeat ? row.cells.filter(isFilled).length > 1 : isHeader(row, layout))) {
      notes.add(`another table starts at line ${row.line}. Only the first is read.`, sheet.label);
      return;
    }
    if (isRepeat) continue;
    if (isHeader(row, layout)) {
      throw new Error(
        `${sheet.label}, line ${row.line}: the headings change here. Put each table in a file of its own.`,
      );
    }
    // "Total" may end a table, but "2023-02-30" may not.
    if (fault && /^\d|\d{4}/.test(textOf(row.cells[dateColumn]))) throw fault;
    undated ??= fault;
    remarks[Math.min(remarks.length, 1)] = row;
  }
  noteRemarks();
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
  return heading === textOf(header?.cells[dateColumn]) && sources.some(({ column }) => isName(cells[column]));
}

/** A cell too many or too few would move every later value under the wrong heading. */
function alignmentCheck({ sheet, above, sample }: Table, { header, blocks }: Layout): (row: Row) => void {
  const sources = blocks.flatMap((block) => block.sources);
  const isText = sheet.separator !== undefined && !sheet.transposed;
  const headings = header ? above.filter(({ line }) => line >= header.line - 1) : [sample[0]];
  const most = Math.max(...headings.map(({ cells }) => cells.length));
  const least =
    isText && blocks.length === 1
      ? sources.reduce(
          (last, { name, column }) => (name || sources.length === 1 ? Math.max(last, column + 1) : last),
          0,
        )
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
