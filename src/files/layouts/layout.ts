import { parseDate } from "../cells/dates.js";
import { keyOf, means, wordOf } from "../cells/words.js";
import { requireWithin } from "../limits.js";
import type { Notes } from "../notes.js";
import type { Settings } from "../options.js";
import { isFilled, nameOf, textOf, type Row } from "../sheets/sheet.js";
import { areFields, isField, type Field } from "./fields.js";
import { filledIn, isText, type Table } from "./find-table.js";
import { fieldOwners, jointHeadings, namesRow } from "./headings.js";
import { sourcesOfFields, sourcesOfNames, type Source } from "./sources.js";

/** A date column and the series that it dates. */
export interface Block {
  readonly dateColumn: number;
  readonly sources: readonly Source[];
}

export interface Layout {
  readonly header?: Row;
  readonly blocks: readonly Block[];
  /** Names the rows of the first block. */
  readonly tickerColumn?: number;
}

/** Decides what each column of a table holds. */
export function layoutOf(table: Table, settings: Settings, notes: Notes): Layout {
  const { sheet, above, sample } = table;
  // In text, a title may have more separators than the table has. In a workbook, rows end at their last value.
  const width = Math.max(...[...above.slice(sheet.separator ? -1 : -3), sample[0]].map(({ cells }) => cells.length));
  requireWithin("series", width / 10, sheet.label);
  const all = Array.from({ length: width }, (_, column) => column);
  const dates = new Set(all.filter((column) => column === table.dateColumn || holdsDates(table, column)));
  const columns = all.filter((column) => !dates.has(column) && !table.dateParts?.includes(column));
  const headingsIn = (row: Row): string[] => columns.map((column) => textOf(row.cells[column])).filter(Boolean);

  const namesBlocks = ({ cells }: Row): boolean => [...dates].filter((column) => isFilled(cells[column])).length > 1;
  const wide = above.slice(-12).filter((row) => headingsIn(row).length > 0 || namesBlocks(row));
  const plain = namesRow(table, wide, columns, settings);
  const fieldRow = wide
    .filter((row) => row === plain || row.line > (plain?.line ?? 0) - 3)
    .filter((row) => areFields(headingsIn(row), settings))
    .filter((row) => row === plain || !isTitleFor(row, plain, table, columns, settings))
    .pop();
  const header = fieldRow ?? plain;
  const tickerColumn = header && tickerColumnOf(table, header, columns, header === fieldRow, settings);
  // A long table may repeat the index's value beside each asset's.
  const indexColumn =
    tickerColumn === undefined
      ? undefined
      : columns.find(
          (column) => nameOf(header!.cells[column]) === settings.index && !isField(settings.index, settings),
        );
  const rest = columns.filter((column) => column !== tickerColumn && column !== indexColumn);

  let owners: Map<string, Field[]> | undefined;
  if (header && tickerColumn !== undefined) {
    const fields = rest.filter((column) => !isText(table, column) && isFilled(header.cells[column]));
    owners = new Map([["", fields.map((column) => ({ column, heading: textOf(header.cells[column]) }))]]);
  } else if (fieldRow) owners = fieldOwners(table, fieldRow, wide, rest, settings);
  else if (header) owners = jointHeadings(header, rest, settings);

  const sources = owners
    ? sourcesOfFields(table, owners, settings, notes)
    : sourcesOfNames(table, header, rest, dates, settings, notes);
  if (tickerColumn !== undefined) {
    const index = indexColumn === undefined ? [] : [[{ name: settings.index, column: indexColumn }]];
    const blocks = [sources, ...index].map((sources) => ({ dateColumn: table.dateColumn, sources }));
    return { header, tickerColumn, blocks };
  }
  return { header, blocks: blocksOf(sources, blockStarts(table, [...dates], header)) };
}

/** Each source goes with the nearest date column on its left. */
function blocksOf(sources: Source[], starts: readonly number[]): Block[] {
  const blocks = starts.map((dateColumn) => ({ dateColumn, sources: [] as Source[] }));
  let block = 0;
  for (const source of starts.length > 1 ? sources.sort((a, b) => a.column - b.column) : sources) {
    while (starts[block + 1] < source.column) block++;
    blocks[block].sources.push(source);
  }
  return blocks.filter(({ sources }) => sources.length > 0);
}

/** A line such as "Field, Close" or ",Prices" above a complete row of tickers is a title, not a row of fields. */
function isTitleFor(row: Row, plain: Row | undefined, table: Table, columns: number[], settings: Settings): boolean {
  const names = columns
    .filter((column) => isFilled(table.sample[0].cells[column]))
    .map((column) => textOf(plain?.cells[column]));
  const fields = row.cells.filter((cell, column) => column !== table.dateColumn && isField(cell, settings));
  return fields.length === 1 && names.length > 1 && names.every(Boolean) && new Set(names).size === names.length;
}

function holdsDates(table: Table, column: number): boolean {
  const [first] = table.sample;
  const date = parseDate(first.cells[column]);
  if (!date) return false;
  const heading = (at: number): string => keyOf(table.above.at(-1)?.cells[at]).replace(/\d+$/, "");
  if (date.number && (heading(column) !== heading(table.dateColumn) || !means(heading(column), "date"))) return false;
  const cells = filledIn(table, column);
  return cells.filter(parseDate).length > cells.length / 2;
}

/** Terminals give each series a date column of its own. Any other second date, such as a settlement's, dates nothing. */
function blockStarts({ dateColumn }: Table, dates: readonly number[], header?: Row): number[] {
  const isHeaded = (column: number): boolean => means(textOf(header?.cells[column]).replace(/[._ ]*\d+$/, ""), "date");
  return dates.filter(
    (column, at) =>
      column === dateColumn ||
      (dates[at - 1] !== column - 1 && (isHeaded(column) || !isHeaded(dateColumn)) && dates[at + 1] !== column + 1),
  );
}

function tickerColumnOf(
  table: Table,
  header: Row,
  columns: number[],
  hasFields: boolean,
  settings: Settings,
): number | undefined {
  const { cells } = header;
  const chosen =
    settings.tickerColumn && columns.find((column) => keyOf(cells[column]) === keyOf(settings.tickerColumn));
  if (typeof chosen === "number") return chosen;
  const repeats = (column: number): boolean =>
    new Set(table.sample.map((row) => row.cells[column])).size < table.sample.length;
  const [headed] = columns
    .filter((column) => means(cells[column], "ticker"))
    // Among many fields, "Series" is the class of a share.
    .filter((column) => keyOf(cells[column]) !== "series" || columns.length < 4)
    .filter((column) => hasFields || (isText(table, column) && (columns.length < 3 || repeats(table.dateColumn))))
    .sort((a, b) => wordOf(cells[a])!.rank - wordOf(cells[b])!.rank);
  if (headed !== undefined) return headed;
  const texts = columns.filter((column) => isText(table, column));
  const namesIndex = (column: number): boolean =>
    filledIn(table, column).some((cell) => nameOf(cell) === settings.index);
  return (
    texts.find(namesIndex) ?? (hasFields && texts.length === 1 && repeats(table.dateColumn) ? texts[0] : undefined)
  );
}
