import type { Table } from "./table.js";
import { gridOf, spansOf } from "./grid.js";

const COMMANDS: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  δ: "$\\delta$",
  "–": "--",
  // Two hyphens in a name are not a dash.
  "-": "-{}",
};

/**
 * A LaTeX table that needs no package. Names stay text: they cannot run a command.
 * @example toLatex(weightsTable(portfolio))
 */
export function toLatex(table: Table): string {
  const { header, rows, isText, note } = gridOf(table);
  // After \\, a row that opens with [ or * would be read as that command's argument.
  const line = (cells: string[]): string => `${cells.join(" & ").replace(/^\s*[[*]/, "{}$&")} \\\\`;
  const heading = ({ text, width }: { text: string; width: number }): string =>
    width > 1 ? `\\multicolumn{${width}}{c}{${escaped(text)}}` : escaped(text);
  return [
    "\\begin{table}",
    "\\centering",
    // LaTeX numbers its tables itself.
    `\\caption{${escaped(table.title.replace(/^Table \d+\. /, ""))}}`,
    `\\begin{tabular}{${isText.map((text) => (text ? "l" : "r")).join("")}}`,
    "\\hline",
    ...header.map((_, level) => line(spansOf(header, level).map(heading))),
    "\\hline",
    ...rows.map((row) => line(row.map(escaped))),
    "\\hline",
    "\\end{tabular}",
    ...(note ? [`\\par\\smallskip{\\footnotesize ${escaped(note)}}`] : []),
    "\\end{table}",
    "",
  ].join("\n");
}

function escaped(text: string): string {
  return text.replace(/[\\~^<>|δ–&%$#_{}]|-(?=-)/g, (sign) => COMMANDS[sign] ?? `\\${sign}`).replace(/\p{Cc}+/gu, " ");
}
