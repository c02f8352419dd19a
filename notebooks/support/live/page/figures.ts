import type * as Plotly from "plotly.js";
import type { Figure } from "../../display/figure.js";
import { fitFigure } from "../../display/fit.js";
import { element } from "./dom.js";
import { keyboardSlider, type Slider } from "./keyboard-slider.js";
import { load } from "./load.js";

const figures = new Map<HTMLElement, { figure: Figure; width?: number; step?: number }>();
const waiting = new Set<HTMLElement>();
let isDrawing = false;

const plotly = () => load("plotly").then(() => Reflect.get(window, "Plotly") as typeof Plotly);
const widthOf = (holder: HTMLElement) => holder.clientWidth || document.querySelector("main")!.clientWidth;
const resizes = new ResizeObserver((entries) => entries.forEach(({ target }) => enqueue(target as HTMLElement)));

/** Swaps each figure's picture and data for the live figure. */
export function drawFigures(root: ParentNode): void {
  for (const script of root.querySelectorAll("figure > script")) {
    const holder = script.parentElement!;
    const figure: Figure = JSON.parse(script.textContent!);
    figures.set(holder, { figure });
    // Its room is kept at once, so that the text does not jump when its turn comes.
    holder.style.height = `${fitFigure(figure, widthOf(holder)).layout.height}px`;
    resizes.observe(holder);
    enqueue(holder);
  }
}

function enqueue(holder: HTMLElement): void {
  waiting.add(holder);
  if (!isDrawing) void drawWaiting();
}

/** One figure at a time, the nearest to the reader first, so that the page answers in between. */
async function drawWaiting(): Promise<void> {
  isDrawing = true;
  try {
    const library = await plotly();
    for (const holder of figures.keys()) if (!holder.isConnected) forget(holder, library);
    while (waiting.size > 0) {
      const distance = (holder: HTMLElement) => Math.abs(holder.getBoundingClientRect().top);
      const nearest = [...waiting].reduce((best, other) => (distance(other) < distance(best) ? other : best));
      waiting.delete(nearest);
      await draw(nearest, library).catch((error) => nearest.replaceChildren(`The figure cannot be drawn: ${error}`));
      await new Promise((resolve) => setTimeout(resolve));
    }
  } finally {
    isDrawing = false;
  }
}

function forget(holder: HTMLElement, library: typeof Plotly): void {
  const plot = holder.querySelector<HTMLElement>(".js-plotly-plot");
  if (plot) library.purge(plot);
  resizes.unobserve(holder);
  figures.delete(holder);
  waiting.delete(holder);
}

async function draw(holder: HTMLElement, library: typeof Plotly): Promise<void> {
  const state = figures.get(holder);
  const width = widthOf(holder);
  if (!state || !holder.isConnected || state.width === width) return;
  state.width = width;
  const fitted = fitFigure(state.figure, width);
  const plot = holder.querySelector<HTMLElement>(".js-plotly-plot") ?? element("div");
  holder.style.height = `${fitted.layout.height}px`;
  holder.replaceChildren(plot);
  // On a touch screen, a drag must scroll the page.
  const touch = matchMedia("(pointer: coarse)").matches ? { dragmode: false as const } : {};
  const layout = { ...touch, ...fitted.layout, width };
  const drawn = await library.newPlot(plot, fitted.data as Plotly.Data[], layout, { displaylogo: false });

  const slider = (fitted.layout.sliders as Slider[] | undefined)?.[0];
  if (!slider) return;
  const goTo = async (step: number) => {
    const { method, args } = slider.steps[step];
    state.step = step;
    await Reflect.apply(library[method], library, [plot, ...structuredClone(args)]);
    await library.relayout(plot, { "sliders[0].active": step } as object);
  };
  const keys = keyboardSlider(slider, goTo);
  keys.show(state.step ?? slider.active);
  if (state.step !== undefined) await goTo(state.step);
  drawn.on("plotly_sliderchange", (event) => keys.show((state.step = event.slider.active)));
  holder.append(keys.input);
}
