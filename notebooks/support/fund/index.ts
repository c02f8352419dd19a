export { showNotes, showWarnings } from "./remarks.js";
export { showPositions, showTrades } from "./orders.js";
