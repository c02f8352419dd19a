export * from "./contests.js";
export * from "./spread.js";
