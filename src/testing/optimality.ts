/** The article's formulas and optimality conditions, written out with ml-matrix. They share no code with the solvers. */
import { inverse, Matrix } from "ml-matrix";
import type { Market } from "../market/market.js";

const column = (values: ArrayLike<number>) => Matrix.columnVector(Array.from(values));

export const total = (values: ArrayLike<number>) => Array.from(values).reduce((sum, value) => sum + value, 0);

export const l1Norm = (values: ArrayLike<number>) => total(Array.from(values, Math.abs));

export function largestGap(a: ArrayLike<number>, b: ArrayLike<number>) {
  return a.length === b.length ? Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i]))) : Infinity;
}

/** ‖I − Rx‖₂. */
export function residualNorm({ returns, index }: Market, weights: ArrayLike<number>) {
  return returns.mmul(column(weights)).sub(column(index)).norm();
}

/** Formula (9) on these assets, as one weight for each asset of the market. With τ it is formula (6). */
export function formula9({ returns, index }: Market, assets: number[], tau = 0) {
  const R = returns.subMatrixColumn(assets);
  const e = Matrix.ones(assets.length, 1);
  const inverted = inverse(R.transpose().mmul(R).add(Matrix.eye(assets.length).mul(tau)));
  const free = inverted.mmul(R.transpose().mmul(column(index)));
  const pull = inverted.mmul(e);
  const x = free.sub(Matrix.mul(pull, (free.sum() - 1) / pull.sum()));
  return Array.from({ length: returns.columns }, (_, j) => (assets.includes(j) ? x.get(assets.indexOf(j), 0) : 0));
}

/** The gradient of ‖I − Rx‖² along the budget, and the size of the terms that it is made of. */
export function gradientOf({ returns, index }: Market, weights: ArrayLike<number>) {
  const excess = returns.clone().subColumnVector(Array.from(index));
  const gradient = excess.transpose().mmul(excess.mmul(column(weights)));
  const squares = Matrix.pow(excess, 2).sum("column");
  const scale = total(squares.map((value, j) => value * Math.abs(weights[j]))) + Math.min(...squares) + 1e-8;
  return { gradient: gradient.mul(2).to1DArray(), scale };
}

/**
 * How far x is from solving formula (2), relative to the gradient's scale. At the optimum one multiplier ν equals
 * gradient + τ·sign(x) for each held asset, and is within τ of the gradient for each other one.
 */
export function l1Violation(market: Market, weights: ArrayLike<number>, tau: number) {
  const { gradient, scale } = gradientOf(market, weights);
  const atLeast = gradient.map((value, j) => value + (weights[j] > 0 ? tau : -tau));
  const atMost = gradient.map((value, j) => value + (weights[j] < 0 ? -tau : tau));
  return Math.max(0, Math.max(...atLeast) - Math.min(...atMost)) / (scale + tau);
}

/**
 * How far x is from the least ‖x‖₁ + ½μ‖x‖² with ‖(1 + I) − (1 + R)x‖₂ ≤ δ. At the optimum the residual is δ, and
 * each held asset's correlation with it, over 1 + μ|x|, is the largest of all in size and has the weight's sign.
 */
export function lassoViolation({ returns, index }: Market, x: ArrayLike<number>, delta: number, mu = 0) {
  const gross = Matrix.add(returns, 1);
  const residual = column(index)
    .add(1)
    .sub(gross.mmul(column(x)));
  const products = gross.transpose().mmul(residual).to1DArray();
  const correlations = products.map((value, j) => value / (1 + mu * Math.abs(x[j])));
  const largest = Math.max(...correlations.map(Math.abs));
  const shortfalls = correlations.map((value, j) => (x[j] === 0 ? 0 : 1 - (Math.sign(x[j]) * value) / largest));
  return Math.max(Math.abs(residual.norm() / delta - 1), ...shortfalls);
}
