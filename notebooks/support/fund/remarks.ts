import { escapeHtml, showHtml } from "../display/html.js";

/** A note may list hundreds of stocks. */
const LONGEST_NOTE = 600;

/** A see-through tint and the page's own text colour suit light and dark themes alike. */
const WARNING_STYLE =
  "border: 2px solid #d55e00; border-left-width: 10px; background: rgba(213, 94, 0, 0.1); padding: 0.6em 1em; overflow-wrap: anywhere";

const itemsOf = (texts: readonly string[]): string => texts.map((text) => `<li>${escapeHtml(text)}</li>`).join("");

/** The notes of `readMarket` or `readHoldings`, as a numbered list. */
export function showNotes(notes: readonly string[]): void {
  const clipped = notes.map((note) => (note.length > LONGEST_NOTE ? `${note.slice(0, LONGEST_NOTE)}…` : note));
  const text = clipped.map((note, at) => `${at + 1}. ${note}`).join("\n");
  showHtml(`<ol style="overflow-wrap: anywhere">${itemsOf(clipped)}</ol>`, text);
}

/** A portfolio's warnings, whole and in a box that stands out. With none, it shows nothing. */
export function showWarnings(warnings: readonly string[]): void {
  if (warnings.length === 0) return;
  const title = `${warnings.length === 1 ? "Warning" : "Warnings"}: read this before you buy`;
  showHtml(
    `<div role="alert" style="${WARNING_STYLE}"><strong>${title}</strong><ul>${itemsOf(warnings)}</ul></div>`,
    [title, ...warnings.map((warning) => `- ${warning}`)].join("\n"),
  );
}
