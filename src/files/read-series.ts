import { settleDates } from "./layouts/date-order.js";
import { findTable, type Table } from "./layouts/find-table.js";
import type { DataFile } from "./data-file.js";
import { mergePieces } from "./series/merge.js";
import { listed, type Notes } from "./notes.js";
import { openFile } from "./sheets/open-file.js";
import type { Settings } from "./options.js";
import { UnsureMark } from "./layouts/decimal-mark.js";
import { readTable, type Session } from "./layouts/read-table.js";
import type { Piece, Series } from "./series/series.js";

/** Every series in the files, each on its own dates. */
export async function readSeries(files: readonly DataFile[], settings: Settings, notes: Notes): Promise<Series[]> {
  const session: Session = {
    settings,
    notes,
    dates: { readings: [], positions: new Map() },
    marks: new Set(),
    values: 0,
  };
  const tables: Piece[][] = [];
  const unsure = new Map<number, Table>();
  for (const file of files) {
    const before = tables.length;
    for (const sheet of await openFile(file, settings, notes)) {
      const table = findTable(sheet);
      try {
        const pieces = table ? readTable(table, session) : [];
        if (pieces.length > 0) tables.push(pieces);
        else notes.add("no table of dates and numbers, so not read.", sheet.label);
      } catch (error) {
        if (!(error instanceof UnsureMark)) throw error;
        unsure.set(tables.push([]) - 1, table!);
      }
    }
    if (file.named && tables.length === before) throw noTable([file.path]);
  }
  if (tables.length === 0) throw noTable(files.map(({ path }) => path));

  const agreedMark = session.marks.size === 1 ? [...session.marks][0] : undefined;
  for (const [at, table] of unsure) {
    tables[at] = readTable(table, session, agreedMark);
    notes.add(`the decimal mark is taken to be "${agreedMark}", as in the other files.`, table.sheet.label);
  }
  settleDates(tables, session);
  return mergePieces(tables.splice(0).flat(), settings, notes);
}

function noTable(paths: readonly string[]): Error {
  return new Error(
    `${listed(paths)}: found no table of dates and numbers. It needs a row of headings, then rows that each have ` +
      `a date, such as 2023-01-31, and values. For returns with no dates, use createMarket.`,
  );
}
