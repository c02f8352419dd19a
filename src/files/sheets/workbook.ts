import { shown } from "../../checks.js";
import { Archive } from "./archive.js";
import { requireWithin } from "../limits.js";
import { baseName } from "../data-file.js";
import { listed, type Notes } from "../notes.js";
import type { OpenSettings } from "./settings.js";
import type { Sheet } from "./sheet.js";
import { worksheetRows, type Book } from "./worksheet.js";

const DEFAULT_SHEET_NAME =
  /^(sheet|worksheet|tabelle|feuil|hoja|foglio|planilha|blad|arkusz|лист|工作表|シート) ?\d*$/i;

export function openWorkbook(
  file: string,
  zip: Uint8Array,
  title: string,
  settings: OpenSettings,
  notes: Notes,
): Sheet[] {
  const archive = new Archive(file, zip);
  const parts: { id: string; type: string; path: string }[] = [];
  archive.read("xl/_rels/workbook.xml.rels", {
    open(tag, { Id, Type, Target }) {
      if (tag !== "Relationship") return;
      parts.push({ id: Id, type: baseName(Type), path: decodeURI(new URL(Target, "zip:/xl/").pathname).slice(1) });
    },
  });
  const partOf = (type: string): string | undefined => parts.find((part) => part.type === type)?.path;

  const tabs: { name: string; path: string; hidden: boolean }[] = [];
  let from1904 = false;
  archive.read("xl/workbook.xml", {
    open(tag, attributes) {
      if (tag === "workbookPr") from1904 ||= ["1", "true"].includes(attributes.date1904);
      if (tag !== "sheet") return;
      const id = Object.entries(attributes).find(([name]) => name.endsWith(":id"))?.[1];
      const part = parts.find((part) => part.id === id && part.type === "worksheet");
      if (part) tabs.push({ name: attributes.name, path: part.path, hidden: /hidden/i.test(attributes.state ?? "") });
    },
  });
  const strings = partOf("sharedStrings");
  requireWithin("bytes of shared text", archive.sizes.get(strings ?? "") ?? 0, file);
  const book: Book = {
    archive,
    from1904,
    strings: stringsOf(archive, strings),
    formats: formatsOf(archive, partOf("styles")),
  };

  const labelOf = (name: string): string => `${file}, sheet ${shown(name)}`;
  const wanted = settings.sheet?.trim().toLowerCase();
  const chosen = tabs.filter(({ name, hidden }) => (wanted ? name.trim().toLowerCase() === wanted : !hidden));
  if (wanted && chosen.length === 0) {
    throw new Error(
      `${file} has no sheet ${shown(settings.sheet)}. It has ${listed(tabs.map(({ name }) => shown(name)))}.`,
    );
  }
  for (const { name, hidden } of tabs) if (hidden && !wanted) notes.add("hidden, so not read.", labelOf(name));
  return chosen.map(({ name, path }) => ({
    label: labelOf(name),
    title: chosen.length > 1 && !DEFAULT_SHEET_NAME.test(name) ? name : title,
    hasSiblings: chosen.length > 1,
    rows: () => worksheetRows(book, path),
  }));
}

function stringsOf(archive: Archive, part: string | undefined): string[] {
  const strings: string[] = [];
  // Japanese Excel stores a pronunciation beside the text.
  let inPronunciation = false;
  archive.read(part, {
    open(tag) {
      if (tag === "si") strings.push("");
      if (tag === "rPh") inPronunciation = true;
    },
    close(tag, text) {
      if (tag === "t" && !inPronunciation) strings[strings.length - 1] += text;
      if (tag === "rPh") inPronunciation = false;
    },
  });
  return strings;
}

/** For each cell style, what its number format makes of a number. */
function formatsOf(archive: Archive, part: string | undefined): Book["formats"] {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let inCellStyles = false;
  archive.read(part, {
    open(tag, { numFmtId, formatCode }) {
      if (tag === "numFmt" && !inCellStyles) codes.set(+numFmtId, formatCode);
      if (tag === "cellXfs") inCellStyles = true;
      if (tag === "xf" && inCellStyles) ids.push(+numFmtId);
    },
  });
  return ids.map((id) => {
    const code = (codes.get(id) ?? builtInFormat(id)).slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
    if (/[dy]|mmm/i.test(code) && !/[0#]/.test(code)) return "date";
    return code.includes("%") ? "percent" : /^00+$/.test(code) ? code.length : undefined;
  });
}

/** 27 to 36 and 50 to 58 are the East Asian dates, apart from the times among them. */
function builtInFormat(id: number): string {
  const isDate = (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 31) || id === 36 || (id >= 50 && id <= 58);
  return isDate ? "d" : id === 9 || id === 10 ? "%" : "";
}
