import { eachDatedRow } from "./dated-rows.js";
import { markOf, UnsureMark } from "./decimal-mark.js";
import type { Table } from "./find-table.js";
import { withRowNames, withWholeDates } from "./reshape.js";
import { layoutOf, type Layout } from "./layout.js";
import type { Source } from "./sources.js";
import { requireWithin } from "../limits.js";
import type { Notes } from "../notes.js";
import { isMissing, isNumber, isPercent, parseNumber, type DecimalMark } from "../cells/numbers.js";
import type { Settings } from "../options.js";
import { NumberList, Timeline, type DateBook, type Piece } from "../series/series.js";
import { detached, nameOf, placeOf, quoted, type Row } from "../sheets/sheet.js";

/** What the tables of one call share. */
export interface Session {
  readonly settings: Settings;
  readonly notes: Notes;
  readonly dates: DateBook;
  /** The decimal marks that tables have proved. */
  readonly marks: Set<DecimalMark>;
  values: number;
}

/** Kenneth French's library writes a missing return as one of these. */
const MISSING_RETURNS = [-99.99, -999];

export function readTable(found: Table, session: Session, assumedMark?: DecimalMark): Piece[] {
  const { settings, notes } = session;
  const table = withWholeDates(withRowNames(found, settings, notes));
  const { sheet } = table;
  const { label, title, transposed, hasSiblings } = sheet;
  const origin = { label, title, transposed, hasSiblings };
  const layout = layoutOf(table, settings, notes);
  const { blocks, tickerColumn } = layout;
  if (blocks.length === 0) return [];
  const numberAt = numberReader(table, layout, session, assumedMark);
  const pieces: Piece[] = [];
  const firstText = new Map<Piece, string>();

  const addPiece = ({ column, closeColumn }: Source, name: string, timeline: Timeline): Piece => {
    const closes = closeColumn === undefined ? undefined : new NumberList(Float64Array);
    const piece = { name: detached(name), origin, column, timeline, values: new NumberList(Float64Array), closes };
    requireWithin("series", pieces.push(piece), label);
    return piece;
  };
  const byTicker = new Map<string, Piece[]>();
  const piecesOfTicker = ({ line, cells }: Row): Piece[] => {
    const name = nameOf(cells[tickerColumn!]);
    let found = byTicker.get(name);
    if (found) return found;
    if (!name)
      throw new Error(`${placeOf(sheet, line, tickerColumn!)}: the ticker is empty. Fill it in, or remove the row.`);
    found = [addPiece(blocks[0].sources[0], name, new Timeline(blocks[0].dateColumn))];
    byTicker.set(found[0].name, found);
    return found;
  };
  const byBlock = blocks.map(({ dateColumn, sources }, block) => {
    if (block === 0 && tickerColumn !== undefined) return undefined;
    const timeline = new Timeline(dateColumn);
    return sources.map((source) => addPiece(source, source.name, timeline));
  });

  eachDatedRow(table, layout, session.dates, notes, (row, block, date) => {
    const targets = byBlock[block] ?? piecesOfTicker(row);
    requireWithin("values", (session.values += targets.length), label);
    targets[0].timeline.dates.push(date);
    targets[0].timeline.lines.push(row.line);
    for (let at = 0; at < targets.length; at++) {
      const piece = targets[at];
      const { column, closeColumn } = blocks[block].sources[at];
      const value = numberAt(row, column, piece.name);
      piece.values.push(value);
      piece.closes?.push(numberAt(row, closeColumn!, piece.name));
      const cell = row.cells[column];
      const isOutOfPlace = Number.isNaN(value) ? !isMissing(cell) && !isNumber(cell) : piece.name === "";
      if (isOutOfPlace && !firstText.has(piece)) {
        firstText.set(piece, `${placeOf(sheet, row.line, column, piece.name)}: ${quoted(cell)}`);
      }
    }
  });

  return pieces.filter((piece) => {
    const fault = firstText.get(piece);
    if (!fault) return piece.name !== "";
    if (pieces.length > 1 && tickerColumn === undefined && piece.values.view().every(Number.isNaN)) {
      notes.add("text, so the column is not read.", fault.replace(/: (".*")$/, ", $1"));
      return false;
    }
    throw new Error(
      piece.name
        ? `${fault} is not a number. Correct it, or empty the cell.`
        : `${fault} is in a column with no heading. Name the column, or remove it.`,
    );
  });
}

/** A function that gives a cell's price, or its return as a fraction. NaN for anything else. */
function numberReader(
  table: Table,
  layout: Layout,
  session: Session,
  assumedMark?: DecimalMark,
): (row: Row, column: number, name: string) => number {
  const { values, decimal } = session.settings;
  let mark = decimal;
  return (row, column, name) => {
    const cell = row.cells[column];
    const fault = (problem: string): string =>
      `${placeOf(table.sheet, row.line, column, name)}: ${quoted(cell)} ${problem}`;
    if (!mark && typeof cell === "string" && /[.,]/.test(cell.normalize("NFKC")) && isNumber(cell)) {
      mark = markOf(table, layout, cell) ?? assumedMark;
      if (!mark)
        throw new UnsureMark(
          fault(`could hold a decimal mark or a thousands mark. Pass decimal: "." or decimal: ",".`),
        );
      session.marks.add(mark);
      if (mark === "," || cell.includes(","))
        session.notes.add(`the ${mark === "," ? "comma" : "point"} is read as the decimal mark.`, table.sheet.label);
    }
    const value = parseNumber(cell, mark ?? ".");
    if (Number.isNaN(value)) {
      if (!isMissing(cell) && isNumber(cell))
        throw new Error(fault(`is not a number where the decimal mark is "${mark}". Use one mark throughout.`));
      return value;
    }
    if (isPercent(cell)) {
      if (values === "prices")
        throw new Error(fault(`is a percentage, not a price. If the file holds returns, pass values: "percent".`));
      return value / 100;
    }
    if (values === "prices") return value;
    return MISSING_RETURNS.includes(value) ? NaN : values === "percent" ? value / 100 : value;
  };
}
