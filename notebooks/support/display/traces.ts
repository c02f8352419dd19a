/** Traces and axes that several notebooks draw. They take fractions, which `percentAxis` shows as percentages. */
import { byWindow, type Backtest, type Market, type Sample } from "index-tracking";
import { NAMES, type Algorithm } from "./colours.js";
import type { Axis, Trace } from "./figure.js";
import { percent } from "./format.js";
import { showTable } from "./table.js";

type AxisAttributes = Partial<Exclude<Axis, string>>;
type Values = NonNullable<Trace["x"]>;

/** An axis that shows fractions as percentages, with as many decimals as its ticks need. */
export function percentAxis(title: string, attributes: AxisAttributes = {}): Axis {
  return { title, tickformat: ".4~%", hoverformat: ".3~%", ...attributes };
}

/** `percentAxis`, from zero: for errors and volatilities. */
export function errorAxis(title = "RMS error (% a week)", attributes: AxisAttributes = {}): Axis {
  return percentAxis(title, { rangemode: "tozero", ...attributes });
}

/** A layout for `showPanels` that gives the second panel the first one's scale. */
export const SAME_SCALE = { yaxis2: { matches: "y" } } as const;

/** A line with markers, under the algorithm's name and in its colour. */
export function curve(algorithm: Algorithm, x: Values, y: Values, style: Trace = {}): Trace {
  return { name: NAMES[algorithm], algorithm, mode: "lines+markers", x, y, ...style };
}

/** A dashed line at one height, from the first x to the last. */
export function level(algorithm: Algorithm, x: Values, height: number, style: Trace = {}): Trace {
  const ends = [x[0], x[x.length - 1]];
  return curve(algorithm, ends, [height, height], { mode: "lines", line: { dash: "dash" }, ...style });
}

/** A backtest's volatility against the window's number, from 1. */
export function volatilityCurve(algorithm: Algorithm, backtest: Backtest, sample?: Sample, style?: Trace): Trace {
  const { volatility } = byWindow(backtest, sample);
  const numbers = volatility.map((_, window) => window + 1);
  return curve(algorithm, numbers, volatility, style);
}

/** The share of the values that are at or below each one. */
export function distributionCurve(algorithm: Algorithm, values: ArrayLike<number>): Trace {
  const x = Float64Array.from(values).sort();
  const shares = x.map((_, rank) => (rank + 1) / x.length);
  return curve(algorithm, x, shares, { mode: "lines", line: { shape: "hv" } });
}

/** A portfolio's weights as bars, the largest first. */
export function rankedBars(algorithm: Algorithm, weights: ArrayLike<number>): Trace {
  return { type: "bar", algorithm, x0: 1, y: Float64Array.from(weights).sort().reverse() };
}

/** The axes of `rankedBars`, to spread into a figure's options or a panel. */
export const RANKED_AXES = { x: "Stock (ranked by weight)", y: percentAxis("Weight (% of capital)") };

/** Shows a small market's returns, with a row for each week. */
export function showReturns({ assets, index, returns }: Market, title = "Returns of the toy market"): void {
  const rows = returns.to2DArray().map((row, t) => ({
    Week: String(t + 1),
    Index: index[t],
    ...Object.fromEntries(assets.map((name, s) => [name, row[s]])),
  }));
  const formats = Object.fromEntries(["Index", ...assets].map((name) => [name, (r: number) => percent(r, 1)]));
  showTable(rows, { title, formats });
}
