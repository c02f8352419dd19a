import { blank, PROJECT } from "../outputs.js";
import { escapeHtml } from "./html.js";
import { send } from "./send.js";

const FIRST_DRAW_MS = 500;
const REDRAW_MS = 200;

/**
 * A callback that draws a bar once the work has taken a moment, and removes it when `done` reaches `total`.
 * @example const report = progress("Fitting"); report(3, 19);
 */
export function progress(label: string): (done: number, total: number) => void {
  // A page that is served over plain HTTP has no `crypto.randomUUID`.
  const id = crypto.getRandomValues(new Uint32Array(4)).join("-");
  let due = performance.now() + FIRST_DRAW_MS;
  let drawn = false;
  return (done, total) => {
    if (done >= total) {
      if (drawn) send(blank(id), true);
    } else if (performance.now() >= due) {
      const text = `${label}: ${done} of ${total}`;
      const html = `<progress value="${Number(done)}" max="${Number(total)}"></progress> ${escapeHtml(text)}`;
      const data = { "text/html": html, "text/plain": text };
      send({ data, metadata: { [PROJECT]: { progress: true } }, transient: { display_id: id } }, drawn);
      drawn = true;
      due = performance.now() + REDRAW_MS;
    }
  };
}

/**
 * `items.map(work)` with a progress bar.
 * @example const portfolios = withProgress("Fitting", [5, 10, 20], (k) => greedy(market, { k }));
 */
export function withProgress<T, R>(label: string, items: Iterable<T>, work: (item: T, position: number) => R): R[] {
  const all = [...items];
  const report = progress(label);
  return all.map((item, position) => {
    const result = work(item, position);
    report(position + 1, all.length);
    return result;
  });
}
