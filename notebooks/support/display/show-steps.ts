import { showBundle } from "./show-figure.js";
import { stepsOf, type Step, type StepOptions } from "./steps.js";

/**
 * Shows a figure that the reader steps through with a slider. The picture shows the step at `start`.
 * @example showSteps(ks.map((k) => ({ label: k, traces: barsAt(k) })), { title, slider: "K", x: "Stock", y: "Weight" })
 */
export function showSteps(steps: readonly Step[], options: StepOptions): void {
  showBundle(stepsOf(steps, options), options);
}
