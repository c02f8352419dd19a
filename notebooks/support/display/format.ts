function formatted(value: number, format: (value: number) => string): string {
  if (typeof value !== "number" || Number.isNaN(value)) {
    throw new TypeError(`Expected a number to show, but got ${typeof value === "string" ? `"${value}"` : value}.`);
  }
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  return format(value).replace(/^-(?=[0.]+$)/, "");
}

/** `fixed(3.14159)` is "3.14". */
export function fixed(value: number, digits = 2): string {
  return formatted(value, (x) => x.toFixed(digits));
}

/** A fraction as a percentage: `percent(0.01234)` is "1.23%". */
export function percent(fraction: number, digits = 2): string {
  return `${formatted(fraction, (x) => (100 * x).toFixed(digits))}%`;
}

/** `scientific(0.00001234)` is "1.23e-5". */
export function scientific(value: number, digits = 2): string {
  return formatted(value, (x) => x.toExponential(digits));
}

/** `significant(0.0123456)` is "0.01235". Digits before the point are all kept. */
export function significant(value: number, digits = 4): string {
  return formatted(value, (x) => {
    if (Number.isInteger(x) || Math.abs(x) >= 10 ** digits) return x.toFixed(0);
    return Math.abs(x) < 1e-4 ? x.toExponential(digits - 1) : String(Number(x.toPrecision(digits)));
  });
}

/** `duration(1234)` is "1.23 s", and `duration(0.5)` is "0.5 ms". */
export function duration(milliseconds: number): string {
  return milliseconds >= 1000 ? `${significant(milliseconds / 1000, 3)} s` : `${significant(milliseconds, 3)} ms`;
}
