/** Fails the cell unless the condition holds. */
export function assert(condition: unknown, message = "A check failed."): void {
  if (!condition) throw Object.assign(new Error(message), { name: "AssertionError" });
}

type Numbers = number | ArrayLike<number>;

/**
 * Fails the cell unless two numbers, or two lists of them, differ nowhere by more than the tolerance.
 * @example assertClose(plain.x, portfolio.weights, 1e-8, "The package gives other weights.")
 */
export function assertClose(ours: Numbers, theirs: Numbers, tolerance: number, message = "The numbers differ."): void {
  const [a, b] = [ours, theirs].map((numbers) => (typeof numbers === "number" ? [numbers] : Array.from(numbers)));
  assert(a.length === b.length, `${message} One list has length ${a.length}, and the other ${b.length}.`);
  a.forEach((value, i) => {
    const place = a.length > 1 ? ` at position ${i}` : "";
    assert(Math.abs(value - b[i]) <= tolerance, `${message} ${value} is not within ${tolerance} of ${b[i]}${place}.`);
  });
}
