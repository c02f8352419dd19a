import { escapeAttribute } from "../display/html.js";
import { scorecardCell, usesSimulatedMarket, type Notebook } from "../run/notebook.js";
import { renderCells, renderOutputs } from "./cells.js";
import { renderMarkdown, type Context } from "./markdown.js";

export interface Link {
  href: string;
  title: string;
}

const SIMULATED = `<p class="error"><strong>Simulated data.</strong> The real markets could not be had, so the
notebooks that say so ran on made-up ones, and do not replicate the article.</p>`;

const anchor = ({ href, title }: Link, rel = "") =>
  `<a href="${escapeAttribute(href)}"${rel && ` rel="${rel}"`}>${escapeAttribute(title)}</a>`;

function headings(markdown: string, depth: number): string[] {
  const prose = markdown.replace(/^```[^]*?^```/gm, "");
  return [...prose.matchAll(new RegExp(`^#{${depth}} +(.+)`, "gm"))].map(([, text]) => text);
}

/** The first top heading, as plain text. */
export function titleIn(markdown: string): string | undefined {
  return headings(markdown, 1)[0]?.replace(/[`*$\\]/g, "");
}

function proseOf({ cells }: Notebook): string {
  return cells.map((cell) => (cell.cell_type === "markdown" ? cell.source : "")).join("\n");
}

export function linkTo(notebook: Notebook): Link {
  const title = titleIn(proseOf(notebook)) ?? notebook.name;
  return { href: `${encodeURIComponent(notebook.name)}.html`, title };
}

export function page(title: string, body: string, previous?: Link, next?: Link): string {
  const contents = anchor({ href: "index.html", title: "Contents" });
  const nav = `<nav>${previous ? anchor(previous, "prev") : ""}${contents}${next ? anchor(next, "next") : ""}</nav>`;
  const scripts = body.includes("<figure>") ? ["plotly.js", "figures.js"] : [];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeAttribute(title)}</title>
<link rel="stylesheet" href="assets/katex.css">
<link rel="stylesheet" href="assets/highlight.css">
<link rel="stylesheet" href="assets/page.css">
${scripts.map((script) => `<script defer src="assets/${script}"></script>`).join("\n")}
</head>
<body>
${nav}
<main>
${body}
</main>
${nav}
</body>
</html>
`;
}

export function notebookBody(notebook: Notebook, context: Context, note?: string): string {
  const cells = renderCells(notebook.cells, context);
  return [...(note ? [`<p class="note">${escapeAttribute(note)}</p>`] : []), cells].join("\n");
}

export function contentsBody(notebooks: Notebook[], docs: Link[], context: Context): string {
  const entries = notebooks.map((notebook) => {
    const sections = headings(proseOf(notebook), 2).filter((heading) => heading !== "Things to try");
    const summary = sections.map((heading) => heading.replace(/^\d+\. /, "")).join(" · ");
    return `<li>${anchor(linkTo(notebook))}${renderMarkdown(summary, context)}</li>`;
  });
  const scorecard = scorecardCell(notebooks);
  return `<h1>Index tracking</h1>
<p>How closely can a handful of stocks follow a whole index? These notebooks replicate Faizliev, Khomchenko and
Sidorov (2018), test its claims, and then go further. Read them in order. To change a knob and run one again, use
<code>npm run lab</code>.</p>
${notebooks.some(usesSimulatedMarket) ? SIMULATED : ""}
<h2>Notebooks</h2>
<ul class="contents">${entries.join("\n")}</ul>
${scorecard ? `<h2>How much of the article replicates</h2>\n${renderOutputs(scorecard, context)}` : ""}
<h2>Reference</h2>
<ul>${docs.map((link) => `<li>${anchor(link)}</li>`).join("\n")}</ul>`;
}
