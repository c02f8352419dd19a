import { host } from "#host";
import { shown } from "../checks.js";
import { inPieces, isDataFile, isHidden, type DataFile } from "../files/data-file.js";
import { requireWithin } from "../files/limits.js";
import type { Notes } from "../files/notes.js";

/** The part of a `File` that is used, so that the types need neither the DOM's nor Node's. */
export interface FileLike {
  readonly name: string;
  readonly size: number;
  /** Set where a browser gave it as one of a folder's files. */
  readonly webkitRelativePath?: string;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

/** The path of a file or folder, or a `File`. */
export type FileInput = string | FileLike;

/** One buffer cannot hold the largest file. */
const BLOCK = 2 ** 28;

/** Each file once, within the limits. */
export function listFiles(caller: string, given: FileInput | ArrayLike<FileInput>, notes: Notes): DataFile[] {
  const inputs = isInput(given) ? [given] : Array.from(given ?? []);
  if (inputs.length === 0 || !inputs.every(isInput)) {
    throw new TypeError(
      `${caller} needs the path of a file or folder, a File, or a list of them, but got ${shown(given)}.`,
    );
  }
  const files = new Map<FileInput, DataFile>();
  let bytes = 0;
  for (const input of inputs) {
    const where = typeof input === "string" ? input : input.name;
    for (const [identity, file] of filesOf(input, notes)) {
      if (files.has(identity)) continue;
      files.set(identity, file);
      requireWithin("files", files.size, where);
      requireWithin("bytes in all", (bytes += file.size), where);
    }
  }
  if (files.size === 0) throw new Error("The folder has no .csv, .tsv, .txt or .xlsx file.");
  return [...files.values()];
}

function isInput(input: unknown): input is FileInput {
  if (typeof input === "string") return input !== "";
  const file = input as Partial<FileLike> | undefined;
  return typeof file?.name === "string" && typeof file.slice === "function";
}

function filesOf(input: FileInput, notes: Notes): Iterable<[identity: FileInput, file: DataFile]> {
  if (typeof input === "string") {
    if (!host.disk) throw new Error(`A browser cannot open the path ${shown(input)}. Pass a File.`);
    return host.disk.filesAt(input, notes);
  }
  const named = !input.webkitRelativePath;
  const path = input.webkitRelativePath || input.name;
  if (!named && (isHidden(path) || !isDataFile(path, notes))) return [];
  return [[input, { path, size: input.size, named, open: async () => inPieces(await blocksOf(input)) }]];
}

async function blocksOf(file: FileLike): Promise<Uint8Array[]> {
  const blocks: Uint8Array[] = [];
  for (let at = 0; at < file.size; at += BLOCK) {
    blocks.push(new Uint8Array(await file.slice(at, at + BLOCK).arrayBuffer()));
  }
  return blocks;
}
