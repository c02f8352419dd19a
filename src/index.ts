export { createMarket, sliceMarket, type Market, type MarketInput } from "./market/market.js";
export { simulateMarket, type SimulationOptions } from "./market/simulate.js";
export { portfolioOf, portfolioReturns, type Holding, type Portfolio } from "./solvers/portfolio.js";
export type { Seed } from "./random.js";
