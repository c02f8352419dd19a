import type { Bytes } from "../data-file.js";
import { decoderOf, standardDecoder } from "./encoding.js";
import type { Notes } from "../notes.js";
import type { OpenSettings } from "./settings.js";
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

const BYTE_ORDER_MARKS = [
  ["\xff\xfe\0\0", "utf-32le"],
  ["\0\0\xfe\xff", "utf-32be"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];

/** A function that gives the file's text in pieces, with every line end as \n. */
export async function openText(
  path: string,
  bytes: Bytes,
  settings: OpenSettings,
  notes: Notes,
): Promise<() => Generator<string>> {
  const encoding = unicodeOf(bytes) ?? (await codePageOf(path, bytes, settings, notes));
  const newDecoder = await decoderOf(encoding, settings.moreCodePages);
  return function* () {
    const decode = newDecoder();
    let afterReturn = false;
    for (const chunk of bytes()) {
      const text = decode(chunk);
      yield (afterReturn && text[0] === "\n" ? text.slice(1) : text).replace(/\r\n?/g, "\n");
      afterReturn = text.endsWith("\r");
    }
    yield decode();
  };
}

function firstNonAscii(bytes: Bytes): Uint8Array | undefined {
  // Only plain ASCII keeps its length as UTF-8 with nothing replaced, and decoding is much faster than a loop.
  const decoder = new TextDecoder();
  for (const chunk of bytes()) {
    const text = decoder.decode(chunk);
    if (text.length !== chunk.length || text.includes("\ufffd")) return chunk;
  }
}

function unicodeOf(bytes: Bytes): string | undefined {
  const [start = new Uint8Array()] = bytes();
  const mark = String.fromCharCode(...start.subarray(0, 4));
  const marked = BYTE_ORDER_MARKS.find(([prefix]) => mark.startsWith(prefix));
  if (marked) return marked[1];
  const [even, odd] = [0, 1].map((parity) => start.filter((byte, at) => byte === 0 && at % 2 === parity).length);
  if (even + odd > start.length / 4) return even > odd ? "utf-16be" : "utf-16le";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(firstNonAscii(bytes), { stream: true });
    return "utf-8";
  } catch {
    return undefined;
  }
}

/** A file does not say which code page it uses. One that spells a known heading is right; statistics only guess. */
async function codePageOf(path: string, bytes: Bytes, settings: OpenSettings, notes: Notes): Promise<string> {
  if (settings.encoding) return settings.encoding;
  const fields = Array.from(firstNonAscii(bytes)!, (byte) => String.fromCharCode(byte))
    .join("")
    .split(/[\t\r\n",;]/);
  const foreign = fields
    .filter((field) => /[\x80-\xff]/.test(field))
    .slice(0, 500)
    .join("\n");
  const sample = Uint8Array.from(`${foreign}\n`, (character) => character.charCodeAt(0));
  const isKnown = (text: string): boolean =>
    /(?![a-z])\p{L}/iu.test(text) &&
    !text.includes("\ufffd") &&
    (!!wordOf(text) || keyOf(text) === keyOf(settings.index) || !!settings.isExpected?.(text));
  let page = CODE_PAGES.find((page) => standardDecoder(page)(sample).split("\n").some(isKnown));
  // Accented Latin letters stand alone or in pairs; other scripts come in runs.
  if (!page && /[\x80-\xff]{3}/.test(foreign)) {
    const guesses = (await import("chardet")).analyse(sample).map(({ name }) => name.toLowerCase());
    page = guesses
      .map((name) => ({ gb18030: "gbk", "euc-kr": "cp949" })[name] ?? name)
      .find((name) => CODE_PAGES.includes(name) && !standardDecoder(name)(sample).includes("\ufffd"));
  }
  page ??= CODE_PAGES[0];
  notes.add(`not Unicode, so read as ${page}. If names look garbled, pass encoding.`, path);
  return page;
}
