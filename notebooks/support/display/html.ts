import { show } from "./send.js";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Text as the value of an attribute, or as content where no maths is typeset. */
export function escapeAttribute(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** Text as an element's content. MathJax pairs no delimiters across elements, so `$` and `\` each get their own. */
export function escapeHtml(text: string): string {
  return escapeAttribute(text).replace(/[$\\]/g, "<span>$&</span>");
}

/**
 * Shows HTML as it is, with `text` for terminals. The staleness check skips the content of an element that has the
 * attribute `data-time`, and all of an output that is `timed`.
 */
export function showHtml(html: string, text: string, options: { timed?: boolean } = {}): void {
  show({ "text/html": html, "text/plain": text }, options);
}
