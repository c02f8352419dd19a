/** What a notebook gets from `import { … } from "./support"`. */
export { showArticleTable } from "./display/article-tables.js";
export { COLOURS, PALETTE, type Algorithm } from "./display/colours.js";
export { DataFrame, Series } from "./display/data-frame.js";
export type { FigureOptions, Panel, Trace } from "./display/figure.js";
export { duration, fixed, percent, scientific, significant } from "./display/format.js";
export { escapeHtml, showHtml } from "./display/html.js";
export { progress, withProgress } from "./display/progress.js";
export { say, sayTimed } from "./display/say.js";
export { showFigure, showPanels } from "./display/show-figure.js";
export { showTable, type TableOptions } from "./display/table.js";
export { loadMarket, loadMarkets } from "./markets.js";
