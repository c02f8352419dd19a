/** One colour for each algorithm, in every notebook. They come from the colour-blind-safe sets of Okabe–Ito and Tol. */
export const COLOURS = {
  index: "#000000",
  greedy: "#0072b2",
  lasso: "#e69f00",
  evolution: "#009e73",
  leastSquares: "#882255",
  ridge: "#56b4e9",
  l1: "#999933",
  equalWeight: "#999999",
  swapSearch: "#cc79a7",
  exactSearch: "#332288",
  track: "#d55e00",
} as const;

export type Algorithm = keyof typeof COLOURS;

/** One name for each, in legends and tables. */
export const NAMES: Record<Algorithm, string> = {
  index: "Index",
  greedy: "Greedy",
  lasso: "LASSO",
  evolution: "DE",
  leastSquares: "Least squares",
  ridge: "Ridge",
  l1: "ℓ₁ penalty",
  equalWeight: "Equal weights",
  swapSearch: "Swap search",
  exactSearch: "Exact search",
  track: "track",
};

/** For series that are not algorithms, such as markets and assets: Tol's bright set, then some of his muted one. */
export const PALETTE: readonly string[] = [
  "#4477aa",
  "#ee6677",
  "#228833",
  "#ccbb44",
  "#66ccee",
  "#aa3377",
  "#777777",
  "#44aa99",
  "#ee8866",
  "#332288",
];
