import { stripVTControlCharacters } from "node:util";
import { escapeAttribute } from "../display/html.js";
import { PLOTLY_TYPE, type Output } from "../outputs.js";
import { plainText, type Cell } from "../run/notebook.js";
import { renderCode, renderMarkdown, type Context } from "./markdown.js";

function renderOutput(output: Output, context: Context): string {
  const text = escapeAttribute(stripVTControlCharacters(plainText(output)));
  if (!("data" in output)) return `<pre${output.output_type === "error" ? ' class="error"' : ""}>${text}</pre>`;
  const { data } = output;
  const png = escapeAttribute(String(data["image/png"] ?? ""));
  const picture = png && `<img alt="${text}" src="data:image/png;base64,${png}">`;
  if (data[PLOTLY_TYPE]) {
    // figures.js swaps the picture for the live figure.
    const json = JSON.stringify(data[PLOTLY_TYPE]).replaceAll("<", "\\u003c");
    return `<figure>${picture}<script type="application/json">${json}</script></figure>`;
  }
  if (data["text/html"]) return String(data["text/html"]);
  if (data["text/markdown"]) return `<div class="said">${renderMarkdown(String(data["text/markdown"]), context)}</div>`;
  return picture || (text && `<pre>${text}</pre>`);
}

export function renderOutputs({ outputs = [] }: Cell, context: Context): string {
  return outputs.map((output) => `<div class="output">${renderOutput(output, context)}</div>`).join("\n");
}

const hasTag = (cell: Cell | undefined, tag: string) => cell?.metadata.tags?.includes(tag) ?? false;

/** The comment that a folded cell starts with. */
function labelOf({ source }: Cell, otherwise: string): string {
  return escapeAttribute(/^\s*\/\/\s*(.+)/.exec(source)?.[1] ?? otherwise);
}

export function renderCell(cell: Cell, context: Context): string {
  if (cell.cell_type === "markdown") return renderMarkdown(cell.source, context);
  if (cell.cell_type === "raw") return renderCode(cell.source, "text");
  const code = renderCode(cell.source, "typescript");
  return [
    `<div class="cell${hasTag(cell, "parameters") ? " knobs" : ""}" data-count="${Number(cell.execution_count) || " "}">`,
    hasTag(cell, "hide-input")
      ? `<details class="fold"><summary>${labelOf(cell, "Code")}</summary>${code}</details>`
      : code,
    renderOutputs(cell, context),
    "</div>",
  ].join("\n");
}

/** The cells of an answer fold as one, outputs and all. */
export function renderCells(cells: Cell[], context: Context): string {
  const parts = cells.map((cell, i) => {
    const html = renderCell(cell, context);
    if (!hasTag(cell, "answer")) return html;
    const opening = `<details class="answer"><summary>${labelOf(cell, "Answer")}</summary>`;
    return (
      (hasTag(cells[i - 1], "answer") ? "" : opening) + html + (hasTag(cells[i + 1], "answer") ? "" : "</details>")
    );
  });
  return parts.join("\n");
}
