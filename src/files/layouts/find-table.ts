import { parseDate } from "../cells/dates.js";
import { isMissing, isNumber } from "../cells/numbers.js";
import { isInOrder } from "../series/frequency.js";
import { isFilled, placeOf, quoted, textOf, type Cell, type Row, type Sheet } from "../sheets/sheet.js";
import { means } from "../cells/words.js";
import { transposed } from "./reshape.js";

/** Where in a sheet the dated rows start. */
export interface Table {
  readonly sheet: Sheet;
  /** Titles and headings. */
  readonly above: readonly Row[];
  /** The first few rows of data. */
  readonly sample: readonly Row[];
  readonly dateColumn: number;
  /** The columns of year, month and day, where the dates are put together from those. */
  readonly dateParts?: readonly number[];
}

const MOST_ROWS_ABOVE = 200;
const SAMPLE_ROWS = 20;

export function findTable(sheet: Sheet): Table | undefined {
  const rows: Row[] = [];
  const source = sheet.rows()[Symbol.iterator]();
  try {
    for (let first = 0; first <= MOST_ROWS_ABOVE; first++) {
      for (let next; rows.length < first + SAMPLE_ROWS && !(next = source.next()).done;) rows.push(next.value);
      if (first === rows.length) break;
      if (!sheet.transposed && isRowOfDates(rows[first])) return findTable(transposed(sheet, rows[first].line));
      const dateColumn = dateColumnOf(rows.slice(0, first), rows.slice(first));
      if (dateColumn === undefined) continue;
      // A row whose date is mistyped is data, and must be refused as such, not taken for headings.
      while (first > 0 && isMisdated(rows[first - 1], dateColumn, rows.slice(0, first - 1))) first--;
      return { sheet, above: rows.slice(0, first), sample: rows.slice(first), dateColumn };
    }
  } finally {
    source.return?.();
  }
  requireNoUnreadDates(sheet, rows);
}

/** A table whose dates cannot be read must not pass for a sheet of remarks. */
function requireNoUnreadDates(sheet: Sheet, rows: readonly Row[]): void {
  rows.slice(0, -3).forEach(({ cells }, at) => {
    const column = cells.findIndex((cell) => means(cell, "date"));
    const below = rows.slice(at + 1, at + 4);
    const isData = (row: Row): boolean =>
      /\d/.test(textOf(row.cells[column])) && row.cells.some((cell, other) => other !== column && isNumber(cell));
    if (column < 0 || !below.every(isData)) return;
    throw new Error(
      `${placeOf(sheet, below[0].line, column)}: ${quoted(below[0].cells[column])} is not a date. ` +
        `Write dates as YYYY-MM-DD. For returns with no dates, use createMarket.`,
    );
  });
}

function isSpeltDate(cell: Cell): boolean {
  const date = parseDate(cell);
  return date !== undefined && !date.number;
}

function isHeadedAsDates(above: readonly Row[], column: number): boolean {
  return above.some(({ cells }) => means(cells[column], "date"));
}

function dateColumnOf(above: readonly Row[], rows: readonly Row[]): number | undefined {
  const [{ cells }, next] = rows;
  const candidates = [...cells.keys()].filter((column) => parseDate(cells[column]));
  const hasValues = (column: number): boolean =>
    rows.slice(0, 2).some((row) => row.cells.some((cell, at) => at !== column && isNumber(cell)));
  const goesOn = (column: number): boolean =>
    !!parseDate(next?.cells[column]) && rows.filter((row) => parseDate(row.cells[column])).length >= rows.length / 2;
  const isSorted = (column: number): boolean => {
    const end = rows.findIndex((row) => !parseDate(row.cells[column]));
    const days = rows.slice(0, end < 0 ? undefined : end).flatMap((row) => parseDate(row.cells[column])!.ymd ?? []);
    return isInOrder(days);
  };
  const headed = (column: number): boolean =>
    isHeadedAsDates(above, column) && (hasValues(column) || goesOn(column)) && !means(next?.cells[column], "date");
  const spelt = candidates.filter((column) => isSpeltDate(cells[column]));
  return (
    spelt.find(headed) ??
    spelt.find((column) => goesOn(column) && hasValues(column)) ??
    candidates.find(headed) ??
    candidates.find(
      (column) => column === cells.findIndex(isFilled) && goesOn(column) && hasValues(column) && isSorted(column),
    )
  );
}

function isMisdated({ cells }: Row, dateColumn: number, above: readonly Row[]): boolean {
  const date = textOf(cells[dateColumn]);
  const values = cells.filter((_, column) => column !== dateColumn);
  if (!values.some(isNumber)) return false;
  if (/^\d+([-/. ]\w+){2}|^\d{5,8}$/.test(date)) return true;
  const isUnderHeadings = above
    .slice(-1)
    .some((row) => row.cells.length >= cells.length && isHeadedAsDates([row], dateColumn));
  return isUnderHeadings && (isMissing(date) || /\d/.test(date));
}

function isRowOfDates({ cells }: Row): boolean {
  const filled = cells.filter(isFilled);
  const dates = new Set(filled.filter(isSpeltDate));
  return dates.size >= 3 && dates.size >= 0.7 * filled.length && filled.slice(-3).every(isSpeltDate);
}

/** A column's first few cells, without the missing ones. */
export function filledIn({ sample }: Table, column: number): Cell[] {
  return sample.map(({ cells }) => cells[column]).filter((cell) => !isMissing(cell));
}

export function isText(table: Table, column: number): boolean {
  const cells = filledIn(table, column);
  return cells.length > 0 && !cells.some(isNumber);
}
