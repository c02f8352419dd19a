import type { Bundle } from "../outputs.js";
import { significant } from "./format.js";
import { show } from "./send.js";

type Value = string | number | readonly (string | number)[];

function toText(value: Value): string {
  if (typeof value === "string") return value.replace(/\s+/g, " ");
  if (typeof value === "number") return significant(value);
  if (Array.isArray(value)) return value.length ? new Intl.ListFormat("en-GB").format(value.map(toText)) : "none";
  throw new TypeError(`say shows strings, numbers and arrays of them, but got ${value}.`);
}

/** Marks within a line, the marks that open a list, and those that make a bare address a link. */
const MARKDOWN_MARKS = /[\\$`*_[\]<>&|~#@]|^[-+](?= )|(?<=^\d+)[.)](?= )|:(?=\/\/)|(?<=www)\./gi;

/** Text that stays text after the Markdown `before` it, which may have opened code or maths. */
function escapeAfter(before: string, text: string): string {
  const isOpen = (delimiter: RegExp, source: string) => (source.match(delimiter)?.length ?? 0) % 2 === 1;
  if (isOpen(/`/g, before)) return text.replaceAll("`", "'");
  if (isOpen(/(?<!\\)\$\$?/g, before.replace(/`.*?`/g, ""))) {
    return text.replace(/[\\$<>{}^~]/g, " ").replace(/[%#&_]/g, "\\$&");
  }
  return text.replace(MARKDOWN_MARKS, (mark) => {
    const entity = `&#${mark.charCodeAt(0)};`;
    return mark === "$" || mark === "\\" ? `<span>${entity}</span>` : entity;
  });
}

export function sentence(template: TemplateStringsArray, ...values: Value[]): Bundle {
  // Raw, so that TeX needs no doubled backslashes. Indentation would make a code block.
  const parts = template.raw.map((part) => part.replaceAll("\\`", "`").replace(/\n[ \t]+/g, "\n"));
  const texts = values.map(toText);
  const markdown = texts.reduce((before, text, i) => before + escapeAfter(before, text) + parts[i + 1], parts[0]);
  const plain = parts.map((part, i) => part.replace(/\*\*|`|(?<!\\)\$/g, "") + (texts[i] ?? "")).join("");
  return { "text/markdown": markdown.trim(), "text/plain": plain.trim() };
}

/**
 * Shows a computed sentence. The template is Markdown with TeX, and the values stay text.
 * @example say`With $K = ${K}$, **greedy** holds ${names} and is off by ${percent(error)} a week.`
 */
export function say(template: TemplateStringsArray, ...values: Value[]): void {
  show(sentence(template, ...values));
}

/** `say`, for a sentence that depends on measured times and so differs from run to run. */
export function sayTimed(template: TemplateStringsArray, ...values: Value[]): void {
  show(sentence(template, ...values), { timed: true });
}
