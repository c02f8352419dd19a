import { shown } from "../../../checks.js";
import { parseDate } from "../cells/dates.js";
import { areFields, chooseFields, isField, splitHeading, type Field } from "./fields.js";
import type { Table } from "./find-table.js";
import { fieldOwners, namesRow } from "./headings.js";
import { requireWithin } from "../limits.js";
import { listed, type Notes } from "../notes.js";
import { isMissing, isNumber } from "../cells/numbers.js";
import type { Settings } from "../options.js";
import { isFilled, nameOf, placeOf, quoted, textOf, type Cell, type Row } from "../sheets/sheet.js";
import { keyOf, means, wordOf } from "../cells/words.js";

/** The columns of one series, or of all of them if the layout has a ticker column. */
export interface Source {
  readonly name: string;
  readonly column: number;
  /** The unadjusted price, where `column` is another. */
  readonly closeColumn?: number;
}

/** A date column and the series that it dates. */
export interface Block {
  readonly dateColumn: number;
  readonly sources: readonly Source[];
}

export interface Layout {
  readonly header?: Row;
  readonly blocks: readonly Block[];
  readonly tickerColumn?: number;
}

/** Decides what each column of a table holds. */
export function layoutOf(table: Table, settings: Settings, notes: Notes): Layout {
  const { sheet, above, sample } = table;
  const width = Math.max(...[...above.slice(-3), sample[0]].map(({ cells }) => cells.length));
  requireWithin("series", width / 10, sheet.label);
  const all = Array.from({ length: width }, (_, column) => column);
  const dates = all.filter((column) => column === table.dateColumn || holdsDates(table, column));
  const columns = all.filter((column) => !dates.includes(column));
  const headingsIn = (row: Row): string[] => columns.map((column) => textOf(row.cells[column])).filter(Boolean);

  // A title such as "Period, Close" is narrower than the data.
  const dataColumns = columns.filter(
    (column) => sample[0].cells[column] !== undefined && isFilled(sample[0].cells[column]),
  );
  const wide = above.slice(-12).filter((row) => headingsIn(row).length > 0);
  const plain = namesRow(table, wide, columns, settings);
  const fieldRow = wide
    .filter((row) => row === plain || row.line > (plain?.line ?? 0) - 3)
    .filter(
      (row) =>
        areFields(headingsIn(row), settings) &&
        (row === plain || !isTitleFor(row, plain, table, dataColumns, settings)),
    )
    .pop();
  const header = fieldRow ?? plain;
  const tickerColumn = header && tickerColumnOf(table, header, columns, header === fieldRow, settings);
  const rest = columns.filter((column) => column !== tickerColumn);

  let owners: Map<string, Field[]> | undefined;
  if (header && tickerColumn !== undefined) {
    const fields = rest.filter((column) => !isText(table, column) && isFilled(header.cells[column]));
    owners = new Map([["", fields.map((column) => ({ column, heading: textOf(header.cells[column]) }))]]);
  } else if (fieldRow) owners = fieldOwners(table, fieldRow, wide, rest, settings);
  else if (header) owners = jointHeadings(header, rest, settings);

  const sources = owners
    ? sourcesOfFields(table, owners, settings, notes)
    : sourcesOfNames(table, header, rest, dates, notes);
  const starts = tickerColumn === undefined ? blockStarts(table, dates, header) : [table.dateColumn];
  const dateOf = ({ column }: Source): number => starts.filter((start) => start < column).pop() ?? starts[0];
  const blocks = new Map(starts.map((start) => [start, [] as Source[]]));
  for (const source of sources) blocks.get(dateOf(source))!.push(source);
  return {
    header,
    tickerColumn,
    blocks: [...blocks]
      .filter(([, sources]) => sources.length)
      .map(([dateColumn, sources]) => ({ dateColumn, sources })),
  };
}

/** A line such as "Field, Close" or ",Prices" above a complete row of tickers is a title, not a row of fields. */
function isTitleFor(
  row: Row,
  plain: Row | undefined,
  table: Table,
  dataColumns: number[],
  settings: Settings,
): boolean {
  const names = dataColumns.map((column) => textOf(plain?.cells[column]));
  const fields = row.cells.filter((cell, column) => column !== table.dateColumn && isField(cell, settings));
  return fields.length === 1 && names.length > 1 && names.every(Boolean) && new Set(names).size === names.length;
}

function filledIn({ sample }: Table, column: number): Cell[] {
  return sample.map(({ cells }) => cells[column]).filter((cell) => !isMissing(cell));
}

function isText(table: Table, column: number): boolean {
  const cells = filledIn(table, column);
  return cells.length > 0 && !cells.some(isNumber);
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

/** Fields by asset, if most headings join the two. A heading that does not is an asset with one field. */
function jointHeadings(header: Row, columns: number[], settings: Settings): Map<string, Field[]> | undefined {
  const filled = columns.filter((column) => isFilled(header.cells[column]));
  const parts = filled.map((column) => splitHeading(header.cells[column], settings));
  const joint = parts.filter((part) => part !== undefined);
  if (joint.length <= filled.length / 2 || joint.every(({ heading }) => means(heading, "other"))) return undefined;
  if (
    filled.some(
      (column, at) =>
        parts[at] &&
        nameOf(header.cells[column]) === settings.index &&
        joint.filter(({ name }) => name === parts[at]!.name).length === 1,
    )
  )
    return undefined;
  const owners = new Map<string, Field[]>();
  filled.forEach((column, at) => {
    const { name, heading } = parts[at] ?? { name: nameOf(header.cells[column]), heading: "" };
    owners.set(name, [...(owners.get(name) ?? []), { column, heading }]);
  });
  return owners;
}

function sourcesOfFields({ sheet }: Table, owners: Map<string, Field[]>, settings: Settings, notes: Notes): Source[] {
  return [...owners].map(([name, fields]) => {
    const { value, close } = chooseFields(fields, settings);
    if (!value) {
      throw new Error(
        `${sheet.label}: no heading${name && ` of ${name}`} is known to mean the closing price. ` +
          `Pass column with one of ${listed(
            fields.map(({ heading }) => quoted(heading)),
            20,
          )}.`,
      );
    }
    if (settings.column && keyOf(value.heading) !== keyOf(settings.column)) {
      notes.add(`there is no column ${shown(settings.column)}.`, sheet.label);
    }
    const alsoClose = close ? `, and last prices from ${quoted(close.heading)}` : "";
    if (value.heading) notes.add(`values are taken from ${quoted(value.heading)}${alsoClose}.`, sheet.label);
    return { name, column: value.column, closeColumn: close?.column };
  });
}

function sourcesOfNames(
  table: Table,
  header: Row | undefined,
  columns: number[],
  dates: number[],
  notes: Notes,
): Source[] {
  const { sheet, sample } = table;
  const used = columns.filter((column) => isFilled(header?.cells[column]) || filledIn(table, column).length > 0);
  if (!header && used.length === 1) return [{ name: sheet.title, column: used[0] }];
  return columns.flatMap((column) => {
    const aboveItsDates = dates.length > 1 && dates.includes(column - 1) ? nameOf(header?.cells[column - 1]) : "";
    const name = nameOf(header?.cells[column]) || (means(aboveItsDates, "date") ? "" : aboveItsDates);
    const isWhole = sample.slice(0, 5).every(({ cells }) => /^\d+$/.test(textOf(cells[column])));
    const counts =
      column < table.dateColumn &&
      sample
        .slice(1, 5)
        .every(({ cells }, at) => Math.abs(Number(cells[column]) - Number(sample[at].cells[column])) === 1);
    if (!isWhole || !(counts || means(name, "date"))) return [{ name, column }];
    notes.add("numbers the rows or periods, so is not read.", placeOf(sheet, header?.line ?? 1, column, name));
    return [];
  });
}
