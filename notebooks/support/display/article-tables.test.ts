import { JSDOM } from "jsdom";
import { describe, expect, it } from "vitest";
import type { Figure, Table } from "index-tracking";
import { renderArticleTable } from "./article-tables.js";

const figure = (ours: number, rest: Partial<Figure> = {}): Figure => ({
  label: "",
  group: "",
  basis: "nothing",
  digits: 2,
  ours,
  ...rest,
});

const table: Table = {
  title: "Table",
  header: [
    ["", "", "K = 5", "K = 5", "K = 20", "K = 20"],
    ["Market", "Statistic", "DE", "Greedy", "DE", "Greedy"],
  ],
  labelColumns: 2,
  rows: [
    [
      "A",
      "Mean",
      figure(0.541, { printed: 0.54, agreement: "matches" }),
      figure(0.56, { printed: 0.57, agreement: "close" }),
      figure(0.63, { printed: 0.78, agreement: "different" }),
      figure(-0.001),
    ],
    ["A", "t", figure(4.78, { stars: "***" }), null, null, null],
  ],
};

const parse = (shown: Table) => JSDOM.fragment(renderArticleTable(shown).html);
const cellsOf = (shown: Table, selector: string) => [...parse(shown).querySelectorAll<HTMLTableCellElement>(selector)];
const spans = (cells: HTMLTableCellElement[]) => cells.map((cell) => [cell.textContent, cell.colSpan]);

describe("renderArticleTable", () => {
  it("joins equal headings into one that spans their columns", () => {
    expect(spans(cellsOf(table, "thead tr:first-child th"))).toEqual([
      ["", 2],
      ["K = 5", 2],
      ["K = 20", 2],
    ]);
  });

  it("shows a repeated label once", () => {
    expect(cellsOf(table, "tbody th").map((cell) => cell.textContent)).toEqual(["A", "Mean", "", "t"]);
  });

  it("marks agreement with a sign before the printed figure, so that it needs no colour", () => {
    const cells = cellsOf(table, "tbody tr:first-child td");
    expect(cells.map((cell) => cell.firstChild?.textContent)).toEqual(["0.54", "0.56", "0.63", "0.00"]);
    expect(cells.map((cell) => cell.querySelector("br + small")?.textContent?.replace(/\s/, " "))).toEqual([
      "= 0.54",
      "≈ 0.57",
      "≠ 0.78",
      undefined,
    ]);
    expect(parse(table).textContent).toContain("= matches, ≈ close, ≠ different");
  });

  it("spreads a starred t value over the empty cells of its own block only", () => {
    expect(spans(cellsOf(table, "tbody tr:last-child td"))).toEqual([
      ["4.78***", 2],
      ["", 1],
      ["", 1],
    ]);
  });

  it("marks measured times, in the cell and for the whole output", () => {
    const time = figure(0.1, { basis: "hardware", printed: 289 });
    const times: Table = { title: "Times", header: [["Market", "LASSO"]], labelColumns: 1, rows: [["A", time]] };
    expect(cellsOf(times, "[data-time]").map((cell) => cell.textContent)).toEqual(["0.10(289.00)"]);
    expect([times, table].map((shown) => renderArticleTable(shown).timed)).toEqual([true, false]);
  });

  it("keeps markup in titles, headings, cells and notes as text", () => {
    const text = "<img src=x> & $a$";
    const page = parse({ title: text, note: text, header: [[text, text]], labelColumns: 1, rows: [[text, text]] });
    expect(page.querySelector("img")).toBeNull();
    expect(page.textContent?.split(text)).toHaveLength(7);
  });

  it("has a plain form with both figures", () => {
    expect(renderArticleTable(table).text).toContain("0.63 (0.78)!");
  });

  it("refuses a row that does not fit the header", () => {
    expect(() => renderArticleTable({ ...table, rows: [["A"]] })).toThrow("Row 0 has 1 cells, but the header has 6.");
  });
});
