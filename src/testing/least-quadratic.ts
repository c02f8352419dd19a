/** A slow and plain way to solve weights under linear limits. It shares no code and no method with the package's. */

/** row·x ≤ most. */
export interface Inequality {
  row: number[];
  most: number;
}

/** Makes the best weights unique. It is far too small to show in an error. */
const RIDGE = 1e-11;

const times = (row: number[], x: number[]) => row.reduce((total, entry, j) => total + entry * x[j], 0);

/** Elimination on rows that end in their right-hand side. A library's checks would take most of the tests' time. */
function solveLinear(rows: number[][]) {
  const size = rows.length;
  for (let i = 0; i < size; i++) {
    for (let below = i + 1; below < size; below++) {
      if (Math.abs(rows[below][i]) > Math.abs(rows[i][i])) [rows[i], rows[below]] = [rows[below], rows[i]];
    }
    for (const row of rows.slice(i + 1)) {
      const factor = row[i] / rows[i][i];
      for (let j = i; j <= size; j++) row[j] -= factor * rows[i][j];
    }
  }
  const x = rows.map(() => 0);
  for (let i = size - 1; i >= 0; i--) x[i] = (rows[i][size] - times(x, rows[i])) / rows[i][i];
  return x;
}

/**
 * The x with Σx = 1 and the least xᵀGx under `limits`, if that is below `toBeat`. If the best x without some limits
 * breaks a few of them, one of those binds at the optimum. So each in turn is made an equality.
 */
export function leastQuadratic(gram: number[][], limits: Inequality[], toBeat = Infinity) {
  const ridged = gram.map((row, i) => row.map((entry, j) => entry + (i === j ? RIDGE : 0)));
  const seen = new Set<string>();
  let best: { x: number[]; value: number } | undefined;
  function search(binding: number[]) {
    if (binding.length >= gram.length || seen.has(binding.join())) return;
    seen.add(binding.join());
    const equalities = [{ row: gram.map(() => 1), most: 1 }, ...binding.map((at) => limits[at])];
    const zeros = equalities.map(() => 0);
    const slopes = ridged.map((row, i) => [...row, ...equalities.map((limit) => limit.row[i]), 0]);
    const sums = equalities.map(({ row, most }) => [...row, ...zeros, most]);
    const x = solveLinear([...slopes, ...sums]).slice(0, gram.length);
    if (!equalities.every(({ row, most }) => Math.abs(times(row, x) - most) < 1e-10)) return;
    if (x.some((weight) => Math.abs(weight) > 1e6)) return;
    const product = gram.map((row) => times(row, x));
    const value = times(x, product);
    if (value >= (best?.value ?? toBeat)) return;
    const broken = [...limits.keys()].filter((at) => times(limits[at].row, x) > limits[at].most + 1e-10);
    if (broken.length === 0) best = { x, value };
    for (const at of broken) search([...binding, at].sort());
  }
  search([]);
  return best;
}
