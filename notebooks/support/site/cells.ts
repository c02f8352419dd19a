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

export function renderCell(cell: Cell, context: Context): string {
  if (cell.cell_type === "markdown") return renderMarkdown(cell.source, context);
  if (cell.cell_type === "raw") return renderCode(cell.source, "text");
  const isKnobs = cell.metadata.tags?.includes("parameters");
  return [
    `<div class="cell${isKnobs ? " knobs" : ""}" data-count="${Number(cell.execution_count) || " "}">`,
    renderCode(cell.source, "typescript"),
    renderOutputs(cell, context),
    "</div>",
  ].join("\n");
}
