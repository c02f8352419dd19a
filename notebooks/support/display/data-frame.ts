import type * as Danfo from "danfojs-node";
import { require } from "../paths.js";

const danfo: typeof Danfo = require("danfojs-node");
// Otherwise TensorFlow.js prints an advertisement for its native build into the first cell that uses it.
danfo.tensorflow.enableProdMode();

export const DataFrame: typeof Danfo.DataFrame = danfo.DataFrame;
export type DataFrame = Danfo.DataFrame;
export const Series: typeof Danfo.Series = danfo.Series;
export type Series = Danfo.Series;
