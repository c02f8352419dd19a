import { toMarkdown } from "index-tracking";

/** Prints a Markdown table with one column for each field. */
export function report(title: string, rows: readonly Record<string, string | number>[], note: string): void {
  console.log(
    toMarkdown({ title, note, header: [Object.keys(rows[0])], labelColumns: 0, rows: rows.map(Object.values) }),
  );
}

export function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

/** Mean squared errors are shown × 10⁶. */
export function millionths(error: number): number {
  return rounded(1e6 * error);
}

export function verdict(target: string, isMet: boolean): string {
  return `Target: ${target}. ${isMet ? "Met" : "MISSED"}.`;
}
