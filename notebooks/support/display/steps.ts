/**
 * A figure with a slider. It is plain plotly layout, so it needs no kernel and no script of ours: each step of the
 * slider carries the attributes that differ between the steps, and the rest is stored once.
 */
import { clean, figureOf, panelsOf } from "./figure.js";
import type { Attributes, Axis, Figure, FigureOptions, Panel, Trace } from "./figure.js";

/** One position of the slider: traces, or panels. Every step has the same ones, in the same order. */
export type Step = {
  /** Short, such as a number. Default: the step's number, from 1. */
  label?: string | number;
  /** Replaces the figure's title at this step. */
  title?: string;
} & ({ traces: readonly Trace[] } | { panels: readonly Panel[] });

export interface StepOptions extends FigureOptions {
  /** What the slider counts, such as "Generation". */
  slider: string;
  /** The position of the step that is shown first, and in the picture. Default: the last. */
  start?: number;
  /** For steps that have traces. Panels bring their own axes. */
  x?: Axis;
  y?: Axis;
}

const SLIDER_HEIGHT = 80;

function figureAt(step: Step, { x, y, ...options }: StepOptions): Figure {
  const titled = { ...options, title: step.title ?? options.title };
  if ("panels" in step) return panelsOf(step.panels, titled);
  if (x === undefined || y === undefined) throw new TypeError("Steps that have traces need the options x and y.");
  return figureOf(step.traces, { ...titled, x, y });
}

const differ = (values: unknown[]) => new Set(values.map((value) => JSON.stringify(value))).size > 1;

/** Attribute → its value, for each step. A null resets an attribute that the step does not have. */
function changingTraces(figures: Figure[]): { positions: number[]; updates: Attributes[] } {
  const changes = figures[0].data.map((_, position) => {
    const versions = figures.map(({ data }) => data[position]);
    return [...new Set(versions.flatMap(Object.keys))].filter((key) => differ(versions.map((trace) => trace[key])));
  });
  const positions = [...changes.keys()].filter((position) => changes[position].length > 0);
  const keys = [...new Set(changes.flat())];
  const valuesOf = ({ data }: Figure, key: string) => positions.map((position) => data[position][key] ?? null);
  return { positions, updates: figures.map((figure) => Object.fromEntries(keys.map((k) => [k, valuesOf(figure, k)]))) };
}

function changingLayout(figures: Figure[]): Attributes[] {
  const parts = figures.map(({ layout }) => ({ title: layout.title, annotations: layout.annotations ?? null }));
  const keys = (["title", "annotations"] as const).filter((key) => differ(parts.map((part) => part[key])));
  return parts.map((part) => Object.fromEntries(keys.map((key) => [key, part[key]])));
}

/** The numbers that any step puts on an axis, such as "y2". */
function valuesOn(axis: string, figures: Figure[]): number[] {
  const letter = axis[0];
  const traces = figures.flatMap(({ data }) => data).filter((trace) => (trace[`${letter}axis`] ?? letter) === axis);
  return traces.flatMap((trace) => (trace[letter] ?? []) as unknown[]).filter((value) => typeof value === "number");
}

/** An axis that holds still as the slider moves, by making room for every step. */
function steadied(attributes: Attributes, values: number[]): Attributes {
  const isLog = attributes.type === "log";
  const places = Float64Array.from(isLog ? values.filter((value) => value > 0).map(Math.log10) : values).sort();
  const [least, most] = [places[0], places[places.length - 1]];
  if (attributes.range || attributes.type === "category" || !(least < most)) return attributes;
  // More than plotly's own margin, which would otherwise come and go.
  const margin = 0.08 * (most - least);
  const stopsAtZero = !isLog && least >= 0 && (least === 0 || attributes.rangemode === "tozero");
  const ends = clean([stopsAtZero ? 0 : least - margin, most + margin], "range") as number[];
  // `include` never cuts off a stacked bar, as a range could, but plotly misreads it on a log axis.
  if (!isLog) return { ...attributes, autorangeoptions: { include: ends } };
  return { ...attributes, autorange: false, range: attributes.autorange === "reversed" ? ends.reverse() : ends };
}

export function stepsOf(steps: readonly Step[], options: StepOptions): Figure {
  const { start = steps.length - 1 } = options;
  if (!steps[start]) throw new RangeError(`There is no step at position ${start}: the figure has ${steps.length}.`);
  const figures = steps.map((step) => figureAt(step, options));
  const odd = figures.findIndex(({ data }) => data.length !== figures[0].data.length);
  if (odd >= 0) {
    throw new RangeError(
      `Step ${odd + 1} has ${figures[odd].data.length} traces, and step 1 has ${figures[0].data.length}. ` +
        "Give every step the same traces, with empty lists where there is nothing to draw yet.",
    );
  }
  const { data, layout } = figures[start];
  if (steps.length === 1) return { data, layout };

  const { positions, updates } = changingTraces(figures);
  const layouts = changingLayout(figures);
  const slider = {
    active: start,
    currentvalue: { prefix: clean(`${options.slider}: `, "slider"), font: { color: "#222" } },
    pad: { t: 44, b: 6 },
    transition: { duration: 0 },
    steps: steps.map(({ label }, i) => ({
      label: clean(String(label ?? i + 1), "label"),
      // Steps may share a label, and plotly needs to tell them apart.
      value: String(i),
      method: "update",
      args: [updates[i], layouts[i], positions],
    })),
  };
  const axes = Object.keys(layout)
    .filter((key) => /^[xy]axis\d*$/.test(key))
    .map((key) => [key, steadied(layout[key] as Attributes, valuesOn(key.replace("axis", ""), figures))]);
  const margin = { ...(layout.margin as object), t: Math.max(...figures.map(topMargin)) };
  const height = Number(layout.height) + SLIDER_HEIGHT;
  return { data, layout: { ...layout, ...Object.fromEntries(axes), margin, height, sliders: [slider] } };
}

function topMargin({ layout }: Figure): number {
  return (layout.margin as { t: number }).t;
}
