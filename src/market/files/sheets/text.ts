import { isAscii } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { shown } from "../../../checks.js";
import type { Notes } from "../notes.js";
import type { Settings } from "../options.js";
import { keyOf, wordOf } from "../cells/words.js";

const CODE_PAGES = [
  "windows-1252",
  "windows-1251",
  "gbk",
  "shift_jis",
  "cp949",
  "big5",
  "windows-1250",
  "cp866",
  "koi8-r",
];

/** A file's bytes, in pieces that start small because most callers want only the top. */
export function* chunksOf(path: string): Generator<Buffer> {
  const file = openSync(path, "r");
  try {
    for (let size = 2 ** 12; ; size = Math.min(2 * size, 2 ** 17)) {
      const buffer = Buffer.allocUnsafe(size);
      const length = readSync(file, buffer);
      if (length === 0) return;
      yield buffer.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}

/** A function that gives the file's text in pieces, with every line end as \n. */
export async function openText(path: string, settings: Settings, notes: Notes): Promise<() => Generator<string>> {
  const encoding = unicodeOf(path) ?? (await codePageOf(path, settings, notes));
  // Not TextDecoder: some versions of Node take windows-1252 for Latin-1, which has no euro sign.
  const { default: iconv } = await import("iconv-lite");
  if (!iconv.encodingExists(encoding)) {
    throw new RangeError(`encoding must be a code page such as "windows-1251", but is ${shown(encoding)}.`);
  }
  return function* () {
    const decoder = iconv.getDecoder(encoding);
    let afterReturn = false;
    for (const chunk of chunksOf(path)) {
      const text = decoder.write(chunk);
      yield (afterReturn && text[0] === "\n" ? text.slice(1) : text).replace(/\r\n?/g, "\n");
      afterReturn = text.endsWith("\r");
    }
    yield decoder.end() ?? "";
  };
}

function firstNonAscii(path: string): Buffer | undefined {
  for (const chunk of chunksOf(path)) if (!isAscii(chunk)) return chunk;
}

function unicodeOf(path: string): string | undefined {
  const [start = Buffer.alloc(0)] = chunksOf(path);
  const mark = start.toString("hex", 0, 4);
  if (mark === "fffe0000" || mark === "0000feff") return "utf-32";
  if (/^(fffe|feff)/.test(mark) || start.filter((byte) => byte === 0).length > start.length / 4) return "utf-16";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(firstNonAscii(path), { stream: true });
    return "utf-8";
  } catch {
    return undefined;
  }
}

/** A file does not say which code page it uses. One that spells a known heading is right; statistics only guess. */
async function codePageOf(path: string, settings: Settings, notes: Notes): Promise<string> {
  if (settings.encoding) return settings.encoding;
  const { default: iconv } = await import("iconv-lite");
  const fields = firstNonAscii(path)!
    .toString("latin1")
    .split(/[\t\r\n",;]/);
  const foreign = fields
    .filter((field) => /[\x80-\xff]/.test(field))
    .slice(0, 500)
    .join("\n");
  const sample = Buffer.from(foreign, "latin1");
  const isKnown = (text: string): boolean =>
    /(?![a-z])\p{L}/iu.test(text) &&
    !text.includes("\ufffd") &&
    (!!wordOf(text) || keyOf(text) === keyOf(settings.index));
  let page = CODE_PAGES.find((page) => iconv.decode(sample, page).split("\n").some(isKnown));
  // Accented Latin letters stand alone or in pairs; other scripts come in runs.
  if (!page && /[\x80-\xff]{3}/.test(foreign)) {
    const guesses = (await import("chardet")).analyse(sample).map(({ name }) => name.toLowerCase());
    page = guesses
      .map((name) => ({ gb18030: "gbk", "euc-kr": "cp949" })[name] ?? name)
      .find((name) => CODE_PAGES.includes(name) && !iconv.decode(sample, name).includes("\ufffd"));
  }
  page ??= CODE_PAGES[0];
  notes.add(`not Unicode, so read as ${page}. If names look garbled, pass encoding.`, path);
  return page;
}
