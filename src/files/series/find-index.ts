import { shown } from "../../checks.js";
import { baseName, stemOf } from "../data-file.js";
import { listed, type Notes } from "../notes.js";
import type { Origin, Series } from "./series.js";
import { keyOf } from "../cells/words.js";

/** The series that the user means: by its name, by that name spelt loosely, or by the file that holds only it. */
export async function findIndex(all: readonly Series[], wanted: string, notes: Notes): Promise<Series> {
  const exact = all.find(({ name }) => name === wanted);
  if (exact) return exact;
  const key = keyOf(wanted);
  const isItsFile = ({ label, title }: Origin): boolean =>
    [title, label, baseName(label), stemOf(label)].some((name) => keyOf(name) === key);
  const byName = all.filter(({ name }) => keyOf(name) === key);
  const matches =
    byName.length > 0 ? byName : all.filter(({ pieces }) => pieces.some(({ origin }) => isItsFile(origin)));
  if (matches.length === 1 && key) {
    notes.add(`The index ${shown(wanted)} is taken to be ${shown(matches[0].name)}.`);
    return matches[0];
  }

  const { distance } = await import("fastest-levenshtein");
  const farness = (name: string): number => {
    const other = keyOf(name).slice(0, 100);
    const overlaps = other.length > 2 && (other.includes(key) || key.includes(other));
    return distance(key, other) / Math.max(key.length, other.length, 1) - Number(overlaps);
  };
  const nearest = all.map(({ name }) => ({ name, farness: farness(name) })).sort((a, b) => a.farness - b.farness);
  const files = [...new Set(all.map(({ pieces }) => pieces[0].origin.label))];
  throw new Error(
    `No series in ${listed(files, 3)} is called ${shown(wanted)}. ` +
      `The nearest names are ${listed(nearest.map(({ name }) => shown(name)))}. Pass one as index, or add the index's file.`,
  );
}
