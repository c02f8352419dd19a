import { kernel } from "#kernel";
import type * as Danfo from "danfojs-node";

export const DataFrame: typeof Danfo.DataFrame = kernel.danfo.DataFrame;
export type DataFrame = Danfo.DataFrame;
export const Series: typeof Danfo.Series = kernel.danfo.Series;
export type Series = Danfo.Series;
