import { shown } from "../../checks.js";
import { keyOf, means } from "../cells/words.js";
import { listed, type Notes } from "../notes.js";
import type { Settings } from "../options.js";
import { isFilled, nameOf, placeOf, quoted, textOf, type Row } from "../sheets/sheet.js";
import { chooseFields, type Field } from "./fields.js";
import { filledIn, type Table } from "./find-table.js";

/** The columns of one series, or of all of them if the layout has a ticker column. */
export interface Source {
  readonly name: string;
  readonly column: number;
  /** The unadjusted price, where `column` is another. */
  readonly closeColumn?: number;
}

/** One source for each asset, from the best of its fields. */
export function sourcesOfFields(
  { sheet }: Table,
  owners: Map<string, Field[]>,
  settings: Settings,
  notes: Notes,
): Source[] {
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

/** One source for each column, named by its heading. */
export function sourcesOfNames(
  table: Table,
  header: Row | undefined,
  columns: number[],
  dates: ReadonlySet<number>,
  settings: Settings,
  notes: Notes,
): Source[] {
  const { sheet, sample } = table;
  const used = columns.filter((column) => isFilled(header?.cells[column]) || filledIn(table, column).length > 0);
  if (!header && used.length === 1) return [{ name: sheet.title, column: used[0] }];
  return columns.flatMap((column) => {
    const aboveItsDates = dates.size > 1 && dates.has(column - 1) ? nameOf(header?.cells[column - 1]) : "";
    const name = nameOf(header?.cells[column]) || (means(aboveItsDates, "date") ? "" : aboveItsDates);
    // Shorter words, such as LOW and OPEN, are tickers too.
    if (name.length > 4 && name !== settings.index && means(name, "other")) {
      notes.add("not a price, so not read.", placeOf(sheet, header!.line, column, name));
      return [];
    }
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
