/** Sorting and grouping by danfojs-node, for rows that keep their types. Nothing here passes through its tensors. */
import { DataFrame } from "../display/data-frame.js";

type NumberColumn<Row> = { [Name in keyof Row]: Row[Name] extends number ? Name : never }[keyof Row] & string;
type Statistic = "mean" | "sum" | "min" | "max" | "median" | "std" | "count";

function numbersIn<Row>(rows: readonly Row[], column: keyof Row & string): number[] {
  return rows.map((row, i) => {
    const value = row[column];
    if (typeof value === "number" && !Number.isNaN(value)) return value;
    throw new TypeError(`Row ${i + 1} of the column "${column}" should be a number, but is ${value}.`);
  });
}

/**
 * The rows in the order of a column of numbers, lowest first. Equal ones keep their order.
 * @example const [best] = sortBy(scores, "Error");
 */
export function sortBy<Row>(rows: readonly Row[], column: NumberColumn<Row>, { descending = false } = {}): Row[] {
  if (rows.length === 0) return [];
  const sorted = new DataFrame({ value: numbersIn(rows, column) }).sortValues("value", { ascending: !descending });
  return sorted.index.map((position) => rows[Number(position)]);
}

/**
 * One row for each group of rows that agree in the key columns, in order of first appearance, with a statistic of each
 * column named.
 * @example groupBy(runs, ["Market", "K"], { Error: "mean", Seconds: "sum" })
 */
export function groupBy<Row, Key extends keyof Row & string, Column extends NumberColumn<Row>>(
  rows: readonly Row[],
  keys: readonly Key[],
  statistics: Record<Column, Statistic>,
): (Pick<Row, Key> & Record<Column, number>)[] {
  if (rows.length === 0) return [];
  const columns = Object.keys(statistics) as Column[];
  // danfojs joins keys with "-" and reorders those that look like numbers, so it gets each group's key as JSON.
  const labels = rows.map((row) => JSON.stringify(keys.map((key) => row[key])));
  const frame = new DataFrame({
    group: labels,
    ...Object.fromEntries(columns.map((column, i) => [`column${i}`, numbersIn(rows, column)])),
  });
  const groups = frame.groupby(["group"]).agg(Object.fromEntries(columns.map((c, i) => [`column${i}`, statistics[c]])));
  return (groups.values as [string, ...number[]][]).map(([label, ...results]) => {
    const first = rows[labels.indexOf(label)];
    const entries = [...keys.map((key) => [key, first[key]]), ...columns.map((column, i) => [column, results[i]])];
    return Object.fromEntries(entries);
  });
}
